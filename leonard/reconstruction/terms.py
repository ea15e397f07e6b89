"""The border between Python values and ASP text. No other module writes ASP."""

import re
from collections.abc import Iterable

Fact = tuple[str, tuple[str | int, ...]]
"""A predicate and its arguments, less the scene. A string is the name of an object."""

Term = str | int | Fact

_CONSTANT = re.compile(r"[a-z][A-Za-z0-9_]*")
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f\ud800-\udfff]")


MOST_PERCENT = 20_000
"""Clingo's integers have 32 bits, and a theory may multiply two lengths."""


def percent(share: float) -> int:
    return max(-MOST_PERCENT, min(round(100 * share), MOST_PERCENT))


class Terms:
    """Spells objects as constants where it can, and otherwise as strings."""

    def __init__(self, names: Iterable[str], program: str) -> None:
        reserved = {"not", *re.findall(r"#const\s+(\w+)", program)}
        self._spellings: dict[str, str] = {}
        self._openings: dict[Fact, str] = {}
        self._texts: dict[Fact, str] = {}
        self.names: dict[str, str] = {}
        """The object that each spelling stands for."""
        for name in dict.fromkeys(names):
            plain = _CONSTANT.fullmatch(name) and name not in reserved
            spelling = name if plain else _quoted(name)
            while spelling in self.names:
                spelling = spelling[:-1] + "'\""
            self._spellings[name], self.names[spelling] = spelling, name

    def fact(self, fact: Fact, scene: int) -> str:
        """The text of a fact about a scene. Most facts last for many scenes, so it is kept."""
        if fact not in self._openings:
            self._openings[fact] = self.atom(fact[0], *fact[1], 0).removesuffix("0)")
        return f"{self._openings[fact]}{scene})"

    def atom(self, predicate: str, *args: Term) -> str:
        return f"{predicate}({','.join(map(self._text, args))})" if args else predicate

    def _text(self, term: Term) -> str:
        if isinstance(term, str):
            return self._spellings[term]
        if isinstance(term, int):
            return str(term)
        if term not in self._texts:  # escapes are written anew in each round
            self._texts[term] = self.atom(term[0], *term[1])
        return self._texts[term]


def _quoted(name: str) -> str:
    escaped = name.replace("\\", "\\\\").replace('"', '\\"').replace("\n", "\\n")
    return '"' + _UNPRINTABLE.sub("\ufffd", escaped) + '"'

"""Read a theory: its files, their includes, and the user's further rules."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from importlib import resources
from os import PathLike
from pathlib import Path

from leonard.common.errors import TheoryError
from leonard.common.text_files import read_text

Signature = tuple[str, int]
"""A predicate's name, and how many arguments it has."""

_BUILT_IN = {"default": ".", "paper": "paper"}

_STRING = r'"(?:[^\\"\n]|\\["\\n])*"'
_TOKEN = re.compile(
    rf"(?P<string>{_STRING})|(?P<block>%\*)|(?P<comment>%[^\n]*)"
    rf"|#include\s*(?P<included>{_STRING})\s*\.|(?P<refused>#include|#script)|(?P<foreign>[^\s!-~])",
    re.ASCII,
)
_IN_BLOCK = re.compile(r"%\*|\*%|%[^\n]*")
_WORD_OR_MARK = re.compile(rf"{_STRING}|(?P<name>(?<![\w#'])_*[a-z][\w']*)(?P<call>\s*\()?|[(),;]")
_REFUSALS = {
    "#script": "#script is not allowed: a theory is rules, and runs no code",
    "#include": 'only the form #include "file.lp". is allowed',
}


@dataclass(frozen=True)
class Source:
    """One file. Line numbers are the file's own."""

    path: Path
    text: str
    """With each include made a comment."""
    code: str
    """Without includes or comments: all that clingo is given."""


@dataclass(frozen=True)
class Theory:
    name: str
    sources: tuple[Source, ...]
    built_in: bool
    """Whether it is one of ours, with no further rules."""
    warnings: tuple[str, ...] = ()
    """Of names in the rules that look misspelt."""

    @property
    def files(self) -> tuple[Path, ...]:
        return tuple(source.path for source in self.sources)

    @property
    def text(self) -> str:
        """The whole program, for people and for plain clingo."""
        return "".join(
            f"#program base.  % {source.path.name!a}\n{source.text}\n" for source in self.sources
        )

    @property
    def code(self) -> str:
        return "".join(f"#program base.\n{source.code}\n" for source in self.sources)

    @cached_property
    def words(self) -> frozenset[str]:
        """Every name in the rules. A fact whose predicate is not among them can change nothing."""
        return frozenset(re.findall(r"#defined\s+\w+|(\w+)", self.code))

    @cached_property
    def declared(self) -> frozenset[Signature]:
        """The predicates with a `#defined` line."""
        return self._listed("#defined")

    @cached_property
    def shown(self) -> frozenset[Signature]:
        """The predicates with a line `#show name/arity.`"""
        return self._listed("#show")

    def _listed(self, directive: str) -> frozenset[Signature]:
        found = re.findall(rf"{directive}\s+(\w+)\s*/\s*(\d+)", self.code)
        return frozenset((name, int(arity)) for name, arity in found)

    def hides(self, predicate: str, arity: int) -> bool:
        """Whether the rules use a predicate, but no `#show` gives it with so many arguments."""
        name, code = re.escape(predicate), re.sub(_STRING, "", self.code)
        used = re.search(rf"\b{name}\s*\(", code)
        return bool(used) and not re.search(rf"#show\s+{name}\s*(\(|/\s*{arity}\b)", code)

    def line_at(self, place: int) -> int:
        """The line of `code` that holds one of its characters."""
        return _line(self.code, place)

    def locate(self, line: int) -> tuple[Path, int]:
        """The file and line of a line of `code`."""
        for source in self.sources:
            lines = source.code.count("\n") + 1
            if line <= lines + 2:
                return source.path, max(1, min(line - 1, lines))
            line -= lines + 1
        return self.sources[-1].path, self.sources[-1].code.count("\n") + 1


def mentions(code: str) -> Iterator[tuple[Signature, int]]:
    """Each atom or constant in some ASP that is outside all brackets, and where it starts."""
    calls: list[tuple[str | None, int, int]] = []  # the open brackets: name, place, arguments
    for token in _WORD_OR_MARK.finditer(code):
        if token["call"] or token[0] == "(":
            calls.append((token["name"], token.start(), 1))
        elif token["name"] and not calls:
            yield (token["name"], 0), token.start()
        elif calls and token[0] in (",", ";", ")"):
            name, place, count = calls.pop()
            if token[0] != ")":
                calls.append((name, place, count + 1 if token[0] == "," else 1))
            elif name and not calls:
                yield (name, count), place


def read_theory(
    name_or_folder: str | PathLike[str], rules: Sequence[str | PathLike[str]]
) -> Theory:
    ours = isinstance(name_or_folder, str) and name_or_folder in _BUILT_IN
    if ours:
        folder = Path(str(resources.files("leonard.asp"))) / _BUILT_IN[str(name_or_folder)]
    else:
        folder = Path(name_or_folder)
    sources: dict[Path, Source] = {}
    waiting = [*_files_in(folder), *map(Path, rules)]
    while waiting:
        path = waiting.pop(0)
        text = read_text(path, TheoryError)
        if path.resolve() not in sources:
            sources[path.resolve()], included = _scan(path, text)
            waiting = included + waiting
    return Theory(str(name_or_folder), tuple(sources.values()), ours and not rules)


def _files_in(folder: Path) -> list[Path]:
    if not folder.is_dir():
        cause = "this is a file; add it with --rules" if folder.is_file() else "no such folder"
        raise TheoryError(f"{cause}; a theory is default, paper, or a folder of .lp files", folder)
    files = sorted(path for path in folder.glob("*.[lL][pP]") if not path.name.startswith("."))
    if not files:
        hint = f"; did you mean {folder / 'asp'}?" if (folder / "asp").is_dir() else ""
        raise TheoryError(f"the folder has no .lp files{hint}", folder)
    return files


def _scan(path: Path, text: str) -> tuple[Source, list[Path]]:
    """Follow includes here, so that clingo opens no file and meets no script."""
    shown, code, included, done = [], [], [], 0
    for token, end in _tokens(path, text):
        if token.lastgroup == "string":
            continue
        before, whole = text[done : token.start()], text[token.start() : end]
        blank = re.sub(r"[^\n]", " ", whole)
        if token.lastgroup == "refused":
            raise TheoryError(_REFUSALS[whole], path, _line(text, token.start()))
        if token.lastgroup == "foreign":
            cause = f"the character {whole!r} can only stand in a string or a comment"
            raise TheoryError(cause, path, _line(text, token.start()))
        if token.lastgroup == "included":
            included.append(path.parent / re.sub(r'\\(["\\])', r"\1", token["included"][1:-1]))
            if not included[-1].is_file():
                cause = f"there is no file {token['included']} to include"
                raise TheoryError(cause, path, _line(text, token.start()))
            whole = blank
        shown += [before, whole]
        code += [before, blank]
        done = end
    return Source(path, "".join([*shown, text[done:]]), "".join([*code, text[done:]])), included


def _tokens(path: Path, text: str) -> Iterator[tuple[re.Match[str], int]]:
    """Each token with its end. Block comments nest."""
    end = 0
    while token := _TOKEN.search(text, end):
        end, depth = token.end(), int(token.lastgroup == "block")
        while depth:
            mark = _IN_BLOCK.search(text, end)
            if mark is None:
                raise TheoryError("this comment is never closed", path, _line(text, token.start()))
            end, depth = mark.end(), depth + {"%*": 1, "*%": -1}.get(mark[0], 0)
        yield token, end


def _line(text: str, place: int) -> int:
    return text.count("\n", 0, place) + 1

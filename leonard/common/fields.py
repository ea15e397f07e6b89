"""Values of a parsed JSON or TOML document that know their place, so that errors can name it."""

import difflib
import json
import math
import re
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import Any

from leonard.common.errors import InputError, LimitError
from leonard.common.limits import MAX_FPS, MAX_NAME_LENGTH, MIN_FPS, check_limit, too_deep
from leonard.common.text_files import composed

# What XML, ASP strings or UTF-8 cannot hold, and what a terminal would obey.
_NOT_IN_NAMES = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SHOWN_CHARACTERS = 40


def suggestion(name: str, known: Iterable[str]) -> str:
    """A closing question that offers the nearest known name, or nothing."""
    spellings = {other.casefold(): other for other in known}
    nearest = difflib.get_close_matches(name.casefold(), spellings, n=1)
    return f"; did you mean {spellings[nearest[0]]!r}?" if nearest else ""


def parse_json(text: str, file: Path) -> "Field":
    try:
        return Field(json.loads(text), file)
    except json.JSONDecodeError as failure:
        raise InputError(_json_flaw(failure), file, f"{failure.lineno}:{failure.colno}") from None
    except RecursionError:
        raise LimitError(too_deep("JSON"), file) from None
    except ValueError:
        raise InputError("not valid JSON: a number has too many digits", file) from None


def _json_flaw(failure: json.JSONDecodeError) -> str:
    before, rest = failure.doc[: failure.pos].rstrip(), failure.doc[failure.pos :].strip()
    if failure.msg == "Extra data" and rest.startswith("{"):
        return "a second JSON document starts here; keep one in each file"
    if not rest:
        flaw = "the file ends too soon"
    elif rest.startswith(("//", "/*", "#")):
        flaw = "it cannot hold comments"
    elif rest.startswith("```"):
        flaw = "remove the lines of ``` around it"
    elif re.match(r",\s*[]}]", rest if rest[0] == "," else before[-1:] + rest):
        flaw = "remove the comma after the last item"
    else:
        flaw = failure.msg[0].lower() + failure.msg[1:].removesuffix(" at")
    return f"not valid JSON: {flaw}"


class Field:
    """One value. Each accessor returns the type it names, or raises an InputError."""

    __slots__ = ("file", "place", "value")

    def __init__(self, value: Any, file: Path, place: str | None = None) -> None:
        self.value = value
        self.file = file
        self.place = place

    def holding(self, value: Any) -> "Field":
        """Another value at the same place."""
        return Field(value, self.file, self.place)

    def error(self, cause: str) -> InputError:
        return InputError(cause, self.file, self.place)

    def expected(self, wanted: str) -> InputError:
        return self.error(f"expected {wanted}, found {_describe(self.value)}")

    def limit(self, amount: float, limit: float, what: str) -> None:
        check_limit(amount, limit, what, self.file, self.place)

    def get(self, key: str) -> "Field | None":
        """A member that may be missing or null."""
        value = self.mapping().get(key)
        if value is None:
            return None
        return Field(value, self.file, f"{self.place}.{key}" if self.place else key)

    def __getitem__(self, key: str) -> "Field":
        member = self.get(key)
        if member is None:
            near = difflib.get_close_matches(key, self.mapping().keys() - {key}, n=1, cutoff=0.75)
            hint = f"; is {near[0]!r} meant to be it?" if near else ""
            raise self.error(f"{key!r} is missing{hint}")
        return member

    def mapping(self) -> dict[str, Any]:
        if not isinstance(self.value, dict):
            raise self.expected("a set of named values")
        return self.value

    def allow_only(self, keys: Collection[str]) -> None:
        for key in self.mapping():
            if key not in keys:
                hint = suggestion(key, keys) or f"; the choices are {', '.join(keys)}"
                raise self.error(f"unknown setting {key!r}{hint}")

    def sequence(self) -> list[Any]:
        if not isinstance(self.value, list):
            raise self.expected("a list")
        return self.value

    def item(self, index: int) -> "Field":
        return Field(self.value[index], self.file, f"{self.place or ''}[{index}]")

    def items(self, count: int | None = None) -> list["Field"]:
        length = len(self.sequence())
        if count is not None and length != count:
            raise self.expected(f"a list of {count} values")
        return [self.item(index) for index in range(length)]

    def items_of(self, key: str) -> list["Field"]:
        """The items of a list that may be missing."""
        member = self.get(key)
        return member.items() if member else []

    def text(self) -> str:
        if not isinstance(self.value, str):
            raise self.expected("text")
        return self.value

    def name(self) -> str:
        name = composed(self.text())
        if not name.strip():
            raise self.expected("a name")
        self.limit(len(name), MAX_NAME_LENGTH, "characters in a name")
        if found := _NOT_IN_NAMES.search(name):
            raise self.error(f"a name cannot hold the character U+{ord(found[0]):04X}")
        return name

    def identity(self) -> str:
        """An id, which may be written as a number or as text."""
        return self.name() if isinstance(self.value, str) else str(self.whole(-math.inf))

    def flag(self) -> bool:
        if self.value not in (True, False):
            raise self.expected("true or false")
        return bool(self.value)

    def number(self, least: float = -math.inf) -> float:
        if isinstance(self.value, str) and re.fullmatch(r"-?\d+(\.\d+)?", self.value):
            raise self.error(f"expected a number, found the text {_describe(self.value)}")
        if type(self.value) not in (int, float) or not abs(self.value) < 1e300:
            raise self.expected("a finite number")
        if self.value < least:
            raise self.expected(f"at least {least:g}")
        return float(self.value)

    def whole(self, least: float = 0) -> int:
        if not self.number(least).is_integer():
            raise self.expected("a whole number")
        return int(self.value)

    def frame_rate(self) -> float:
        if self.number() < MIN_FPS:
            raise self.expected(f"a positive number of frames a second, at least {MIN_FPS:f}")
        self.limit(self.number(), MAX_FPS, "frames a second")
        return float(self.value)

    def parsed(self) -> "Field":
        """The number that this text spells, for formats in which everything is text."""
        try:
            return self.holding(float(self.text()))
        except ValueError:
            raise self.expected("a number") from None


def _describe(value: object) -> str:
    if isinstance(value, list):
        return f"a list of {len(value)}"
    if isinstance(value, dict):
        return "a set of named values"
    text = json.dumps(value, default=str)
    return text if len(text) <= _SHOWN_CHARACTERS else text[:_SHOWN_CHARACTERS] + "..."

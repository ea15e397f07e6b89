"""What is written between the braces of `lasting`, `;` and `repeated`."""

import re
from dataclasses import dataclass
from decimal import Decimal

from leonard.common.errors import LexiconError
from leonard.common.limits import MAX_TIME, MAX_VERB_SIZE

SECONDS, FRAMES = "s", "f"

_DURATION = re.compile(r"([0-9]*\.?[0-9]+) *([sf])")
_SHOWN_CHARACTERS = 20


@dataclass(frozen=True)
class Duration:
    amount: float
    unit: str

    def __str__(self) -> str:
        return f"{Decimal(repr(self.amount)).normalize():f}{self.unit}"


def read_duration(text: str, line: int) -> Duration:
    if text.startswith("-"):
        raise _bad(text, "a time cannot be negative", line)
    if not (match := _DURATION.fullmatch(text)):
        raise _bad(text, "write a time in seconds, as 0.5s, or in frames, as 25f", line)
    if float(match[1]) > MAX_TIME:
        raise _bad(text, "this time is longer than any input; leave the bound out", line)
    return Duration(float(match[1]), match[2])


def read_durations(
    texts: tuple[str | None, ...], line: int
) -> tuple[Duration | None, Duration | None]:
    """The least and the most that `lasting` allows."""
    if len(texts) == 1:
        cause = f"write {{{texts[0]},}} for at least that long, or {{,{texts[0]}}} for at most"
        raise LexiconError(f"lasting takes two bounds: {cause}", place=line)
    least, most = (None if text is None else read_duration(text, line) for text in texts)
    if least and most and least.unit == most.unit and least.amount > most.amount:
        raise _bad(f"{least},{most}", "the least comes first", line)
    return least, most


def read_counts(texts: tuple[str | None, ...], line: int) -> tuple[int, int | None]:
    """The least and the most that `repeated` allows. One number is both."""
    least, most = (None if text is None else _count(text, line) for text in (texts[0], texts[-1]))
    if least and most and least > most:
        raise _bad(f"{least},{most}", "the least comes first", line)
    return least or 1, most


def _count(text: str, line: int) -> int:
    if not re.fullmatch("[0-9]{1,9}", text) or not 1 <= int(text) <= MAX_VERB_SIZE:
        raise _bad(text, f"a count is a whole number from 1 to {MAX_VERB_SIZE:,}", line)
    return int(text)


def _bad(text: str, cause: str, line: int) -> LexiconError:
    return LexiconError(f"bad bound {text[:_SHOWN_CHARACTERS]!r}: {cause}", place=line)

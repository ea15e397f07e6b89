"""What was done, to what, and when."""

from dataclasses import dataclass
from typing import Protocol

from leonard.intervals.values import SpanningInterval
from leonard.values.facts import Facts

Bounds = tuple[float | None, float | None]
"""The earliest and the latest frame; None where there is no bound."""


class Details(Protocol):
    """What the events of one verb work out only when asked."""

    def sentence(self, args: tuple[str, ...]) -> str: ...

    def spans(self, index: int) -> tuple[SpanningInterval, ...]: ...


@dataclass(frozen=True)
class _Reworded:
    details: Details
    words: str

    def sentence(self, args: tuple[str, ...]) -> str:
        return self.words

    def spans(self, index: int) -> tuple[SpanningInterval, ...]:
        return self.details.spans(index)


class Event:
    """One occurrence: a connected group of spanning intervals with the same verb and arguments.

    `start` and `end` bound where it can begin and finish. `core` is the stretch between the latest
    start and the earliest end, which is when people would say that it happens. All are in frames.
    About the share `confidence` of such events are right; it plays no part in equality.
    """

    __slots__ = ("_details", "_index", "args", "confidence", "core", "end", "start", "verb")

    def __init__(
        self,
        verb: str,
        args: tuple[str, ...],
        start: Bounds,
        end: Bounds,
        core: tuple[float, float],
        details: Details,
        index: int,
    ) -> None:
        self.verb = verb
        self.args = args
        self.start = start
        self.end = end
        self.core = core
        self.confidence = 1.0
        self._details = details
        self._index = index

    @property
    def sentence(self) -> str:
        """The event in the lexicon's words."""
        return self._details.sentence(self.args)

    @property
    def spans(self) -> tuple[SpanningInterval, ...]:
        """Exactly the intervals over which it occurs."""
        return self._details.spans(self._index)

    def reword(self, sentence: str) -> None:
        self._details = _Reworded(self._details, sentence)

    def to_json(self) -> dict[str, object]:
        return {
            "verb": self.verb,
            "args": list(self.args),
            "start": list(self.start),
            "end": list(self.end),
            "spans": [span.to_json() for span in self.spans],
            "confidence": round(self.confidence, 3),
        }

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Event):
            return NotImplemented
        return self._outline == other._outline and self.spans == other.spans

    def __hash__(self) -> int:
        return hash(self._outline)

    def __str__(self) -> str:
        return f"{self.verb}({', '.join(self.args)})" if self.args else self.verb

    def __repr__(self) -> str:
        return f"<Event {self} start={self.start} end={self.end}>"

    @property
    def _outline(self) -> tuple[str, tuple[str, ...], Bounds, Bounds]:
        return self.verb, self.args, self.start, self.end


def seconds_of(event: Event, facts: Facts) -> tuple[float, float]:
    """When it happens by the clock: from its latest start to its earliest end."""
    first, last = event.core
    return round(facts.seconds(first), 6), round(facts.seconds(last), 6)

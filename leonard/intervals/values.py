"""Intervals and spanning intervals as people write them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from leonard.intervals import rules
from leonard.intervals.allen import LAYOUTS, OVERLAPPING
from leonard.intervals.kinds import AFTER, BEFORE, NAMES, SINGLE
from leonard.intervals.rules import Box
from leonard.intervals.timeline import INTEGERS, Timeline, plain

_NUMBER = r"\s*[-+]?(?:inf|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?)\s*"
_INTERVAL = re.compile(rf"\s*([\[(])({_NUMBER}),({_NUMBER})([\])])\s*")


@dataclass(frozen=True, order=True, slots=True)
class Interval:
    """The moments from `low` to `high`. Only a range of endpoints may be infinite."""

    low: float
    high: float
    low_closed: bool = True
    high_closed: bool = False

    def __post_init__(self) -> None:
        if not (self.low < self.high or (self.low == self.high and self.kind == "instant")):
            raise ValueError(f"{self} is empty")
        if (self.low_closed and math.isinf(self.low)) or (
            self.high_closed and math.isinf(self.high)
        ):
            raise ValueError(f"{self} must be open where it is infinite")

    @classmethod
    def parse(cls, text: str) -> "Interval":
        """Read `[0,2)`, `(1.5,inf)` and the like."""
        if not (match := _INTERVAL.fullmatch(text)):
            raise ValueError(f"{text!r} is not an interval such as [0,2)")
        left, low, high, right = match.groups()
        return cls(plain(float(low)), plain(float(high)), left == "[", right == "]")

    def __str__(self) -> str:
        return f"{plain(self.low)},{plain(self.high)}".join(self._brackets)

    def __contains__(self, moment: float) -> bool:
        start, end = self._cuts
        return start <= (moment, BEFORE) and (moment, AFTER) <= end

    @property
    def kind(self) -> str:
        """`[]`, `[)`, `(]`, `()` or `instant`."""
        return "instant" if self.low == self.high and self._brackets == "[]" else self._brackets

    def relation_to(self, other: "Interval") -> str:
        """The one Allen relation that holds."""
        place = sorted({*self._cuts, *other._cuts}).index
        layout = tuple(map(place, self._cuts)), tuple(map(place, other._cuts))
        return next(name for name in LAYOUTS if LAYOUTS[name] == layout)

    @property
    def _brackets(self) -> str:
        return ("[" if self.low_closed else "(") + ("]" if self.high_closed else ")")

    @property
    def _cuts(self) -> tuple[tuple[float, int], tuple[float, int]]:
        return (
            (self.low, BEFORE if self.low_closed else AFTER),
            (self.high, AFTER if self.high_closed else BEFORE),
        )


@dataclass(frozen=True, order=True, slots=True)
class SpanningInterval:
    """The intervals from q in `start` to r in `end` that are of one of the `kinds`."""

    start: Interval
    end: Interval
    kinds: tuple[str, ...] = tuple(NAMES.values())

    def __post_init__(self) -> None:
        if unknown := [kind for kind in self.kinds if kind not in NAMES.values()]:
            raise ValueError(f"{unknown[0]!r} is not one of {' '.join(NAMES.values())}")

    def __str__(self) -> str:
        """The paper's notation, once for each kind.

        Its closed intervals include the instants, so `[]` is written `[...]>0` where that would
        add some, and instants alone are written `[...]=0`: the suffix is the length.
        """
        ranges = f"{self.start},{self.end}"
        texts = {kind: f"{kind[0]}{ranges}{kind[1]}" for kind in self.kinds if kind != "instant"}
        if "instant" in self.kinds:
            texts.setdefault("[]", f"[{ranges}]=0")
        elif "[]" in texts and self.start.relation_to(self.end) in OVERLAPPING:
            texts["[]"] += ">0"
        return ", ".join(texts.values())

    def __contains__(self, interval: Interval) -> bool:
        return (
            interval.kind in self.kinds and interval.low in self.start and interval.high in self.end
        )

    def to_json(self) -> dict[str, object]:
        return {"start": str(self.start), "end": str(self.end), "kinds": list(self.kinds)}


def spanning_intervals(
    boxes: Iterable[Box[int]], timeline: Timeline
) -> tuple[SpanningInterval, ...]:
    """Boxes of cuts, as ranges of moments."""
    found: dict[tuple[int, int, int, int], int] = {}
    for box in boxes:
        for kind in SINGLE:
            if not kind & box.kinds:
                continue
            (tight,) = rules.normalised(INTEGERS, box._replace(kinds=kind))
            if all(low < high for low, high in tight.provided):
                moments = (
                    *_moments(tight.start_low, tight.start_high),
                    *_moments(tight.end_low, tight.end_high),
                )
                found[moments] = found.get(moments, 0) | kind

    def interval(low: int, high: int) -> Interval:
        return Interval(timeline.moment(low), timeline.moment(high), low & 3 == 0, high & 3 == 2)

    return tuple(
        SpanningInterval(
            interval(*moments[:2]),
            interval(*moments[2:]),
            tuple(name for kind, name in NAMES.items() if kind & kinds),
        )
        for moments, kinds in sorted(found.items())
    )


def _moments(low: int, high: int) -> tuple[int, int]:
    return INTEGERS.moved(low, rules.LOW_OF_MOMENTS), INTEGERS.moved(high, rules.HIGH_OF_MOMENTS)

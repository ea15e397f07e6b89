"""Choose and order the lines of the text output: each action once, in order of time."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from leonard.labels.corrections import CorrectedEvent
from leonard.logic import Lexicon, Nest, nest
from leonard.values.confidence import is_doubtful
from leonard.values.events import Event


class Line(NamedTuple):
    depth: int
    """How many compounds it is indented under."""
    event: Event


def story(lexicon: Lexicon, events: Sequence[Event], complete: bool = False) -> Iterator[Line]:
    """An event that only says more about its part, as `put_into` does of `put_down`, replaces it.

    If `complete`, such a part follows on a line of its own.
    """
    return _Story(lexicon, events, complete).lines()


class _Story:
    """Events are known by their `id`, as hashing and comparing them is slow."""

    def __init__(self, lexicon: Lexicon, events: Sequence[Event], complete: bool) -> None:
        self._complete = complete
        self._nests: dict[int, Nest] = {}
        self._replacements: dict[int, list[Event]] = defaultdict(list)
        self._replaced: dict[int, list[Event]] = defaultdict(list)
        self._told: set[int] = set()
        self._above: list[Event] = []
        """The last line, after the compounds that it is indented under."""
        for whole in nest(lexicon, events):
            self._register(whole)
        shown = [event for event in events if id(event) not in self._replacements]
        self._compounds = {id(event) for event in shown if any(self._parts(event))}
        self._shown = sorted(shown, key=self._order)
        self._due: dict[tuple[int, float], list[Event]] = defaultdict(list)
        """The parts of each compound, by the frame at which they start."""
        for event in shown:
            for part in sorted(self._parts(event), key=self._order):
                self._due[id(event), part.core[0]].append(part)

    def lines(self) -> Iterator[Line]:
        for start, starting in groupby(self._shown, key=lambda event: event.core[0]):
            # What goes on with a compound comes before what begins in the same frame.
            for depth, whole in reversed([*enumerate(self._above, 1)]):
                for part in self._due.get((id(whole), start), ()):
                    yield from self._tell(part, depth)
            for event in starting:
                yield from self._tell(event, 0)

    def _tell(self, event: Event, depth: int) -> Iterator[Line]:
        if id(event) in self._told:
            return
        yield from self._with_replaced(event, depth)
        self._above[depth:] = [event]
        for part in self._due.get((id(event), event.core[0]), ()):
            yield from self._tell(part, depth + 1)

    def _with_replaced(self, event: Event, depth: int) -> Iterator[Line]:
        if id(event) not in self._told:
            self._told.add(id(event))
            yield Line(depth, event)
            for part in self._replaced.get(id(event), ()) if self._complete else ():
                yield from self._with_replaced(part, depth + 1)

    def _register(self, whole: Nest) -> None:
        event = whole.event
        if id(event) in self._nests:
            return
        self._nests[id(event)] = whole
        simultaneous = all(part.event.core == event.core for part in whole.parts)
        for part in whole.parts:
            self._register(part)
            if simultaneous and not self._adds_to(part.event, event):
                self._replacements[id(part.event)].append(event)
                self._replaced[id(event)].append(part.event)

    def _adds_to(self, part: Event, whole: Event) -> bool:
        """Whether a part is sure where the whole is not, or has a person's own words."""
        reworded = isinstance(part, CorrectedEvent) and part.is_reworded
        return reworded or is_doubtful(whole) > is_doubtful(part)

    def _parts(self, whole: Event) -> Iterator[Event]:
        """The lines that may be indented under an event."""
        replaced = set(map(id, self._replaced.get(id(whole), ())))
        for part in self._nests[id(whole)].parts:
            if id(part.event) in replaced:
                yield from self._parts(part.event)
            else:
                yield from self._shown_as(part.event)

    def _shown_as(self, event: Event) -> Iterator[Event]:
        if id(event) not in self._replacements:
            yield event
        for other in self._replacements.get(id(event), ()):
            yield from self._shown_as(other)

    def _order(self, event: Event) -> tuple[float, bool, float]:
        """Of those that start together, compounds come first, and the longest of them first."""
        start, end = event.core
        return (start, False, -end) if id(event) in self._compounds else (start, True, end)

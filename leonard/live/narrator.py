"""From the latest tracks of a stream to the events that have not been told yet."""

import re
from collections.abc import Sequence
from contextlib import closing
from copy import copy
from typing import NamedTuple

from leonard.live.history import History
from leonard.live.solver import Solver
from leonard.logic import Lexicon, infer
from leonard.logic.settling import Settler
from leonard.reconstruction import Theory
from leonard.values.events import Event
from leonard_vision.recent import Recent

RETIMED = 1.5  # seconds by which a later reading may move an event


class _Told(NamedTuple):
    verb: str
    args: tuple[str, ...]
    first: float
    last: float


class Narrator:
    def __init__(self, fps: float, lexicon: Lexicon, theory: Theory, friction: float | None):
        self._lexicon, self._solver = lexicon, Solver(theory, friction)
        self._settler = Settler(lexicon)
        self.history = History(fps, forgets=not self._settler.waiting)
        self._told: set[_Told] = set()
        self._first = 0
        """The frame at which the last reading began."""
        self._warnings = {warning: warning for warning in theory.warnings}
        for verb in self._settler.waiting:
            self._warnings[verb] = (
                f"the verb {verb!r} depends on all that is yet to happen, so it is reported only "
                "when the stream ends"
            )

    @property
    def warnings(self) -> list[str]:
        return list(self._warnings.values())

    def read(self, recent: Recent) -> list[Event]:
        """The events that these tracks settle."""
        self._first = recent.first
        facts, warnings = self._solver.solve(recent.tracks)
        self.history.revise(facts, recent.first)
        for warning in (one for one in warnings if one not in self._warnings):
            # Each kind is given once, or the list would grow for ever.
            place = f" (counting from frame {recent.first})" * bool(recent.first)
            self._warnings.setdefault(re.sub(r"[\d, -]+", " ", warning), warning + place)
        return self._tell(self._settler.settled(self.history.facts, recent.stop, self._untold))

    def close(self) -> list[Event]:
        """The events that the end of the stream settles."""
        facts = self.history.facts
        with closing(self._solver):
            return self._tell(self._untold(infer(self._lexicon, facts))) if facts.frames else []

    def _tell(self, events: list[Event]) -> list[Event]:
        events.sort(key=lambda event: (event.core[1], -event.core[0]))  # a whole after its parts
        for event in events:
            local = copy(event)
            local.core = event.core[0] - self._first, event.core[1] - self._first
            event.confidence = self._solver.confidence(local)
            self._told.add(_Told(event.verb, event.args, *event.core))
        return events

    def _untold(self, events: Sequence[Event]) -> list[Event]:
        """Less those that were told, and those that are a later reading's version of one."""
        facts, forgotten = self.history.facts, self.history.forgotten
        agents, slack = {one.name for one in facts.objects if one.agent}, RETIMED * facts.fps

        def thing(args: tuple[str, ...]) -> str | None:
            return next((name for name in args if name not in agents), None)

        def revises(new: _Told, old: _Told) -> bool:
            near = new.first <= old.last + slack and old.first <= new.last + slack
            return near and new.verb == old.verb and thing(new.args) == thing(old.args)

        self._told = {
            one._replace(first=max(one.first, forgotten))
            for one in self._told
            if one.last > forgotten
        }
        found = [
            (_Told(event.verb, event.args, max(event.core[0], forgotten), event.core[1]), event)
            for event in events
        ]
        gone = self._told.difference(key for key, _ in found)
        return [
            event
            for key, event in found
            if key not in self._told
            and self.history.shows(event)
            and not any(revises(key, old) for old in gone)
        ]

"""The facts of a stream so far. The latest may still be revised, and the oldest are forgotten."""

from dataclasses import replace

import numpy as np

from leonard.values.events import Event
from leonard.values.facts import Facts
from leonard.values.occurrences import merge_occurrences

# In seconds.
REVISED = 8.0  # for which each new reading replaces the facts of the last
LEAD_IN = 1.0  # of tracks before those, since what is in doubt at their very start is often wrong
LONGEST_READING = 30.0  # to which tracks reach back, to begin with nothing in hand
CALM = 1.0  # without a change, in which readings can be joined even if their times differ a little
REMEMBERED = 600.0

IN_HAND = ("attached", "moves", "falling")


class History:
    def __init__(self, fps: float, forgets: bool) -> None:
        self.facts = Facts(fps, 0, (), {})
        self.first = 0
        """The frame at which the next reading should begin."""
        self.forgotten = -np.inf
        """The frame before which the facts are incomplete."""
        self._forgets = forgets
        self._seams = [0]
        """The frames at which readings were joined. From the last on, the facts are revised."""

    def revise(self, reading: Facts, first: int) -> None:
        """With the facts of the latest tracks, which begin at the frame `first`."""
        seam, frames = self._seams[-1], first + reading.frames
        if self._forgets:
            self.forgotten = frames - REMEMBERED * reading.fps
        listed = {
            atom: [np.minimum(rows, seam)[(rows[:, 0] < seam) & (rows[:, 1] > self.forgotten)]]
            for atom, rows in self.facts.occurrences.items()
        }
        for atom, rows in reading.occurrences.items():
            listed.setdefault(atom, []).append(np.maximum(rows + first, seam))
        occurrences = merge_occurrences(listed)
        named = {name for _, args in occurrences for name in args}
        objects = {one.name: one for one in self.facts.objects if one.name in named}
        objects |= {one.name: one for one in reading.objects}
        self.facts = replace(
            self.facts, frames=frames, objects=tuple(objects.values()), occurrences=occurrences
        )
        self._advance()

    def shows(self, event: Event) -> bool:
        """Not if it comes only of two readings that disagree, or of facts that are forgotten."""
        at_seam = any(frame in self._seams for frame in event.core if frame)
        return event.core[1] > self.forgotten and not at_seam

    def _advance(self) -> None:
        facts, fps, seam = self.facts, self.facts.fps, self._seams[-1]
        limit = facts.frames - REVISED * fps
        if limit < seam + 2 * CALM * fps:
            return
        bounds = [rows.ravel() for rows in facts.occurrences.values()]
        changes = np.unique(np.concatenate([[seam, limit], *bounds]).clip(seam, limit))
        lengths = np.diff(changes).clip(max=CALM * fps)
        last = len(lengths) - 1 - int(lengths[::-1].argmax())
        seam = int(changes[last + 1] - lengths[last] / 2)
        self._seams = [*(one for one in self._seams if self.forgotten < one < seam), seam]

        first = seam - LEAD_IN * fps
        held = [rows for (name, _), rows in facts.occurrences.items() if name in IN_HAND]
        for start, stop in sorted((row for rows in held for row in rows.tolist()), reverse=True):
            if start - LEAD_IN * fps < first < stop:
                first = start - LEAD_IN * fps
        earliest = min(facts.frames - LONGEST_READING * fps, seam - LEAD_IN * fps)
        self.first = int(max(first, earliest, self.first))

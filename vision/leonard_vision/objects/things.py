"""An object's course through a chunk."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from leonard_vision.objects.rests import Rest
from leonard_vision.patch import Patch, Point

SEEN_SHARE = 0.14  # of a thing that must show for its place to be measured, not inferred
MOVED = 0.35  # of its size; a thing that shifts less has only been nudged
TAKEN_AWAY = 1.0  # of its size, for a thing that goes unseen


@dataclass(eq=False)
class Thing:
    rests: list[Rest]
    places: list[Patch | None]
    """Its whole silhouette at each step; None where it is out of view, or not yet known."""
    shown: NDArray[np.float32]
    """The share of it that is seen at each step."""

    @classmethod
    def resting(cls, rest: Rest) -> "Thing":
        thing = cls([], [None] * len(rest.shown), np.zeros(len(rest.shown), np.float32))
        thing.add(rest)
        return thing

    def add(self, rest: Rest) -> None:
        self.rests.append(rest)
        steps = slice(rest.first, rest.last + 1)
        self.places[steps] = [rest.patch.filled] * (rest.last + 1 - rest.first)
        self.shown[steps] = rest.shown[steps]

    def settled(self, steps: range) -> "Thing":
        """What is never seen elsewhere, nor its place empty, is there throughout."""
        view = self.best_view
        # A half-hidden thing seems to shift, so one that ends where it began must go further.
        moved = self.travel() >= (2 * MOVED if view.throughout else MOVED)
        if moved or not (view.never_gone or view.throughout):
            return self
        return Thing.resting(replace(view, first=steps.start, last=steps.stop - 1))

    @property
    def best_view(self) -> Rest:
        return max(self.rests, key=lambda rest: (rest.sighting.name is not None, rest.patch.area))

    @property
    def marked(self) -> bool:
        """Whether the user vouches for it."""
        return self.best_view.sighting.name is not None

    @property
    def size(self) -> float:
        return self.best_view.patch.size

    def centres(self) -> Point:
        """One row a step; NaN where it is out of view."""
        nowhere = np.full(2, np.nan)
        return np.array([nowhere if place is None else place.centre for place in self.places])

    def moves(self) -> bool:
        """Whether it is seen to move, or is taken from its place unseen."""
        if self.travel() >= MOVED:
            return True
        view, centres = self.best_view, self.centres()
        inferred = np.nanmax(np.hypot(*(centres - view.patch.centre).T)) / self.size
        return bool(inferred >= TAKEN_AWAY and view.vacated.any() and not view.throughout)

    def travel(self) -> float:
        """How far apart the places are in which it is well seen, in its own sizes."""
        seen = self.centres()[self.shown >= 2 * SEEN_SHARE]
        seen = seen[~np.isnan(seen[:, 0])]
        return float(np.hypot(*np.ptp(seen, axis=0))) / self.size if len(seen) else 0.0

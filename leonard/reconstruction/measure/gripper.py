"""The facts of asp/gripper.lp: each closure of a robot's gripper, its phases, and its cues."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple, cast

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure.cues import log_odds
from leonard.reconstruction.runs import Run, frames_in, runs
from leonard.reconstruction.terms import Fact, percent
from leonard.values.wording import SOMEWHERE, TARGET, UNSEEN
from leonard_vision.tracks import Track, Tracks

GRADED = ("blocked", "travels", "rises", "usual", "returns", "parked", "asked")
BESIDE_SECONDS = 1.0  # by which the picture may put a lift before a closure, or a landing after it


class _Grip(NamedTuple):
    name: str
    gripper: Track
    closed: Run
    around: Run


class Grips:
    """Those of all the tracks that have the cue `closed`."""

    def __init__(self, tracks: Tracks) -> None:
        self._frames = tracks.frames
        self._grippers = [one for one in tracks.objects if one.agent and "closed" in one.evidence]
        beside = frames_in(BESIDE_SECONDS, tracks.fps, tracks.frames)
        found = [(one, *pair) for one in self._grippers for pair in self._closures(one, beside)]
        # The first name goes to the first closure that can be a pick-up.
        found.sort(key=lambda grip: (not grip[1][0], grip[1]))
        taken = {track.name for track in tracks.objects}
        names = (UNSEEN + f"_{number}" * (number > 1) for number in count(1))
        free = (name for name in names if name not in taken)
        self._grips = [_Grip(next(free), *grip) for grip in found]

    @property
    def names(self) -> list[str]:
        """Of the objects without a track that a model may speak of."""
        return [*(grip.name for grip in self._grips), SOMEWHERE, TARGET] if self._grips else []

    def facts(self, first: int, frames: int) -> dict[Fact, list[Run]]:
        """For one shot, and counted from its first frame."""
        facts: dict[Fact, list[Run]] = defaultdict(list)
        if self._grippers:
            facts["has_gripper", ()].append((0, frames))
        for grip in self._grips:
            for fact, (start, stop) in self._of_grip(grip):
                if (start := max(start - first, 0)) < (stop := min(stop - first, frames)):
                    facts[fact].append((start, stop))
        return facts

    def _cue(self, track: Track, name: str) -> Floats:
        return np.broadcast_to(track.evidence.get(name, np.nan), self._frames)

    def _closures(self, track: Track, beside: int) -> Iterator[tuple[Run, Run]]:
        closures = runs(self._cue(track, "closed") > 0.5)
        for number, (start, stop) in enumerate(closures):
            since = (closures[number - 1][1] + start) // 2 if number else 0
            later = closures[number + 1 : number + 2]
            until = (stop + later[0][0]) // 2 if later else self._frames
            yield (start, stop), (max(start - beside, since), min(stop + beside, until))

    def _of_grip(self, grip: _Grip) -> Iterator[tuple[Fact, Run]]:
        (start, stop), own = grip.closed, (grip.name,)

        def cue(name: str) -> Floats:
            return self._cue(grip.gripper, name)[start:stop]

        slip = start + next(iter(np.flatnonzero(cue("slipped") > 0.5).tolist()), stop - start)
        moving = runs(cue("under_way")[: slip - start] > 0.5) or [(0, slip - start)]
        lift, landing = start + moving[0][0], start + moving[-1][1]
        yield ("gripper_closed", (grip.gripper.name, grip.name)), grip.closed
        yield ("before_grip", own), (grip.around[0], start)
        yield ("grasps", own), (start, lift)
        yield ("under_way", own), (lift, landing)
        yield ("lets_go", own), (landing, slip)
        yield ("slipped", own), (slip, stop)
        yield ("after_grip", own), (stop, grip.around[1])
        for name in GRADED:
            if odds := percent(float(log_odds(cue(name)).mean())):
                # A cue's name is a constant, which is spelt as an atom with no arguments.
                yield cast(Fact, ("feels", (grip.name, (name, ()), odds))), grip.closed
        if (cue("delivers") > 0.5).any():
            yield ("delivers", own), grip.around
            if (cue("into") > 0.5).any():
                yield ("delivers_into", own), grip.around


def is_of_a_grip(fact: Fact) -> bool:
    """A grip is weighed as a whole, so a long movie is not to be parted in its scenes."""
    return fact[0] in ("gripper_closed", "before_grip", "after_grip")

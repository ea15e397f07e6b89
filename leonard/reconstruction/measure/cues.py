"""The facts of asp/evidence.lp: the graded cues of a track, as odds for scenes and moments."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.outlines import Outlines
from leonard.reconstruction.runs import Flags, Run, frames_in, runs
from leonard.reconstruction.terms import Fact, percent


def log_odds(grades: Floats) -> Floats:
    """No cue is believed beyond a bound. An unknown one is neither for nor against."""
    bounded = np.nan_to_num(grades, nan=0.5).clip(1e-6, 1 - 1e-6)
    return np.asarray(np.log(bounded / (1 - bounded)).clip(-thresholds.SUREST, thresholds.SUREST))


@dataclass(frozen=True)
class Change:
    """A moment at which a thing may be lifted, or may land."""

    frame: int
    odds: float
    grip: Run
    """The frames beside it in which the thing would be on its support, in the fingers."""


class Cues:
    """Those of one thing, in one shot."""

    def __init__(self, thing: Outlines, fps: float) -> None:
        self.thing = thing
        self._fps = fps
        self.known = thing.present & ~np.isnan(thing.cue("carried"))
        self._odds = {name: log_odds(thing.cue(name)) for name in ("carried", "on_thing", "object")}
        self._crossings = thing.crossings
        self.lifts = {one.frame: one for one in self._changes("lifting", 1)}
        self.landings = {one.frame: one for one in self._changes("landing", -1)}

    @property
    def busy(self) -> Flags:
        """Frames in which it may be in the hand."""
        busy = (self._odds["carried"] > 0) | (self.thing.cue("pushed") > 0.5)
        for change in (*self.lifts.values(), *self.landings.values()):
            busy[max(change.grip[0] - 1, 0) : change.grip[1] + 1] = True
        return busy & self.known

    def most_carried(self, start: int, stop: int) -> float:
        known = self._odds["carried"][start:stop][self.known[start:stop]]
        return float(known.max(initial=-thresholds.SUREST))

    def lasting_facts(self, first_frame: int) -> Iterator[tuple[Fact, list[Run]]]:
        name = self.thing.name
        yield ("cued", (name,)), runs(self.known)
        falling, pushed = self.thing.cue("falling"), self.thing.cue("pushed")
        yield ("watched", (name,)), runs(self.known & ~np.isnan(falling + pushed))
        yield ("looks_falling", (name,)), runs(self.known & (falling > 0.5))
        yield ("looks_pushed", (name,)), runs(self.known & (pushed > 0.5))
        for predicate, changes in (("grasping", self.lifts), ("releasing", self.landings)):
            for change in changes.values():
                yield (predicate, (name, first_frame + change.frame)), [change.grip]

    def measure(self, start: int, stop: int) -> Iterator[Fact]:
        name, odds = self.thing.name, self._odds
        if not self.known[start]:
            return
        yield "looks_carried", (name, percent(odds["carried"][start:stop].sum() / self._fps))
        yield "looks_on_thing", (name, percent(odds["on_thing"][start:stop].mean()))
        yield "looks_real", (name, percent(odds["object"][start]))
        if self._crossings[start:stop].any():
            yield "crosses", (name,)
        for predicate, changes in (("looks_lifted", self.lifts), ("looks_landed", self.landings)):
            if start in changes:
                yield predicate, (name, percent(changes[start].odds))

    def _changes(self, cue: str, way: int) -> Iterator[Change]:
        """One for each peak of a cue. `way` is 1 if the rest comes first."""
        grades = self.thing.cue(cue)
        if np.isnan(grades).all():
            # A tool that says only how carried a thing looks has it change where that does.
            carried = (self._odds["carried"] > 0)[::way]
            grades = ((np.diff(carried, prepend=carried[0]) & carried) / 2)[::way]
        for first, stop in runs(self.known):
            odds = log_odds(np.nan_to_num(grades[first:stop]))[::way]
            for start, frame, peak in self._peaks(odds):
                if way > 0:
                    yield Change(first + frame, peak, (first + start, first + frame))
                else:
                    yield Change(stop - frame, peak, (stop - frame, stop - start))

    def _peaks(self, odds: Floats) -> Iterator[tuple[int, int, float]]:
        """The first frame of the grasp, the first in the air, and the odds. Time runs to the air.

        The grasp spans the peak, so that an event whose time is unsure is a longer one.
        """
        apart, lead, longest = (
            frames_in(seconds, self._fps, len(odds))
            for seconds in (thresholds.PEAKS_APART, thresholds.LEAD, thresholds.WIDEST_PEAK)
        )
        left = odds.copy()
        while len(odds) > 2 and left.max() > thresholds.UNLIKELY:
            peak = int(left.argmax())
            wide = runs(odds > odds[peak] - thresholds.PEAK_DEPTH)
            first, stop = next(run for run in wide if run[0] <= peak < run[1])
            first, stop = max(first, peak - longest), min(stop, peak + longest + 1)
            left[max(min(first, peak - apart), 0) : max(stop, peak + apart + 1)] = -np.inf
            # Both the rest and the carry need time to show.
            frame = int(np.clip(stop - 1, 2, max(len(odds) - lead, peak, 2)))
            frame = min(frame, len(odds) - 1)
            start = max(min(first, frame - lead), (frame + 1) // 2 if frame < 3 * lead else lead)
            yield min(start, frame - 1), frame, float(odds[peak])

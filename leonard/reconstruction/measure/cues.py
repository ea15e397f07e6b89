"""The facts of asp/cues.lp: the graded cues of a track, as odds for scenes and moments."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from leonard.physics.bodies import Floats
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.measure.outlines import Outlines
from leonard.reconstruction.measure.path_model import Estimate
from leonard.reconstruction.runs import Flags, Run, frames_in, runs
from leonard.reconstruction.terms import Fact, percent

_GRADED = ("carried", "falling", "pushed", "gripped", "on_thing", "object")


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
        self.odds = {name: log_odds(thing.cue(name)) for name in _GRADED}
        """By cue, the log odds in each frame."""
        self.given = thing.present & ~np.isnan(thing.cue("carried"))
        """The frames for which the track has cues of its own."""
        self.known = self.given.copy()
        """Those, and the frames for which they are estimated."""
        self._watched = self.given & ~np.isnan(thing.cue("falling") + thing.cue("pushed"))
        # A rough outline is drawn between key frames, so its path says nothing of speed.
        self._wanted = thing.present & ~self._watched & ~(self.given & (thing.cue("sharp") < 0.5))
        self._crossings = thing.crossings
        self.lifts = {one.frame: one for one in self._changes("lifting", 1)}
        self.landings = {one.frame: one for one in self._changes("landing", -1)}

    @property
    def incomplete(self) -> bool:
        return bool(self._wanted.any())

    def complete(self, estimate: Estimate) -> None:
        """Take from the path model those cues that the track lacks."""
        segments, grades = estimate.segments, estimate.grades
        lengths = [stop - start for start, stop in (one.frames for one in segments)]
        view = slice(segments[0].frames[0], segments[-1].frames[1])
        series = {name: np.repeat(chances, lengths) for name, chances in grades.items()}
        lead = frames_in(thresholds.LEAD, self._fps, len(self.known))
        for number, (before, after) in enumerate(pairwise(segments), 1):
            frame = after.frames[0]
            # The fingers are on a thing from the time that it is last still until it is next.
            since = before.core[1] if before.stop else max(frame - lead, before.frames[0])
            until = after.core[0] if after.stop else min(frame + lead, after.frames[1])
            for cue, changes, grip in (
                ("lifting", self.lifts, (min(since, frame - 1), frame)),
                ("landing", self.landings, (frame, max(until, frame + 1))),
            ):
                odds = float(log_odds(grades[cue][number]))
                if odds > thresholds.UNLIKELY and not self.given[frame - 1 : frame + 1].all():
                    changes[frame] = Change(frame, odds, grip)
            # A push includes its slow start and end, which are on the verges of the stops.
            if before.stop or after.stop:
                verges = (since if before.stop else frame), (until if after.stop else frame)
                pushed = series["pushed"][verges[0] - view.start : verges[1] - view.start]
                pushed[:] = grades["pushed"][number - 1 : number + 1].max()
        for name in self.odds.keys() & series.keys():
            lacking = self._wanted if name in ("falling", "pushed") else ~self.given
            lacking = (lacking & np.isnan(self.thing.cue(name)))[view]
            np.copyto(self.odds[name][view], log_odds(series[name]), where=lacking)
        self.known[view] = True
        # A slide that leads straight into a carry, or out of one, is part of that.
        carried = np.convolve(self._looks("carried") & ~self._looks("falling"), [1, 1, 1])[1:-1]
        for start, stop in runs(self._looks("pushed") & np.isnan(self.thing.cue("pushed"))):
            if carried[start:stop].any():
                self.odds["pushed"][start:stop] *= -1

    def _looks(self, cue: str) -> Flags:
        looks: Flags = self.known & (self.odds[cue] > 0)
        return looks

    @property
    def busy(self) -> Flags:
        """Frames in which it may be in the hand."""
        busy = self._looks("carried") | self._looks("pushed") | self._looks("gripped")
        for change in (*self.lifts.values(), *self.landings.values()):
            busy[max(change.grip[0] - 1, 0) : change.grip[1] + 1] = True
        return busy & self.known

    def lasting_facts(self, first_frame: int) -> Iterator[tuple[Fact, list[Run]]]:
        name = self.thing.name
        yield ("cued", (name,)), runs(self.given)
        yield ("estimated", (name,)), runs(self.known & ~self.given)
        yield ("watched", (name,)), runs(self._watched)
        for cue in ("falling", "pushed", "gripped"):
            yield (f"looks_{cue}", (name,)), runs(self._looks(cue))
        for predicate, changes in (("grasping", self.lifts), ("releasing", self.landings)):
            for change in changes.values():
                yield (predicate, (name, first_frame + change.frame)), [change.grip]

    def measure(self, start: int, stop: int) -> Iterator[Fact]:
        if not self.known[start]:
            return
        name, odds = self.thing.name, self.odds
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
            carried = self._looks("carried")[::way]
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

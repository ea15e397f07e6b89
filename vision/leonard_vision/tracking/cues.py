"""Measure a proposed track, for the heads that say whether it looks carried or lifted.

Backwards, a landing is a lift. So all is measured along a direction of time, and one head
serves for both.
"""

from dataclasses import dataclass, replace

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps, blurred, stacked
from leonard_vision.objects.supports import measure_footing
from leonard_vision.tracking.motion import Motion
from leonard_vision.tracking.proposals import Proposal, bridged

LAGS = (2, 5, 10, 20, 50)  # moments
WINDOWS = (3, 10, 30)  # moments
SAME_PLACE = (0.3, 1.0)  # sizes
# The columns of a proposal's matches that describe the thing, rather than the search for it.
_MATCHES = (0, 1, 2, 3, 5, 17, 18, 19, 20, 21, 22, 23, 24)
_FOOTINGS = (0, 2, 3, 4, 7, 8)  # the columns that say what is under it

Series = NDArray[np.float64]


@dataclass(frozen=True, eq=False)
class Course:
    """A proposal at each moment."""

    centres: Series
    size: float
    signals: Series
    """What looks the same either way in time. The first few are the most telling."""
    flow: Series
    """Of the thing, and of what is around it: right and down, in sizes a second."""
    changes: Series
    """How unlike its place is to that place at each lag, from the earliest to the latest."""
    whole: Series
    """What is said of the whole track."""
    key_moments: Series
    """When the keys are, in moments."""

    def with_looks(self, odds: list[Floats]) -> "Course":
        """With the odds of `read_looks` as signals. The most telling becomes the first signal."""
        moments = np.arange(len(self.centres))
        first, *others = (np.interp(moments, self.key_moments, series) for series in odds)
        return replace(self, signals=np.column_stack([first, self.signals, *others]))

    def reversed(self) -> "Course":
        return replace(
            self,
            centres=self.centres[::-1],
            signals=self.signals[::-1],
            flow=-self.flow[::-1],
            changes=self.changes[::-1, ::-1],
        )


def course_of(proposal: Proposal, maps: PatchMaps, motion: Motion) -> Course:
    patch, moments = proposal.patch, np.arange(len(motion.steps))
    everywhere = bridged(proposal.centres)
    centres = everywhere[motion.steps]
    own = np.column_stack(patch.core.spread(40)[::-1]) - patch.centre
    angles = np.linspace(0, 2 * np.pi, 24, endpoint=False)
    ring = np.column_stack([np.cos(angles), np.sin(angles)]) * (0.8 * patch.size + 6)
    inside, around = motion.cells_around(centres, own), motion.cells_around(centres, ring)
    flow = np.median(motion.flow[moments[:, None], *inside].astype(float), axis=1)
    outer = motion.flow[moments[:, None], *around].astype(float)
    speeds = np.hypot(outer[..., 0], outer[..., 1])
    fastest = np.take_along_axis(outer, np.argsort(speeds, axis=1)[:, -6:, None], 1).mean(axis=1)

    at_keys = np.arange(len(maps)), *maps.cell_at(everywhere[maps.steps])
    grip, agent = maps.odds["grip"], maps.odds["agent"]
    rows, columns = np.unravel_index(
        blurred(grip, 2, 2).reshape(len(maps), -1).argmax(1), maps.grid
    )
    reach = round(patch.size * maps.grid[0] / maps.shape[0]) // 2 * 2 + 3
    square = np.ones((reach, reach), np.uint8)
    by_key = [
        np.array([cv2.dilate(one, square) for one in np.minimum(grip, agent)])[at_keys],
        grip[at_keys],
        blurred(agent, reach, reach)[at_keys],
        np.log1p(np.hypot(rows - at_keys[1], columns - at_keys[2])),
        blurred(maps.usualness, reach, reach)[at_keys],
        *proposal.matches[:, _MATCHES].T,
    ]
    footing = measure_footing(maps, everywhere[maps.steps], patch)[:, _FOOTINGS]
    signals = [
        np.log1p(np.hypot(*flow.T)),
        np.log1p(np.hypot(*fastest.T)),
        *(np.interp(motion.seconds, maps.seconds, series) for series in by_key),
        np.isnan(proposal.centres[motion.steps, 0]),
        *(np.interp(motion.seconds, maps.seconds, series) for series in footing.T),
    ]
    lags = [*(-lag for lag in LAGS[::-1]), *LAGS]
    changes = [motion.change(inside, np.clip(moments + lag, 0, moments[-1])) for lag in lags]
    steps = np.hypot(*np.diff(everywhere[maps.steps], axis=0).T)
    travel = np.hypot(*np.ptp(centres, axis=0))
    whole = [
        proposal.seed.odds,
        proposal.thing is not None,
        patch.size,
        patch.solidity,
        travel / patch.size,
        travel / (steps.sum() + 1),
        np.mean(steps < 1),
        steps.max(),
        np.percentile(proposal.matches[:, 0], 10),
        *proposal.matches[:, _MATCHES].mean(axis=0),
        np.percentile(by_key[0], 10),
        np.percentile(by_key[0], 90),
    ]
    flows = np.hstack([flow, fastest]) / patch.size
    return Course(
        centres=centres,
        size=patch.size,
        signals=np.transpose(signals),
        flow=flows,
        changes=np.transpose(changes),
        whole=np.array(whole),
        key_moments=np.interp(maps.seconds, motion.seconds, moments),
    )


def measure_moments(course: Course, forwards: bool) -> Floats:
    """A row for each moment, in the order of the movie."""
    course = course if forwards else course.reversed()
    count = len(course.centres)
    moments, places = np.arange(count), course.centres / course.size
    measures = [forwards, *course.whole, *course.signals.T, *course.changes.T]
    measures += [np.abs(course.flow[:, 0]), course.flow[:, 1], course.flow[:, 3]]
    telling = np.column_stack([course.signals[:, :9], course.flow[:, 1], course.flow[:, 3]])
    sums = np.vstack([np.zeros(telling.shape[1]), telling.cumsum(axis=0)])
    for window in WINDOWS:
        first, stop = np.maximum(moments - window, 0), np.minimum(moments + window, count - 1) + 1
        before = (sums[moments + 1] - sums[first]) / (moments + 1 - first)[:, None]
        after = (sums[stop] - sums[moments]) / (stop - moments)[:, None]
        measures += [*before.T, *after.T, *(after - before).T]
    for way in (-1, 1):
        for lag in (*LAGS, count):
            right, down = (places[np.clip(moments + way * lag, 0, count - 1)] - places).T
            measures += [np.hypot(right, down), down, down + np.abs(right)]
        measures.append(np.minimum(moments[::-way], LAGS[-1]))
    measures += _stays(places, course.signals)
    rows = np.arcsinh(stacked(measures))  # which tames long times and ways
    return rows if forwards else rows[::-1]


def _stays(places: Series, signals: Series) -> list[Series]:
    """How long a thing is at this place, what is seen meanwhile, and how it comes and goes."""
    count = len(places)
    moments = np.arange(count)
    offsets = places[None] - places[:, None]
    distances = np.hypot(offsets[..., 0], offsets[..., 1])
    earlier = moments[None] < moments[:, None]
    measures = []
    for side in (earlier, earlier.T):
        measures.append(np.where(side, offsets[..., 1], 0).min(axis=1))
        measures.append(np.where(side, distances, 0).max(axis=1))
    for reach in SAME_PLACE:
        away = distances > reach
        came = np.where(away & earlier, moments, -1).max(axis=1)
        goes = np.where(away & earlier.T, moments, count).min(axis=1)
        stay = (moments > came[:, None]) & (moments < goes[:, None])
        for edge, side in ((came, ~earlier.T), (goes, ~earlier)):
            leg = offsets[moments, np.clip(edge, 0, count - 1)]
            measures += [np.abs(edge - moments), (edge < 0) | (edge == count)]
            measures.append(leg[:, 1] / (np.hypot(*leg.T) + 0.1))
            measures += [
                np.where(stay & side, signals[:, n], np.inf).min(axis=1) for n in (0, 3, 4, 5)
            ]
            measures.append(np.where(stay & side, signals[:, 6], -np.inf).max(axis=1))
    return measures


@dataclass(frozen=True, eq=False)
class Cues:
    """Log odds at each moment."""

    carried: Floats
    lifting: Floats
    landing: Floats

    def blended(self, other: "Cues") -> "Cues":
        return Cues(*((odds + vars(other)[name]) / 2 for name, odds in vars(self).items()))


def read_moments(course: Course, heads: Heads) -> Cues:
    forwards, backwards = (measure_moments(course, way) for way in (True, False))
    carried = (heads("carried", forwards) + heads("carried", backwards)) / 2
    return Cues(carried, heads("lift", forwards), heads("lift", backwards))


def measure_track(course: Course, cues: Cues) -> Floats:
    """What bears on whether a proposal follows one thing that is carried, from end to end."""
    carried = sigmoid(cues.carried)
    peaks = cues.lifting.max(), cues.landing.max()
    along = carried @ course.signals / carried.sum()
    summary = [*peaks, max(peaks), sum(peaks), cues.carried.max(), cues.carried.min()]
    ends = [cues.carried[0], cues.carried[-1], *course.signals[[0, -1], 8], carried.mean()]
    return np.array([*summary, *ends, *along, *course.whole], np.float32)

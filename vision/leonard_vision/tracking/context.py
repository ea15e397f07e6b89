"""A second look at each proposal's cues, beside what the others say of the same moments.

Several proposals often follow one thing, each well for part of the way. And what one hand carries
makes it less likely that something beside it is carried too.
"""

from dataclasses import dataclass

import cv2
import numpy as np

from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import stacked
from leonard_vision.tracking.cues import Course, Cues, measure_track

WINDOWS = (4, 12, 40)  # moments
NOW = 3  # moments within which two peaks are one
SAME_SPOT, ONE_HAND = 0.5, 1.5  # of the sum of two sizes
LEAST = -8.0  # log odds, for what is not seen at all


@dataclass(frozen=True, eq=False)
class Glance:
    """The first look at a proposal."""

    course: Course
    cues: Cues
    odds: float
    """That it follows one thing that is carried."""

    @classmethod
    def of(cls, course: Course, cues: Cues, heads: Heads) -> "Glance":
        return cls(course, cues, float(heads("track", measure_track(course, cues))))


def measure_context(glances: list[Glance], index: int, forwards: bool) -> Floats:
    """A row for each moment of one proposal, in the order of the movie."""
    way = 1 if forwards else -1
    carried = np.array([one.cues.carried[::way] for one in glances])
    ends = [(one.cues.lifting[::way], one.cues.landing[::way])[::way] for one in glances]
    leaving, arriving = np.transpose(ends, (1, 0, 2))
    odds, course = np.array([one.odds for one in glances])[:, None], glances[index].course
    gaps = np.array([_gaps(course, one.course)[::way] for one in glances])
    trust = sigmoid(odds) * (np.arange(len(glances)) != index)[:, None]
    near, beside = (np.exp(-((gaps / reach) ** 2)) for reach in (SAME_SPOT, ONE_HAND))
    peaks = [_highest(series, -NOW, NOW) for series in (leaving, arriving)]

    # The proposal itself stands in where no other is near.
    weights = near * trust + 0.05 * (np.arange(len(glances)) == index)[:, None]
    shares = weights / weights.sum(axis=0)
    agreed = [(shares * series).sum(axis=0) for series in (carried, leaving, arriving)]
    measures = [forwards, odds[index], *course.whole[:3], *course.signals[::way, :9].T]
    measures += [weights.sum(axis=0), np.max(near * trust, axis=0), np.max(trust)]
    measures += [(shares * series).sum(axis=0) for series in peaks]
    for series in (carried[index], leaving[index], arriving[index]), agreed:
        measures += _in_time(*series)
    for reach in (near, beside - near, 1 - beside):
        measures += [np.max(reach * trust * sigmoid(one), axis=0) for one in (carried, *peaks)]
    rows = np.arcsinh(stacked(measures))
    return rows[::way]


def _gaps(course: Course, other: Course) -> Floats:
    return np.asarray(np.hypot(*(course.centres - other.centres).T) / (course.size + other.size))


def _in_time(carried: Floats, leaving: Floats, arriving: Floats) -> list[Floats]:
    """Each cue now, and what comes before and after."""
    count = len(carried)
    moments, sums = np.arange(count), np.cumsum([0, *carried.clip(-4, 4)])
    measures = [carried, leaving, arriving]
    for window in WINDOWS:
        first, stop = np.maximum(moments - window, 0), np.minimum(moments + window + 1, count)
        before = (sums[moments + 1] - sums[first]) / (moments + 1 - first)
        after = (sums[stop] - sums[moments]) / (stop - moments)
        measures += [before, after, after - before]
    for series in (leaving, arriving):
        for since, until in ((-NOW, NOW), (-15, -NOW), (NOW, 15), (-100, -NOW), (NOW, 100)):
            measures.append(_highest(series[None], since, until)[0])
    return measures


def _highest(series: Floats, first: int, last: int) -> Floats:
    """In each row, the greatest value from so many moments on to so many."""
    reach = max(-first, last)
    padded = np.pad(series.astype(np.float32), [(0, 0), (reach, reach)], constant_values=LEAST)
    highest = cv2.dilate(padded, np.ones((1, last - first + 1), np.uint8), anchor=(0, 0))
    return np.asarray(highest[:, reach + first : reach + first + series.shape[1]])


def reconsider(glances: list[Glance], index: int, heads: Heads) -> Cues:
    forwards, backwards = (measure_context(glances, index, way) for way in (True, False))
    carried = (heads("carried in context", forwards) + heads("carried in context", backwards)) / 2
    return Cues(carried, heads("lift in context", forwards), heads("lift in context", backwards))


def measure_track_again(glance: Glance, cues: Cues) -> Floats:
    return np.append(measure_track(glance.course, cues), np.float32(glance.odds))

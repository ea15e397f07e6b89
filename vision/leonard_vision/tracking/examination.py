"""A closer look at each peak: the thing, what it stood on, and where it went."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from leonard_vision.changes import maps
from leonard_vision.changes.peaks import Peak
from leonard_vision.changes.windows import Window
from leonard_vision.features.key_frames import Floats, dot
from leonard_vision.features.patch_classes import AGENT, GRIP
from leonard_vision.objects.outlines import outline_thing, rounded_box
from leonard_vision.objects.sightings import coverage, sight
from leonard_vision.objects.supports import supports_of
from leonard_vision.patch import Patch
from leonard_vision.perceptron import log_odds, sigmoid
from leonard_vision.tracking.changes import SHORTEST_FALL, Change
from leonard_vision.tracking.history import measure_history, measure_looks
from leonard_vision.tracking.timing import when_settled, when_stirred
from leonard_vision.tracking.trails import Follower, Trail
from leonard_vision.video.camera import transformed

LIKELY = 0.3  # heat from which another peak at a place is taken to have changed that place
REACH = 24  # key frames, each way, within which a thing is viewed and followed
LEAD = 0.7  # seconds on the side of its rest from which a thing is followed
MAYBE_ON_THING = -2.0  # log odds from which a support is outlined
AGREED_TIME = 0.3  # seconds within which the pixels must agree with the network
LONGEST_FALL = 0.8  # seconds
TIMES_AFTER = (0.3, 0.8, 2.0)  # seconds from a change at which its trail is measured

# What counts against a key frame as a view of a place, beside the share of it that is hidden.
NEAR_PEAK = 0.6  # over the key frames from the peak, since the thing may not have come or gone yet
EACH_KEY = 0.004  # for each of those key frames, so that the nearer of two clear views is taken


def examine(window: Window, classes: Floats, peaks: Sequence[Peak]) -> Iterator[Change]:
    for peak in peaks:
        if peak.key in window.examined:
            yield _Examination(window, classes, peak, peaks).change()


class _Examination:
    def __init__(self, window: Window, classes: Floats, peak: Peak, peaks: Sequence[Peak]) -> None:
        self.window, self.classes, self.peak = window, classes, peak
        self.falls = peak.kind == maps.ARRIVES and peak.outputs[maps.FALLS] > 0
        self.rests = peak.kind != maps.PUSHED and not self.falls
        """Whether the thing lies at this place on one side of the change."""
        self.way = -1 if self.rests and peak.kind == maps.ARRIVES else 1
        """The direction in time in which the thing leaves this place."""
        self.shape = window.samples[0].image.shape
        self.box = rounded_box(peak.centre, peak.sides, self.shape)
        self.others = [one for one in peaks if one is not peak]

    def change(self) -> Change:
        window, peak, outputs = self.window, self.peak, self.peak.outputs
        full = self._clearest(-self.way) if self.rests else max(peak.key - int(self.falls), 0)
        empty = self._clearest(self.way)
        patch, agreement = outline_thing(
            window.picture(full), window.picture(empty), peak.centre, peak.sides
        )
        thing = sight(window, self.classes, full, patch, sharp=agreement > 0)
        follower = Follower(window, patch, thing.look, full, empty)
        start = int(window.key_samples[full])
        if self.rests:
            start = int(np.abs(window.seconds - (peak.seconds - self.way * LEAD)).argmin())
            start = self.way * max(self.way * start, self.way * int(window.key_samples[full]))
        ways = [self.way] if self.rests else [1, -1]
        trails = {way: self._follow(follower, start, way) for way in ways}
        begins, ends = self._extent(trails, thing.size)

        hollow = outputs[maps.IN_CONTAINER] > 0
        supported = (
            self.rests and max(outputs[maps.ON_THING], outputs[maps.IN_CONTAINER]) > MAYBE_ON_THING
        )
        measures = {
            **self._measure_peak(),
            "contrast": self._contrast(patch, full, empty),
            **_measure_trail(trails[self.way], peak.seconds, self.way, thing.size),
            "agreement": agreement,
        }
        return Change(
            kind=peak.kind,
            begins=begins,
            ends=ends,
            thing=thing,
            clarity=(agreement + 0.1)
            * measures["contrast"]
            * float(sigmoid(-thing.classes[AGENT])),
            before=trails.get(-1),
            after=trails.get(1),
            supports=supports_of(patch, hollow, window, self.classes, empty) if supported else [],
            on_thing=float(outputs[maps.ON_THING]),
            in_container=float(outputs[maps.IN_CONTAINER]),
            strength=peak.strength,
            measures=measures,
            history=measure_history(window, self.classes, peak, self.way, patch, [full, empty]),
            looks=measure_looks(window, patch, [full, empty, peak.key]),
        )

    def _span(self, way: int) -> NDArray[np.intp]:
        """Key frames from the peak, one way, until something else happens at its place."""
        peak, keys = self.peak, len(self.window.keys)
        steps = [
            way * (other.key - peak.key)
            for other in self.others
            if other.strength > LIKELY
            and (np.abs(other.centre - peak.centre) < (other.sides + peak.sides) * 0.6).all()
            and (other.kind != peak.kind or abs(other.key - peak.key) > 6)
        ]
        reach = min([REACH, *(step for step in steps if step > 2)])
        return np.unique((peak.key + way * np.arange(1, reach)).clip(0, keys - 1))

    def _clearest(self, way: int) -> int:
        """The key frame, on one side of the peak, in which its place is least hidden."""
        window, keys = self.window, self._span(way)
        around = coverage(self.box.widened(8, self.shape), window)
        hidden = sigmoid(self.classes[keys][..., [AGENT, GRIP]]).sum(axis=-1)
        hidden += np.minimum(window.keys.patch_flow[keys, ..., 2], 0.5)
        poses = [window.key_sample(key).pose.to_scene for key in (self.peak.key, *keys)]
        places = np.array([transformed(self.peak.centre, pose) for pose in poses])
        drift = np.linalg.norm(places[1:] - places[0], axis=1) / self.box.size
        steps = np.abs(keys - self.peak.key)
        cost = (
            np.tensordot(hidden, around / around.sum(), 2)
            + drift
            + NEAR_PEAK / (steps + 0.5)
            + EACH_KEY * steps
        )
        return int(keys[cost.argmin()])

    def _follow(self, follower: Follower, start: int, way: int) -> Trail:
        window = self.window
        last = window.key_samples[np.clip(self.peak.key + way * REACH, 0, len(window.keys) - 1)]
        samples = range(start, last + way, way)
        trail = follower.follow(samples)
        poses = (window.samples[index].pose.to_scene for index in samples)
        return replace(trail, points=np.array(list(map(transformed, trail.points, poses))))

    def _spread(self) -> float:
        """The standard deviation of the peak's heat in time, in seconds."""
        peak = self.peak
        near = slice(max(peak.key - 4, 0), peak.key + 5)
        weights = (peak.heat[near, peak.kind] - 0.3 * peak.strength).clip(0)
        offsets = self.window.keys.seconds[near] - peak.seconds
        return float(np.sqrt(np.average(offsets**2, weights=weights)))

    def _extent(self, trails: dict[int, Trail], size: float) -> tuple[float, float]:
        seconds, spread = self.peak.seconds, self._spread()
        if self.peak.kind == maps.PUSHED:
            ends = [when_settled(trails[way], size) for way in (-1, 1)]
            return min(ends[0], seconds - spread), max(ends[1], seconds + spread)
        if self.falls:
            lasts = when_settled(trails[1], size) - seconds
            return seconds, seconds + float(np.clip(lasts, SHORTEST_FALL, LONGEST_FALL))
        stirs = when_stirred(trails[self.way], size)
        if stirs is not None and abs(stirs - seconds) < AGREED_TIME:
            return min(stirs, seconds), max(stirs, seconds)
        return seconds - spread, seconds + spread

    def _measure_peak(self) -> dict[str, float]:
        peak, seconds = self.peak, self.window.keys.seconds

        def strongest(same_kind: bool, within: float, sizes: float) -> float:
            reach = sizes * self.box.size
            return max(
                (
                    other.strength
                    for other in self.others
                    if (other.kind == peak.kind) == same_kind
                    and abs(other.seconds - peak.seconds) < within
                    and np.linalg.norm(other.centre - peak.centre) < reach
                ),
                default=0.0,
            )

        ends = (peak.seconds - seconds[0], seconds[-1] - peak.seconds)[:: self.way]
        return {
            "odds": float(log_odds(peak.strength)),
            "leaves": float(peak.kind == maps.LEAVES),
            "pushed": float(peak.kind == maps.PUSHED),
            "falls": float(self.falls),
            "spread": self._spread(),
            "rival here": strongest(True, 4, 1.2),
            "rival now": strongest(True, 1.2, 20),
            "undoing here": strongest(False, 2, 1.2),
            "on thing": float(sigmoid(peak.outputs[maps.ON_THING])),
            "in container": float(sigmoid(peak.outputs[maps.IN_CONTAINER])),
            "size": float(np.log(self.box.size)),
            "margin": min(self.box.margin(self.shape) / self.box.size, 1),
            "time at rest": min(float(ends[0]), 1.5),
            "time away": min(float(ends[1]), 1.5),
        }

    def _contrast(self, patch: Patch, full: int, empty: int) -> float:
        """How unlike the place is with the thing and without it."""
        weights, directions = coverage(patch, self.window) ** 2, self.window.keys.directions
        likeness = np.average(dot(directions[full], directions[empty]), weights=weights)
        return float(np.clip(1 - likeness, 0, 1))


def _measure_trail(trail: Trail, seconds: float, way: int, size: float) -> dict[str, float]:
    offsets = (trail.at(seconds + way * np.array(TIMES_AFTER)) - trail.points[0]) / size
    measures = {"seen": float(trail.scores.mean())}
    for time, offset in zip(TIMES_AFTER, offsets, strict=True):
        measures[f"distance {time}"] = float(np.arcsinh(2 * np.linalg.norm(offset)))
        measures[f"rise {time}"] = float(np.arcsinh(-2 * offset[1]))
    stirs = when_stirred(trail, size)
    return measures | {"pixels disagree": 1 if stirs is None else min(abs(stirs - seconds), 1)}

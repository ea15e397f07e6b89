"""A thing's place and cues in every frame of a shot, from its chain of changes."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from leonard_vision.changes.maps import ARRIVES, LEAVES, PUSHED
from leonard_vision.objects.sightings import Sighting
from leonard_vision.patch import Point
from leonard_vision.perceptron import log_odds, sigmoid
from leonard_vision.tracking.assignment import Candidate
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.trails import PLAINLY_SEEN, SEEN, Trail

Seconds = NDArray[np.float64]

SUREST = 0.99
PEAK_DEPTH = 0.4  # log odds by which a cue is lower at the two ends of a change than between them
SHORTEST_STATE = 0.5  # seconds that a rest or a carry is shown for, if its other end is unseen
UNSEEN_CHANGE = 0.4  # seconds for which a thing has no outline, if it changes state unseen
CLEARER = 3.0  # times as clear, for one view of a thing to stand in for another


class Path:
    def __init__(self, times: Seconds, best_view: Sighting) -> None:
        self.times, self.best_view = times, best_view
        self.name, self.still = best_view.name, False
        self.shapes: list[Sighting] = []
        self.shown = np.full(len(times), -1)
        """Which of the shapes it has in each frame; -1 where it has no outline."""
        self.centres = np.zeros((len(times), 2))
        self.hidden = np.zeros(len(times), bool)
        self.cues: dict[str, float | NDArray[np.float64]] = {"falling": 0.0, "pushed": 0.0}
        self.contents: list[float] = []
        """For each change on or in it, the log odds that it is a container."""

    @classmethod
    def lying_still(cls, times: Seconds, view: Sighting) -> "Path":
        path = cls(times, view)
        path.still = True
        path.show(-np.inf, np.inf, view)
        path.cues |= {"carried": 0.0, "sharp": float(view.sharp)}
        return path

    def at(self, seconds: float) -> Sighting | None:
        frame = self._frame(seconds)
        shape = self.shown[frame]
        return None if shape < 0 else self.shapes[shape].moved_to(self.centres[frame])

    def is_carried(self, seconds: float) -> bool:
        return bool(
            np.broadcast_to(self.cues["carried"], len(self.times))[self._frame(seconds)] > 0.5
        )

    def _frame(self, seconds: float) -> int:
        return int(np.searchsorted(self.times, seconds).clip(0, len(self.times) - 1))

    def frames(self, start: float, stop: float) -> slice:
        return slice(*np.searchsorted(self.times, (start, stop)))

    def show(
        self, start: float, stop: float, shape: Sighting, centres: Point | None = None
    ) -> None:
        frames = self.frames(start, stop)
        self.shown[frames] = len(self.shapes)
        self.centres[frames] = shape.centre if centres is None else centres
        self.shapes.append(shape)

    def series(self, cue: str, usual: float = np.nan) -> NDArray[np.float64]:
        """A cue with a grade for each frame, to be changed in place."""
        grades = self.cues.get(cue, usual)
        if not isinstance(grades, np.ndarray):
            grades = self.cues[cue] = np.full(len(self.times), grades, float)
        return grades

    def offer(self, candidate: Candidate) -> None:
        """Add a peak of `lifting` or `landing`, as wide as its time is unsure."""
        change, chance = candidate.change, min(candidate.chance, SUREST)
        lifting, landing = self.series("lifting", 0), self.series("landing", 0)
        offsets = np.abs(self.times - change.seconds)
        width = max((change.ends - change.begins) / 2, 0.01)
        odds = log_odds(chance) - PEAK_DEPTH * ((offsets - offsets.min()) / width) ** 2
        cue = lifting if change.kind == LEAVES else landing
        np.maximum(cue, sigmoid(odds), out=cue)


def doubtful_path(candidate: Candidate, times: Seconds) -> Path:
    """Of a thing whose one lift or landing is unlikely. It is shown only at its place."""
    change, path = candidate.change, Path.lying_still(times, candidate.change.thing)
    way = 1 if change.held_after else -1
    lost = change.seconds + way * (SHORTEST_STATE + change.ends - change.begins)
    path.series("carried")[path.frames(*sorted((change.seconds, lost)))] = candidate.chance
    path.shown[path.frames(*sorted((lost, way * np.inf)))] = -1
    path.still = False
    return path


def path_of(chain: Sequence[Candidate], times: Seconds) -> Path:
    changes = [one.change for one in chain]
    best = max(changes, key=lambda change: change.clarity)
    path = Path(times, best.thing)

    def viewed(change: Change, place: Sighting) -> Sighting:
        """What is in a fist or a bin keeps the shape that it has in the open."""
        return (
            best.thing.moved_to(place.centre) if best.clarity > CLEARER * change.clarity else place
        )

    for before, after in pairwise([None, *chain, None]):
        start = before.change.ends if before else -np.inf
        stop = after.change.begins if after else np.inf
        left = _End(before, viewed(before.change, before.change.goal), 1) if before else None
        right = _End(after, viewed(after.change, after.change.origin), -1) if after else None
        if left and right and left.held != right.held:
            middle = (start + stop) / 2
            _fill(path, start, min(middle - UNSEEN_CHANGE / 2, left.known_until), left, None)
            _fill(path, max(middle + UNSEEN_CHANGE / 2, right.known_until), stop, None, right)
        else:
            start = right.known_until if right and right.held and not left else start
            stop = left.known_until if left and left.held and not right else stop
            _fill(path, start, stop, left, right)
    for candidate in chain:
        _add_change(path, candidate, viewed(candidate.change, candidate.change.thing))

    trails = [trail for one in changes for trail in (one.before, one.after) if trail]
    plain = all(np.median(trail.scores) > PLAINLY_SEEN for trail in trails)
    path.cues["sharp"] = float(plain and all(one.thing.sharp for one in changes))
    path.cues["object"] = min(max(one.chance for one in chain), SUREST)
    return path


class _End:
    """One end of the time between two changes. `way` is the direction into that time."""

    def __init__(self, candidate: Candidate, view: Sighting, way: int) -> None:
        change = self.change = candidate.change
        self.chance, self.view = min(candidate.chance, SUREST), view
        self.held = change.held_after if way > 0 else change.held_before
        self.trail = change.after if way > 0 else change.before
        self.seconds = change.ends if way > 0 else change.begins
        known = [self.seconds + way * SHORTEST_STATE, change.thing.seconds]
        if self.held and self.trail:
            known += self.trail.seconds[self.trail.scores > SEEN / 2].tolist()
        self.known_until = way * max(way * seconds + 0.05 for seconds in known)
        """How far its own views show the thing."""


def _fill(path: Path, start: float, stop: float, left: _End | None, right: _End | None) -> None:
    """A rest or a carry."""
    ends = [end for end in (left, right) if end]
    frames, middle = path.frames(start, stop), (start + stop) / 2 if left and right else stop
    chance = float(sigmoid(log_odds([end.chance for end in ends]).mean()))
    path.series("carried")[frames] = chance if ends[0].held else 1 - chance
    if not ends[0].held:
        on_thing = np.mean([end.change.on_thing for end in ends])
        path.series("on_thing")[frames] = sigmoid(on_thing)
        if ends[0].view.coincides(ends[-1].view):
            path.show(start, stop, max(ends, key=lambda end: end.change.clarity).view)
        else:
            path.show(start, middle, ends[0].view)
            path.show(middle, stop, ends[-1].view)
        return
    times = path.times[frames]
    # Each trail is trusted most near its own change, and where it shows the thing.
    weights = [_trust(end, times) for end in ends]
    points = np.array([end.trail.at(times) for end in ends if end.trail])
    centres = np.einsum("et,etd->td", weights / np.sum(weights, axis=0), points)
    path.show(start, middle, ends[0].view, centres[times < middle])
    path.show(middle, stop, ends[-1].view, centres[times >= middle])
    path.hidden[frames] = np.max([_scores(end.trail, times) for end in ends], axis=0) < SEEN / 2


def _scores(trail: Trail | None, times: Seconds) -> NDArray[np.float64]:
    if not trail:
        return np.zeros(len(times))
    order = np.argsort(trail.seconds)
    return np.asarray(np.interp(times, trail.seconds[order], trail.scores[order], 0, 0))


def _trust(end: _End, times: Seconds) -> NDArray[np.float64]:
    return np.asarray(
        (_scores(end.trail, times).clip(0.05) / (np.abs(times - end.seconds) + 0.05)) ** 4
    )


def _add_change(path: Path, candidate: Candidate, view: Sighting) -> None:
    change = candidate.change
    frames, chance = path.frames(change.begins, change.ends), min(candidate.chance, SUREST)
    if not (change.before and change.after):
        # Until a lift is certain, and as soon as a landing is possible, the thing is in its place.
        beside = path.at(change.begins - 0.1 if change.kind == LEAVES else change.ends + 0.1)
        path.show(change.begins, change.ends, beside or view)
        path.series("carried")[frames] = 0.5
        path.series("on_thing")[frames] = sigmoid(change.on_thing)
        path.offer(candidate)
        return
    times = path.times[frames]
    early = (times < change.thing.seconds)[:, None]
    path.show(
        change.begins,
        change.ends,
        view,
        np.where(early, change.before.at(times), change.after.at(times)),
    )
    path.series("carried")[frames] = chance if change.kind == ARRIVES else 1 - chance
    path.series("pushed" if change.kind == PUSHED else "falling")[frames] = chance
    # With these, no lift or landing is read from where `carried` crosses a half.
    path.series("lifting", 0)
    path.series("landing", 0)

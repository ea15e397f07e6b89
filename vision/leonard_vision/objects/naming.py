"""Name the things and hands of each shot, and gather their outlines into tracks."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import count

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.objects.things import SEEN_SHARE, Thing
from leonard_vision.patch import Patch
from leonard_vision.shots import Shot
from leonard_vision.tracks import Cue, Polygon, Track
from leonard_vision.video.chunks import Chunk, View


@dataclass
class _Role:
    agent: bool
    polygons: list[Polygon | None] = field(default_factory=list)
    hidden: list[tuple[int, int]] = field(default_factory=list)
    evidence: dict[str, list[float]] = field(default_factory=dict)

    def note(self, cue: str, first: int, grades: list[float]) -> None:
        known = self.evidence.setdefault(cue, [])
        known += [np.nan] * (first - len(known)) + grades

    def show(self, polygon: Polygon, first: int, stop: int) -> None:
        self.polygons += [None] * (first - len(self.polygons)) + [polygon] * (stop - first)

    def hide(self, first: int, stop: int) -> None:
        if self.hidden and self.hidden[-1][1] == first:
            first = self.hidden.pop()[0]
        self.hidden.append((first, stop))


@dataclass
class Naming:
    view: View
    agent_names: list[str]
    """Those that the user gave."""
    roles: dict[str, _Role] = field(default_factory=dict)
    last_places: dict[str, tuple[Patch | None, str]] = field(default_factory=dict)
    """Where each thing of this shot was when the last chunk ended, and the name of its colour."""
    cuts: list[int] = field(default_factory=list)

    def cut(self, frame: int) -> None:
        self.last_places = {}
        if frame:
            self.cuts.append(frame)

    def add(self, shot: Shot, chunk: Chunk, times: Sequence[float]) -> None:
        """`times` are the seconds of the movie's frames."""
        if chunk.after_cut or shot.steps.start > 0:
            self.cut(int(chunk.numbers[shot.steps.start]))
        starts = [*chunk.numbers.tolist(), chunk.stop]
        for name, thing in self._named(shot).items():
            role = self.roles.setdefault(name, _Role(agent=False))
            outlines = {place: self._outline(place) for place in set(thing.places) if place}
            for step in shot.steps:
                if place := thing.places[step]:
                    role.show(outlines[place], starts[step], starts[step + 1])
                    if thing.shown[step] < SEEN_SHARE:
                        role.hide(starts[step], starts[step + 1])
            first, stop = starts[shot.steps.start], starts[shot.steps.stop]
            for cue, (seconds, grades) in shot.evidence.get(thing, {}).items():
                role.note(cue, first, np.interp(times[first:stop], seconds, grades).tolist())
            self.last_places[name] = (thing.places[shot.steps[-1]], _kind(thing))
        taken = [name for name, role in self.roles.items() if not role.agent]
        for index, hand in enumerate(shot.hands):
            given = self.agent_names[index : index + 1]
            taken.append(_free_name(given[0] if given else "hand", taken))
            role = self.roles.setdefault(taken[-1], _Role(agent=True))
            for step, outline in sorted(hand.outlines.items()):
                role.show(self.view.to_movie(outline), starts[step], starts[step + 1])

    def tracks(self, frames: int) -> tuple[Track, ...]:
        return tuple(
            Track(
                name,
                role.agent,
                [*role.polygons, *[None] * (frames - len(role.polygons))],
                tuple(role.hidden),
                {cue: _cue(grades, frames) for cue, grades in role.evidence.items()},
            )
            for name, role in self.roles.items()
        )

    def _named(self, shot: Shot) -> dict[str, Thing]:
        """A thing keeps the name of what was in its place, or of one of its colour that left."""
        named: dict[str, Thing] = {}
        for name, (last, kind) in self.last_places.items():
            for thing in shot.things:
                place = thing.places[shot.steps.start]
                if last and place and thing not in named.values() and name not in named:
                    larger = max(last.area, place.area)
                    if last.shared(place) > larger * (0.2 if kind == _kind(thing) else 0.7):
                        named[name] = thing
        agents = [name for name, role in self.roles.items() if role.agent]
        for thing in shot.things:
            if thing not in named.values():
                named[_free_name(_kind(thing), [*named, *agents])] = thing
        return named

    def _outline(self, place: Patch) -> Polygon:
        """Through the outer edges of its pixels, not their centres."""
        outward = np.sign(np.round(place.hull - place.centre)) / 2
        return self.view.to_movie(convex(place.hull + outward))


def _cue(grades: list[float], frames: int) -> Cue:
    """Rounded here, so that saved tracks give the same events as their movie."""
    series = np.round([*grades, *[np.nan] * (frames - len(grades))], 3)
    return float(series[0]) if (series == series[0]).all() else series


def convex(points: Polygon) -> Polygon:
    """The hull, with no more corners than its shape needs."""
    hull = cv2.convexHull(points.astype(np.float32))
    simple = cv2.approxPolyDP(hull, 0.6, True)
    return (simple if len(simple) >= 3 else hull)[:, 0].astype(np.float64)


def _kind(thing: Thing) -> str:
    return thing.best_view.sighting.name or colour.name_of(thing.best_view.pixels)


def _free_name(kind: str, taken: list[str]) -> str:
    names = (kind if number == 1 else f"{kind}_{number}" for number in count(1))
    return next(name for name in names if name not in taken)

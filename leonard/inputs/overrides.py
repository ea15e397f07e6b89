"""Put the user's names, agents and clock on the tracks or facts of any source."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.options import InputOptions
from leonard.inputs.readers.clock import Clock
from leonard.inputs.readers.naming import Candidate, name_objects
from leonard.inputs.readers.settings import Renaming
from leonard.values.facts import Facts
from leonard_vision.hints import Hints, Mark
from leonard_vision.tracks import Tracks

UNUSED_CROP = "the crop in the settings applies only to movies"

_Timed = TypeVar("_Timed", Tracks, Facts)


def set_clock(content: _Timed, clock: Clock | None, fps: float | None) -> _Timed:
    if clock and content.frames > clock.frames:
        warn(f"the input has {content.frames} frames, but the movie only {clock.frames}")
    if fps is not None:
        return replace(content, fps=fps, times=None)
    if clock and clock.fps and not content.times:
        return replace(content, fps=clock.fps, times=clock.times(content.frames))
    return content


def name_tracks(
    tracks: Tracks,
    options: InputOptions,
    path: Path,
    candidates: Sequence[Candidate] | None = None,
    marks_apply: bool = False,
) -> Tracks:
    """`marks_apply` to tracks that vision, which would have used them, did not make."""
    if candidates is None:
        candidates = [
            Candidate(track.name, track.identity, track.agent) for track in tracks.objects
        ]
    renamings = list(options.settings.renamings)
    if marks_apply:
        _warn_of_unused(options.settings.hints, points=False)
        names = [item.name for item in name_objects(candidates, (), (), path)]
        pointing = [mark for mark in options.settings.hints.marks if mark.point]
        renamings += [
            Renaming(names[_pointed_at(mark, tracks, path)], mark.name, mark.agent or None)
            for mark in pointing
        ]
    objects = name_objects(candidates, options.agents, renamings, path)
    named = zip(tracks.objects, objects, strict=True)
    return replace(
        tracks,
        objects=tuple(replace(track, name=new.name, agent=new.agent) for track, new in named),
    )


def name_facts(facts: Facts, options: InputOptions, path: Path) -> Facts:
    _warn_of_unused(options.settings.hints, points=True)
    if not options.agents and not options.settings.renamings:
        return facts
    candidates = [Candidate(item.name, agent=item.agent) for item in facts.objects]
    objects = name_objects(candidates, options.agents, options.settings.renamings, path)
    names = {old.name: new.name for old, new in zip(facts.objects, objects, strict=True)}
    occurrences = {
        (predicate, tuple(names[name] for name in args)): stretches
        for (predicate, args), stretches in facts.occurrences.items()
    }
    objects = [replace(new, noun=old.noun) for old, new in zip(facts.objects, objects, strict=True)]
    return replace(facts, objects=tuple(objects), occurrences=occurrences)


def _warn_of_unused(hints: Hints, points: bool) -> None:
    if hints.crop:
        warn(UNUSED_CROP)
    for mark in hints.marks:
        if points or not mark.point:
            way = "point" if mark.point else "colour"
            warn(f"this input cannot show {mark.name!r} by its {way}; pick it out with `track`")


def _pointed_at(mark: Mark, tracks: Tracks, path: Path) -> int:
    """The smallest outline around the point, since a hand's hull covers what it holds."""
    import shapely

    assert mark.point is not None
    seen = (track.polygons[mark.frame : mark.frame + 1] for track in tracks.objects)
    shapes = [shapely.Polygon(outline[0] if outline else None) for outline in seen]
    around = [n for n, shape in enumerate(shapes) if shape.covers(shapely.Point(mark.point))]
    if not around:
        x, y = mark.point
        cause = (
            f"no object is at ({x:g}, {y:g}) in frame {mark.frame}, where {mark.name!r} is marked"
        )
        raise InputError(cause, path)
    return min(around, key=lambda index: shapes[index].area)

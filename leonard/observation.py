"""The first stage: from any input to tracks, or to facts if that is what it holds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

from leonard.datasets.episode import Episode
from leonard.errors import InputError
from leonard.facts import Facts
from leonard.formats.parsing.folders import list_folder
from leonard.formats.readers.clock import Clock, naming_the_movie, read_clock
from leonard.formats.readers.inputs import read_content
from leonard.formats.readers.naming import Candidate, name_objects
from leonard.formats.readers.settings import Renaming, Settings
from leonard.warning_log import warn
from leonard_vision.hints import Hints, Mark
from leonard_vision.tracks import Tracks
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

Progress = Callable[[int, int | None], None]
"""Called with the frames done, and their total if it is known."""

UNUSED_CROP = "the crop in the settings applies only to movies"

_Timed = TypeVar("_Timed", Tracks, Facts)


@dataclass(frozen=True)
class Guidance:
    """What the user says about an input."""

    settings: Settings = field(default_factory=Settings)
    agents: tuple[str, ...] = ()
    movie: Path | None = None
    fps: float | None = None
    cache: Path | None = field(default=None, repr=False)
    """The folder in which tracks are kept. It changes no result, so fingerprints leave it out."""

    def hinting(self, **changes: Any) -> "Guidance":
        """With some of the hints for vision changed."""
        hints = replace(self.settings.hints, **changes)
        return replace(self, settings=replace(self.settings, hints=hints))


def observe(
    path: Path | Episode, guidance: Guidance, progress: Progress | None = None
) -> tuple[Tracks | Facts, Path | None]:
    """What the input holds, and the movie that shows it, if there is one."""
    if isinstance(path, Episode):
        from leonard.datasets.observation import observe_episode

        return observe_episode(path, guidance, progress), None
    given_clock = cache(lambda: read_clock(guidance.movie) if guidance.movie else None)
    content = read_content(path, given_clock)
    if content is None:
        if guidance.movie:
            warn(f"the input is itself a movie, so {guidance.movie} is not used")
        tracks = name_tracks(_track(path, guidance, progress), guidance, path)
        if guidance.fps is None:
            _warn_of_unstated_rate(path)
        return set_clock(tracks, None, guidance.fps), path

    movie, clock = guidance.movie, given_clock()
    if movie is None and path.is_dir() and _holds_pictures_beside_labels(path):
        movie, clock = path, read_clock(path)
    if isinstance(content, Facts):
        return set_clock(name_facts(content, guidance, path), clock, guidance.fps), movie
    if isinstance(content, Tracks):
        if clock and clock.frames != content.frames:
            warn(f"the tracks have {content.frames} frames, but the movie has {clock.frames}")
            clock = None
        tracks, candidates = content, None
    else:
        from leonard.formats.readers.assembly import assemble

        tracks, candidates = assemble(content, clock)
    tracks = name_tracks(tracks, guidance, path, candidates, marks_apply=True)
    return set_clock(tracks, clock, guidance.fps), movie


def _track(path: Path, guidance: Guidance, progress: Progress | None) -> Tracks:
    from leonard.track_cache import cached_tracks
    from leonard_vision.pipeline import track_movie

    hints = guidance.settings.hints
    files = list_folder(path, IMAGE_SUFFIXES) if path.is_dir() else [path]
    with naming_the_movie(path):
        tracks = cached_tracks(
            lambda: track_movie(path, hints, progress), guidance.cache, hints, files
        )
    warn(*tracks.warnings)
    return tracks


def _warn_of_unstated_rate(path: Path) -> None:
    from leonard_vision.video.decoding import Movie

    with naming_the_movie(path):
        if path.is_file() and not (movie := Movie(path)).states_rate:
            warn(f"the movie states no frame rate, so {movie.fps:g} is assumed; give it with --fps")


def _holds_pictures_beside_labels(folder: Path) -> bool:
    """As LabelMe leaves a folder."""
    labelled = {file.stem for file in list_folder(folder, {".json"})}
    return any(image.stem in labelled for image in list_folder(folder, IMAGE_SUFFIXES))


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
    guidance: Guidance,
    path: Path,
    candidates: Sequence[Candidate] | None = None,
    marks_apply: bool = False,
) -> Tracks:
    """`marks_apply` to tracks that vision, which would have used them, did not make."""
    if candidates is None:
        candidates = [Candidate(track.name, agent=track.agent) for track in tracks.objects]
    renamings = list(guidance.settings.renamings)
    if marks_apply:
        _warn_of_unused(guidance.settings.hints, points=False)
        names = [item.name for item in name_objects(candidates, (), (), path)]
        pointing = [mark for mark in guidance.settings.hints.marks if mark.point]
        renamings += [
            Renaming(names[_pointed_at(mark, tracks, path)], mark.name, mark.agent or None)
            for mark in pointing
        ]
    objects = name_objects(candidates, guidance.agents, renamings, path)
    named = zip(tracks.objects, objects, strict=True)
    return replace(
        tracks,
        objects=tuple(replace(track, name=new.name, agent=new.agent) for track, new in named),
    )


def name_facts(facts: Facts, guidance: Guidance, path: Path) -> Facts:
    _warn_of_unused(guidance.settings.hints, points=True)
    if not guidance.agents and not guidance.settings.renamings:
        return facts
    candidates = [Candidate(item.name, agent=item.agent) for item in facts.objects]
    objects = name_objects(candidates, guidance.agents, guidance.settings.renamings, path)
    names = {old.name: new.name for old, new in zip(facts.objects, objects, strict=True)}
    occurrences = {
        (predicate, tuple(names[name] for name in args)): stretches
        for (predicate, args), stretches in facts.occurrences.items()
    }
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

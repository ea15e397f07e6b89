"""A file or folder as a source: a movie, frames, tracks or facts."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from leonard.common.warning_log import warn
from leonard.inputs.options import InputOptions, as_path
from leonard.inputs.overrides import name_facts, name_tracks, set_clock
from leonard.inputs.parsing.folders import list_folder
from leonard.inputs.pictured_nouns import with_asked_nouns
from leonard.inputs.readers.choice import read_content
from leonard.inputs.readers.clock import naming_the_movie, read_clock
from leonard.inputs.source import Observation, Progress
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks
from leonard_vision.video.frame_names import IMAGE_SUFFIXES


@dataclass(frozen=True)
class FileSource:
    name: str

    def read(self, options: InputOptions, progress: Progress | None) -> Observation:
        content, movie = _read(as_path(self.name), options, progress)
        return Observation(with_asked_nouns(content, movie, options, self.name), movie)


def _read(
    path: Path, options: InputOptions, progress: Progress | None
) -> tuple[Tracks | Facts, Path | None]:
    given_clock = cache(lambda: read_clock(options.movie) if options.movie else None)
    content = read_content(path, given_clock)
    if content is None:
        if options.movie:
            warn(f"the input is itself a movie, so {options.movie} is not used")
        tracks = name_tracks(_track(path, options, progress), options, path)
        if options.fps is None:
            _warn_of_unstated_rate(path)
        return set_clock(tracks, None, options.fps), path

    movie, clock = options.movie, given_clock()
    if movie is None and path.is_dir() and _holds_pictures_beside_labels(path):
        movie, clock = path, read_clock(path)
    if isinstance(content, Facts):
        return set_clock(name_facts(content, options, path), clock, options.fps), movie
    if isinstance(content, Tracks):
        if clock and clock.frames != content.frames:
            warn(f"the tracks have {content.frames} frames, but the movie has {clock.frames}")
            clock = None
        tracks, candidates = content, None
    else:
        from leonard.inputs.readers.assembly import assemble

        tracks, candidates = assemble(content, clock)
    tracks = name_tracks(tracks, options, path, candidates, marks_apply=True)
    return set_clock(tracks, clock, options.fps), movie


def _track(path: Path, options: InputOptions, progress: Progress | None) -> Tracks:
    from leonard.inputs.cache import cached_tracks
    from leonard_vision.pipeline import track_movie

    hints = options.settings.hints
    files = list_folder(path, IMAGE_SUFFIXES) if path.is_dir() else [path]
    with naming_the_movie(path):
        tracks = cached_tracks(
            lambda: track_movie(path, hints, progress), options.cache, hints, files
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

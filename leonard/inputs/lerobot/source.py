"""An episode as a source: its pictures, and what its robot recorded."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.cache import cached_tracks
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.gripper import openness
from leonard.inputs.lerobot.row_frames import RowFrames, row_seconds
from leonard.inputs.lerobot.tables import read_table
from leonard.inputs.options import InputOptions
from leonard.inputs.overrides import name_tracks, set_clock
from leonard.inputs.parsing.file_kinds import is_folder, is_movie_file
from leonard.inputs.source import Observation, Progress
from leonard_vision.errors import VisionError
from leonard_vision.tracks import Tracks
from leonard_vision.video.decoding import Movie
from leonard_vision.video.encoded_images import EncodedImages


@dataclass(frozen=True)
class EpisodeSource:
    episode: Episode

    @property
    def name(self) -> str:
        return str(self.episode)

    def read(self, options: InputOptions, progress: Progress | None) -> Observation:
        return Observation(_track(self.episode, options, progress))


def _track(episode: Episode, options: InputOptions, progress: Progress | None) -> Tracks:
    from leonard_vision.pipeline import track_movie

    if options.movie:
        warn(f"an episode has its own movie, so {options.movie} is not used")
    hints = options.settings.hints
    pictures = episode.files()
    part = episode.camera, episode.index, episode.start, episode.frames, episode.fps
    with naming_the_episode(episode):
        movie = open_episode(episode)
        wide_open = openness(episode)
        tracks = cached_tracks(
            lambda: track_movie(movie, hints, progress), options.cache, hints, pictures, part
        )
    warn(*tracks.warnings)
    tracks = name_tracks(tracks, options, Path(str(episode)))
    # With a second agent in view, there is no telling whose gripper was recorded.
    alone = sum(track.agent for track in tracks.objects) == 1
    if wide_open is not None and alone and len(wide_open) == tracks.frames:
        objects = tuple(
            replace(track, evidence={**track.evidence, "open": wide_open}) if track.agent else track
            for track in tracks.objects
        )
        tracks = replace(tracks, objects=objects)
    return set_clock(tracks, None, options.fps)


def open_episode(episode: Episode) -> Movie:
    if episode.flaw:
        raise InputError(episode.flaw)
    if episode.video is None:
        return EncodedImages(_images(episode), episode.fps)
    path = episode.root / episode.video
    if is_folder(path) or not is_movie_file(path):
        raise InputError("this is not a movie; if it is a Git LFS pointer, `git lfs pull`", path)
    return RowFrames(path, row_seconds(episode), episode.fps)


def _images(episode: Episode) -> list[bytes]:
    path = episode.root / episode.table
    rows = read_table(path, episode.camera.__eq__, episode.rows).to_pylist()
    cells = [row.get(episode.camera) for row in rows]
    images = [cell["bytes"] for cell in cells if isinstance(cell, dict) and cell.get("bytes")]
    if not images or len(images) < len(cells):
        raise InputError(f"the table does not hold the pictures of {episode.camera}", path)
    return images


@contextmanager
def naming_the_episode(episode: Episode) -> Iterator[None]:
    """An error names the episode, and then the file, which other episodes may share."""
    try:
        yield
    except VisionError as failure:
        file = episode.shown(episode.video or episode.table)
        raise InputError(f"{file}: {failure}", str(episode)) from None
    except InputError as failure:
        if failure.file and Path(failure.file).is_relative_to(episode.root):
            failure.file = episode.shown(Path(failure.file).relative_to(episode.root))
        raise InputError(str(failure), str(episode)) from None

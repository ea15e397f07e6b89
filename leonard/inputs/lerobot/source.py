"""An episode as a source: its pictures, and what its robot recorded."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.cache import cached_tracks
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.pictures import open_episode
from leonard.inputs.lerobot.readings import recordings, recordings_if_any
from leonard.inputs.lerobot.signals.closures import Recording
from leonard.inputs.lerobot.signals.cues import gripper_track, wide_open
from leonard.inputs.options import InputOptions
from leonard.inputs.overrides import name_tracks, set_clock
from leonard.inputs.pictured_nouns import with_asked_nouns
from leonard.inputs.source import Observation, Progress
from leonard_vision.errors import VisionError
from leonard_vision.tracks import Tracks

NO_PICTURE = 640, 480  # the size given to tracks that have no outlines


@dataclass(frozen=True)
class EpisodeSource:
    episode: Episode

    @property
    def name(self) -> str:
        return str(self.episode)

    def read(self, options: InputOptions, progress: Progress | None) -> Observation:
        episode = self.episode
        if options.movie:
            warn(f"an episode has its own movie, so {options.movie} is not used")
        with naming_the_episode(episode):
            if episode.flaw:
                raise InputError(episode.flaw)
            if episode.watched:
                tracks, felt = _watch(episode, options, progress), recordings_if_any(episode)
            else:
                tracks = Tracks(episode.fps, *NO_PICTURE, episode.frames, objects=())
                felt = recordings(episode)
        if episode.watched:
            tracks = name_tracks(tracks, options, Path(str(episode)))
        elif options.nouns:
            warn("no camera is used, so --nouns and --words have no pictures to go by")
        return Observation(set_clock(_with_signals(tracks, felt, episode), None, options.fps))


def _watch(episode: Episode, options: InputOptions, progress: Progress | None) -> Tracks:
    from leonard_vision.pipeline import track_movie

    movie, hints = open_episode(episode), options.settings.hints
    part = episode.camera, episode.index, episode.start, episode.frames, episode.fps
    tracks = cached_tracks(
        lambda: track_movie(movie, hints, progress), options.cache, hints, episode.files(), part
    )
    warn(*tracks.warnings)
    return with_asked_nouns(tracks, lambda: open_episode(episode), options, str(episode))


def _with_signals(tracks: Tracks, felt: list[Recording], episode: Episode) -> Tracks:
    if felt and tracks.frames != episode.frames:
        lengths = f"{episode.frames} rows for {tracks.frames} pictures"
        warn(f"the gripper's readings are not used: there are {lengths}")
        return tracks
    objects = {track.name: track for track in tracks.objects}
    agents = [track for track in tracks.objects if track.agent]
    # With a second agent or gripper, there is no telling whose outline goes with the readings.
    if len(agents) == len(felt) == 1:
        cues = {**agents[0].evidence, "open": wide_open(felt[0])}
        objects[agents[0].name] = replace(agents[0], evidence=cues)
    for track in (gripper_track(recording, episode.plan) for recording in felt):
        seen = objects.get(track.name, track)  # the settings may have marked it by this name
        objects[track.name] = replace(seen, evidence={**seen.evidence, **track.evidence})
    return replace(tracks, objects=tuple(objects.values()))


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

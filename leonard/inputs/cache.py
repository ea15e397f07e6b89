"""Keep what vision found in a movie, since that is nearly all of a run's time."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from leonard.common.errors import LeonardError, OutputError
from leonard.common.fields import parse_json
from leonard.common.output_files import Outputs
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn, warning_log
from leonard.inputs.fingerprints import (
    file_states,
    fingerprint,
    is_about_missing_model,
    model_state,
    package_digest,
)
from leonard.inputs.readers.tracks_json import read_tracks
from leonard.values.tracks_json import write_tracks
from leonard_vision.hints import Hints
from leonard_vision.tracks import Tracks


def cached_tracks(
    track: Callable[[], Tracks],
    folder: Path | None,
    hints: Hints,
    files: Iterable[Path],
    part: object = None,
) -> Tracks:
    """What `track` gives, or once gave, for this `part` of these files."""
    if folder is None:
        return track()
    places = [file.resolve() for file in files]
    vision = package_digest("leonard_vision"), hints, model_state(hints)
    path = folder / f"{fingerprint(vision, places, file_states(places), part)[:32]}.tracks.json"
    # A missing or damaged entry only costs the time to make it again.
    with suppress(LeonardError), warning_log() as warnings:
        tracks = read_tracks(parse_json(read_text(path), path))
        return replace(tracks, warnings=tuple(warnings))
    tracks = track()
    if any(map(is_about_missing_model, tracks.warnings)):
        return tracks
    try:
        with Outputs() as outputs:
            outputs.folder(folder)
            outputs.write(path, write_tracks(tracks, tracks.warnings))
    except OutputError as failure:
        warn(f"the tracks are not kept: {failure}")
    return tracks

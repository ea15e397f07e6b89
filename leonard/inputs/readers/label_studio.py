"""Label Studio's JSON and JSON-MIN exports of video rectangles.

A region is a sequence of key frames, counted from 1 at the project's own frame rate, with boxes in
percent of the frame. A box moves evenly to the next while it is `enabled`, and the last stays.
"""

import math
from pathlib import PureWindowsPath
from urllib.parse import unquote

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field
from leonard.common.limits import MAX_COORDINATE, MAX_INTERPOLATED
from leonard.common.warning_log import warn
from leonard.inputs.parsing.outlines import box_outline, rotated
from leonard.inputs.readers.annotations import Annotated, Annotations
from leonard.inputs.readers.clock import Clock
from leonard.inputs.readers.input_file import InputFile


def read_label_studio(source: InputFile) -> Annotations | None:
    document = source.document
    tasks = document.items() if isinstance(document.value, list) else [document]
    tasks = [task for task in tasks if '"sequence"' in source.text and _regions(task)]
    if not tasks:
        return None
    clock = source.required_clock("Label Studio's boxes")
    regions, *others = _regions(_task_of_movie(tasks, clock, document))
    if others:
        warn(f"{source.path}: the video has {1 + len(others)} annotations; the last one is read")
    annotations = Annotations(source.path, clock.frames, clock.size)
    outlines = len(regions) * clock.frames
    document.limit(outlines, MAX_INTERPOLATED, "outlines between key frames")
    for number, region in enumerate(regions, 1):
        labels = region.items_of("labels")
        track = annotations.track(str(number), labels[0].name() if labels else None)
        _fill_track(annotations, track, region, _ticks_of_frames(region, clock))
    return annotations


def _regions(task: Field) -> list[list[Field]]:
    """Those of each annotation, the last first; predictions count if nobody has annotated."""
    if not isinstance(task.value, dict):
        return []
    for key in ("annotations", "predictions"):
        groups = [
            _with_sequence(
                [(result.get("id"), result.get("value")) for result in item.items_of("result")]
            )
            for item in _dictionaries(task.get(key))
            if not item.value.get("was_cancelled")
        ]
        if any(groups):
            return [group for group in reversed(groups) if group]
    # JSON-MIN lists them under the name of the control.
    items = (item for key in task.value for item in _dictionaries(task.get(key)))
    flat = _with_sequence([(None, item) for item in items])
    return [flat] if flat else []


def _dictionaries(field: Field | None) -> list[Field]:
    items = field.items() if field and isinstance(field.value, list) else []
    return [item for item in items if isinstance(item.value, dict)]


def _with_sequence(results: list[tuple[Field | None, Field | None]]) -> list[Field]:
    """One for each region, given each result's id and value.

    An attribute of a region is a further result with the same id, if ids are exported, and with
    a copy of its sequence.
    """
    regions: dict[str, Field] = {}
    for identity, value in results:
        if value and (sequence := value.get("sequence")):
            key = repr((identity or sequence).value)
            if key not in regions or (value.get("labels") and not regions[key].get("labels")):
                regions[key] = value
    return list(regions.values())


def _task_of_movie(tasks: list[Field], clock: Clock, document: Field) -> Field:
    """An upload keeps its name, behind a prefix."""

    def shows_movie(task: Field) -> bool:
        data = (task.get("data") or task).mapping().values()
        names = (PureWindowsPath(unquote(text)).name for text in data if isinstance(text, str))
        return any(name == clock.name or name.endswith(f"-{clock.name}") for name in names)

    chosen = tasks if len(tasks) == 1 else list(filter(shows_movie, tasks))
    if len(chosen) != 1:
        cause = f"this file has {len(tasks)} tasks, of which {len(chosen)} are of {clock.name}"
        raise document.error(f"{cause}; export one task")
    return chosen[0]


def _ticks_of_frames(region: Field, clock: Clock) -> NDArray[np.float64]:
    """When each frame of the movie appears, and when the last ends, on Label Studio's clock.

    That clock ticks evenly from 0, 24 times a second unless told, whatever the movie's rate.
    """
    frames = np.arange(clock.frames + 1.0)
    last = max(region["sequence"].items(), key=lambda key: key["frame"].number(), default=region)
    for holder, *keys in (region, "framesCount", "duration"), (last, "frame", "time"):
        count, duration = map(holder.get, keys)
        if clock.fps and count and duration and min(count.number(), duration.number()) > 0:
            rate = count.number() / duration.number()
            if times := clock.times(clock.frames):
                return np.array([time * rate for time in (*times, times[-1] + 1 / clock.fps)])
            # The count is a whole number, and so may be off by one.
            same = abs(clock.fps / rate - 1) <= 1.01 / count.number()
            return frames if same else frames * rate / clock.fps
    return frames


def _fill_track(
    annotations: Annotations, track: Annotated, region: Field, ticks: NDArray[np.float64]
) -> None:
    def frame_of(key: Field) -> int:
        """The picture on show just after the key frame's tick, since times are rounded."""
        tick = max(key["frame"].whole() - 1, 0) + min(0.5, (ticks[1] - ticks[0]) / 2)
        if tick < ticks[-1]:
            return int(np.searchsorted(ticks, tick, "right")) - 1
        return math.floor(min(tick / max(ticks[-1], 1e-9) * (len(ticks) - 1), MAX_COORDINATE))

    def tick_of(frame: int) -> float:
        return float(ticks[frame] if frame < len(ticks) else frame * ticks[-1] / (len(ticks) - 1))

    listed = sorted(region["sequence"].items(), key=lambda key: key["frame"].whole())
    keys = {frame_of(key): key for key in listed}
    frames = list(keys)
    if frames and frames[-1] > annotations.frames:
        warn(f"{annotations.file}: some key frames lie beyond the end of the movie")
    for first, following in zip(frames, [*frames[1:], None], strict=False):
        key, start = keys[first], _box(keys[first], annotations)
        stop = annotations.frames if following is None else following
        change = np.zeros(5) if following is None else _box(keys[following], annotations) - start
        change[4] = (change[4] + 180) % 360 - 180
        enabled = key["enabled"].flag() if key.get("enabled") else True
        with annotations.omissions.of_flat_shapes():
            for frame in range(first, min(stop if enabled else first + 1, annotations.frames)):
                if frame == first or change.any():
                    share = (tick_of(frame) - tick_of(first)) / (tick_of(stop) - tick_of(first))
                    left, top, width, height, degrees = (start + change * share).tolist()
                    box = box_outline(left, top, width, height, key)
                    outline = rotated(box, degrees, about=box[0])
                annotations.add(track, frame, outline, key)


def _box(key: Field, annotations: Annotations) -> NDArray[np.float64]:
    """Left, top, width and height in pixels, and degrees clockwise about the top left corner."""
    assert annotations.size
    percents = np.array([key[name].number() for name in ("x", "y", "width", "height")])
    rotation = key["rotation"].number() if key.get("rotation") else 0.0
    return np.append(percents * np.tile(annotations.size, 2) / 100, rotation)

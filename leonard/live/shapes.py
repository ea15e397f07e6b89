"""The latest tracks of a stream of boxes or masks."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from leonard.common.arguments import argument
from leonard.common.errors import LeonardError
from leonard.inputs.arrays.tracks import tracks_from_boxes, tracks_from_masks
from leonard_vision.names import free_name, unnumbered
from leonard_vision.recent import Recent
from leonard_vision.tracks import Polygon, Track, Tracks

STEP = 1.0  # seconds between readings
LOOK_AHEAD = 2.0  # seconds; a thing that stops may only be pausing in the air
MOST_IDS = 64  # in one array of bytes; with more, it is a grey picture


class Shapes:
    def __init__(self, fps: float, names: Any, size: Any) -> None:
        self._fps, self._names, self._given_size = fps, names, size
        self._size = (1, 1)
        self._mask_size: tuple[int, int] | None = None
        self._frames: dict[int, dict[str, Polygon | None]] = {}
        self._objects: dict[str, Track] = {}
        """By id, or else by name. Each keeps the name that it first had."""
        self._read_to = 0

    def add(self, number: int, frame: Any) -> bool:
        """Whether a reading is due."""
        seen = self._parse(number, frame)
        self._size = max(self._size[0], seen.width), max(self._size[1], seen.height)
        self._frames[number] = {}
        for track in seen.objects:
            if (key := track.identity or track.name) not in self._objects:
                taken = {one.name for one in self._objects.values()}
                kind = unnumbered(track.name) if track.name in taken else track.name
                self._objects[key] = replace(track, name=free_name(kind, taken))
            self._frames[number][key] = track.polygons[0]
        return number + 1 >= self._read_to + (STEP + LOOK_AHEAD) * self._fps

    def read(self, first: int, end: int) -> Recent:
        """The tracks of the frames from `first` up to `end`. Earlier ones are forgotten."""
        self._frames = {number: seen for number, seen in self._frames.items() if number >= first}
        present = {key for seen in self._frames.values() for key in seen}
        self._objects = {key: one for key, one in self._objects.items() if key in present}
        frames = [self._frames.get(number, {}) for number in range(first, end)]
        objects = tuple(
            replace(one, polygons=[seen.get(key) for seen in frames])
            for key, one in self._objects.items()
        )
        self._read_to = max(end - round(LOOK_AHEAD * self._fps), first)
        return Recent(Tracks(self._fps, *self._size, end - first, objects), first, self._read_to)

    def _parse(self, number: int, frame: Any) -> Tracks:
        place = argument("frame", None, str(number))
        bytes_only = isinstance(frame, np.ndarray) and frame.ndim == 2 and frame.dtype == np.uint8
        if bytes_only and np.count_nonzero(np.bincount(frame.ravel())) > MOST_IDS:
            raise place.error("this looks like a grey picture, not ids; give it three channels")
        try:
            if not _are_masks(frame):
                return tracks_from_boxes([frame], self._fps, self._names, self._given_size)
            seen = tracks_from_masks([frame], self._fps, self._names)
        except LeonardError as failure:
            if str(failure.place).startswith("frame 0"):
                where = str(failure.place).replace("frame 0", str(number), 1)
                raise type(failure)(failure.cause, place.file, where) from None
            raise
        if seen.objects:
            self._mask_size = first = self._mask_size or (seen.width, seen.height)
            if first != (seen.width, seen.height):
                sizes = f"{seen.width}x{seen.height}, but the first is {first[0]}x{first[1]}"
                raise place.error(f"this mask is {sizes}")
        return seen


def _are_masks(frame: Any) -> bool:
    if hasattr(frame, "xyxy"):
        return getattr(frame, "mask", None) is not None
    if isinstance(frame, Mapping):
        return any(getattr(shape, "ndim", 1) > 1 for shape in frame.values())
    shape: tuple[int, ...] = getattr(frame, "shape", ())
    return len(shape) > 2 or (len(shape) == 2 and shape[1] != 4 and min(shape) > 4)

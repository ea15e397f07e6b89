"""Tracks from the boxes or masks of a detector and a tracker."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from leonard.common.arguments import (
    argument,
    array_of,
    columns_of,
    described,
    each_frame,
    frame_rate,
    within,
)
from leonard.common.fields import Field
from leonard.inputs.parsing.outlines import box_points, convex_outline
from leonard.inputs.parsing.regions import mask_outline, outlines_by_value
from leonard.inputs.parsing.sizes import read_side
from leonard.inputs.readers.annotations import Annotations
from leonard.inputs.readers.assembly import assemble
from leonard.inputs.readers.naming import name_objects
from leonard_vision.tracks import Polygon, Tracks

_CORNERS = ("x1", "y1", "x2", "y2")
_BOX = "a box of four numbers: left, top, right, bottom"
_MASK = "a mask of booleans or whole numbers with shape (height, width)"


class _Sighting(NamedTuple):
    frame: int
    identity: str | None
    label: str | None
    outline: Polygon | None
    place: Field


def tracks_from_boxes(boxes: Any, fps: float, names: Any, size: Any) -> Tracks:
    annotations = Annotations(Path("boxes"), fps=frame_rate(fps))
    if size is not None:
        given = argument("size", size)
        sides = array_of(given, "iuf", "(width, height)")
        if sides.shape != (2,):
            raise given.error(f"expected (width, height), found {described(sides)}")
        width, height = (read_side(within(given, side)) for side in sides)
        annotations.size = width, height
    if hasattr(boxes, "columns") or (isinstance(boxes, Mapping) and "frame" in boxes):
        return _assembled(_rows(boxes), annotations, names)
    return _assembled(_frames("boxes", boxes, _boxes, annotations), annotations, names)


def tracks_from_masks(masks: Any, fps: float, names: Any) -> Tracks:
    annotations = Annotations(Path("masks"), fps=frame_rate(fps))

    def read(frame: int, field: Field) -> Iterator[_Sighting]:
        return _masks(frame, field, annotations)

    return _assembled(_frames("masks", masks, read, annotations), annotations, names)


def _frames(
    name: str,
    frames: Any,
    read: Callable[[int, Field], Iterator[_Sighting]],
    annotations: Annotations,
) -> Iterator[_Sighting]:
    if hasattr(frames, "xyxy"):
        raise argument(name, frames).error("these are one frame's detections; give a list of them")
    for frame, field in enumerate(each_frame(name, frames)):
        annotations.extend_to(frame + 1)
        if field.value is not None:
            yield from read(frame, field)


def _boxes(frame: int, field: Field) -> Iterator[_Sighting]:
    if hasattr(field.value, "xyxy"):
        return _detections(frame, field, field.value.xyxy, _box)
    if isinstance(field.value, Mapping):
        return _by_key(frame, field, field.value, _box)
    wanted = "Detections, a dict of boxes, or an array with shape (objects, 4)"
    rows = array_of(field, "iuf", wanted)
    if rows.shape != (0,) and (rows.ndim != 2 or rows.shape[1] != 4):
        raise field.error(f"expected {wanted}, found {described(rows)}")
    return _by_key(frame, field, dict(enumerate(rows)), _box)


def _box(field: Field) -> Polygon | None:
    """None for a box of NaN, or of no area, as trackers give for what they have lost."""
    box = array_of(field, "iuf", _BOX).astype(np.float64)
    if box.shape != (4,):
        raise field.error(f"expected {_BOX}, found {described(box)}")
    left, top, right, bottom = box.tolist()
    if right < left or bottom < top:
        raise field.error(f"expected {_BOX}, found {left:g}, {top:g}, {right:g}, {bottom:g}")
    if np.isnan(box).all() or left == right or top == bottom:
        return None
    return convex_outline(box_points(left, top, right, bottom), field)


def _masks(frame: int, field: Field, annotations: Annotations) -> Iterator[_Sighting]:
    def sized(place: Field) -> Any:
        mask = array_of(place, "biu", _MASK)
        mask = mask[0] if mask.ndim == 3 and len(mask) == 1 else mask  # as SAM 2 gives them
        if mask.ndim != 2 or not mask.size:
            raise place.error(f"expected {_MASK}, found {described(mask)}")
        height, width = (read_side(within(place, side)) for side in mask.shape)
        annotations.size = first = annotations.size or (width, height)
        if (width, height) != first:
            raise place.error(
                f"this mask is {width}x{height}, but the first is {first[0]}x{first[1]}"
            )
        return mask

    def outline(place: Field) -> Polygon | None:
        return mask_outline(sized(place) > 0)

    if hasattr(field.value, "xyxy"):
        if field.value.mask is None and len(field.value.xyxy):
            raise field.error("these detections have no masks; use Tracks.from_boxes")
        return _detections(
            frame, field, () if field.value.mask is None else field.value.mask, outline
        )
    if isinstance(field.value, Mapping):
        return _by_key(frame, field, field.value, outline)
    if (stack := array_of(field, "biu", _MASK)).ndim > 2:
        if stack.shape[-1] in (3, 4) and len(stack) > 4:
            raise field.error(f"this looks like a colour image; expected {_MASK}")
        return _by_key(frame, field, dict(enumerate(stack)), outline)
    found = outlines_by_value(sized(field))
    return (_Sighting(frame, str(value), None, shape, field) for value, shape in found)


def _by_key(
    frame: int, field: Field, shapes: Mapping[Any, Any], read: Callable[[Field], Polygon | None]
) -> Iterator[_Sighting]:
    """A key is an object's name, or its id."""
    for key, shape in shapes.items():
        identity = within(field, key).identity()
        place = argument(str(field.file), shape, f"{field.place}, object {identity}")
        outline = None if shape is None else read(place)
        yield _Sighting(frame, identity, identity if isinstance(key, str) else None, outline, place)


def _detections(
    frame: int, field: Field, shapes: Iterable[Any], read: Callable[[Field], Polygon | None]
) -> Iterator[_Sighting]:
    """From supervision's `Detections`, or anything with its attributes."""
    ids = getattr(field.value, "tracker_id", None)
    labels = getattr(field.value, "data", {})
    labels = labels.get("class_name") if isinstance(labels, Mapping) else None
    for index, shape in enumerate(shapes):
        if ids is None and labels is None:
            raise field.error("these detections have no tracker_id; pass them through a tracker")
        identity = None if ids is None else within(field, ids[index]).identity()
        label = None if labels is None else within(field, labels[index]).name()
        place = argument(str(field.file), shape, f"{field.place}, detection {index}")
        yield _Sighting(frame, identity, label, read(place), place)


def _rows(table: Any) -> Iterator[_Sighting]:
    columns = columns_of("boxes", table)
    missing = [heading for heading in ("frame", *_CORNERS) if heading not in columns]
    if missing or not columns.keys() & {"id", "name"}:
        needed = "it needs frame, x1, y1, x2, y2, and id or name"
        raise argument("boxes", table).error(
            f"there is no column {[*missing, 'id'][0]!r}; {needed}"
        )
    for row in range(len(columns["frame"])):
        cells = {key: argument("boxes", columns[key][row], f"row {row}, {key}") for key in columns}
        corners = [np.nan if cells[key].value is None else cells[key].number() for key in _CORNERS]
        place = argument("boxes", corners, f"row {row}")
        identity = cells["id"].identity() if "id" in cells else None
        label = cells["name"].name() if "name" in cells else None
        yield _Sighting(cells["frame"].whole(), identity, label, _box(place), place)


def _assembled(sightings: Iterable[_Sighting], annotations: Annotations, names: Any) -> Tracks:
    """A detector may waver about what a tracked object is, so it gets its commonest label."""
    given = _names(names)
    labels: dict[str, Counter[str]] = defaultdict(Counter)
    for frame, identity, label, outline, place in sightings:
        if identity is not None and re.fullmatch(r"-\d+", identity):
            # A tracker's mark for what it does not follow yet.
            annotations.extend_to(frame + 1)
            continue
        if identity is not None and label is not None:
            labels[identity][label] += 1
        track = annotations.track(identity, label if identity is None else None)
        annotations.add(track, frame, outline, place)
    if not annotations.frames:
        raise Field(None, annotations.file).error("there are no frames")
    for track in annotations.objects.values():
        if track.identity is not None:
            commonest = (label for label, _ in labels[track.identity].most_common(1))
            track.label = given.get(track.identity) or next(commonest, None)
    tracks, candidates = assemble(annotations, None)
    named = name_objects(candidates, (), (), annotations.file)
    objects = tuple(
        replace(track, name=new.name, agent=new.agent, identity=known.identity)
        for track, new, known in zip(tracks.objects, named, candidates, strict=True)
    )
    return replace(tracks, objects=objects)


def _names(names: Any) -> dict[str, str]:
    """The name for each id."""
    if isinstance(names, Sequence | np.ndarray) and not isinstance(names, str):
        names = dict(enumerate(names))
    if names is not None and not isinstance(names, Mapping):
        raise argument("names", names).error(f"expected a list or a dict, found {described(names)}")
    return {
        argument("names", key).identity(): argument("names", name, str(key)).name()
        for key, name in (names or {}).items()
    }

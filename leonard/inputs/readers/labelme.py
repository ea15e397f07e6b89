"""LabelMe: one JSON file for each frame. An object is a label and, optionally, a group id."""

import base64
import math
from collections.abc import Iterable
from pathlib import Path

import numpy as np

from leonard.common.fields import Field, parse_json
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn
from leonard.inputs.parsing import outlines
from leonard.inputs.parsing.folders import list_folder
from leonard.inputs.parsing.number_pairs import read_pairs
from leonard.inputs.parsing.regions import mask_outline
from leonard.inputs.parsing.sizes import read_side
from leonard.inputs.readers.annotations import Annotations
from leonard.inputs.readers.input_file import InputFile
from leonard_vision.tracks import Polygon

_NOT_OBJECTS = ("__ignore__", "_background_")
_WITHOUT_AREA = ("point", "points", "line", "linestrip")


def read_labelme_file(source: InputFile) -> Annotations | None:
    return _read_frames(source.path, [source.document])


def read_labelme_folder(source: InputFile) -> Annotations | None:
    files = list_folder(source.path, {".json"})
    return _read_frames(source.path, (parse_json(read_text(file), file) for file in files))


def _read_frames(source: Path, documents: Iterable[Field]) -> Annotations | None:
    """Files of other kinds, such as a data set's own notes, are passed over."""
    annotations = Annotations(source)
    for document in documents:
        if not isinstance(document.value, dict) or "shapes" not in document.value:
            continue
        frame = len(annotations.frame_names)
        annotations.frame_names.append(document.file.stem)
        annotations.extend_to(frame + 1)
        if not annotations.size and document.get("imageWidth"):
            annotations.size = read_side(document["imageWidth"]), read_side(document["imageHeight"])
        for shape in document["shapes"].items():
            with annotations.omissions.of_flat_shapes():
                _add_shape(annotations, shape, frame)
    return annotations if annotations.frames else None


def _add_shape(annotations: Annotations, shape: Field, frame: int) -> None:
    label = shape["label"].name()
    kind = shape["shape_type"].text() if shape.get("shape_type") else "polygon"
    if kind in _WITHOUT_AREA:
        warn(f"{annotations.file}: shapes of type {kind} have no area, and are left out")
    elif label not in _NOT_OBJECTS:
        group = shape.get("group_id")
        track = annotations.track(group.identity() if group else None, label)
        annotations.add(track, frame, _outline(shape, kind), shape)


def _outline(shape: Field, kind: str) -> Polygon | None:
    field = shape["points"]
    if kind not in ("rectangle", "circle", "mask") or len(field.sequence()) > 2:
        return outlines.convex_outline(read_pairs(field), field)
    x0, y0, x1, y1 = (value.number() for point in field.items(2) for value in point.items(2))
    if kind == "circle":
        radius = math.hypot(x1 - x0, y1 - y0)
        return outlines.convex_outline(outlines.ellipse_points(x0, y0, radius, radius), field)
    box = outlines.convex_outline(outlines.box_points(x0, y0, x1, y1), field)
    return box if kind == "rectangle" else _mask_outline(shape["mask"], int(x0), int(y0))


def _mask_outline(field: Field, left: int, top: int) -> Polygon | None:
    from leonard.inputs.parsing.mask_images import open_image

    try:
        png = base64.b64decode(field.text())
    except ValueError:
        raise field.expected("a PNG image in base64") from None
    outline = mask_outline(np.asarray(open_image(png, field).convert("L")) > 0)
    return None if outline is None else outline + np.array([left, top])

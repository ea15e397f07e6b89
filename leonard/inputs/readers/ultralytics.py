"""The `labels` folder that Ultralytics YOLO writes with `save_txt`: a text file for each frame.

A line is a class, a shape in shares of the frame, perhaps a confidence, and last the track's id.
A movie's files are named `clip_1.txt` onwards, and a frame in which nothing was seen has none.
"""

import re
from collections import Counter
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_COORDINATE
from leonard.common.text_files import read_text
from leonard.inputs.parsing.folders import CLASS_LISTS, list_folder
from leonard.inputs.parsing.outlines import box_points
from leonard.inputs.readers.annotations import Annotations
from leonard.inputs.readers.detections import Detection, add_detections, name_classes
from leonard.inputs.readers.input_file import InputFile
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

_Line = tuple[Field, list[float]]

_BOX_VALUES = 4
_POSE_VALUES = frozenset(_BOX_VALUES + joints * each for joints in (17, 21) for each in (2, 3))
"""A box and then the joints of a body or of a hand, with or without their visibility."""
_LINE = re.compile(r"^[ \t]*[0-9]+(?:[ \t]+-?[01](?:\.[0-9]*)?(?:e-[0-9]+)?){4}(?!\S)", re.M)
_FRAME_OF_MOVIE = re.compile(r"(.*)_(0|[1-9][0-9]{0,8})")


def read_ultralytics(source: InputFile) -> Annotations | None:
    """The folder may also be that of the whole run, which holds `labels`."""
    folder = source.path / "labels" if (source.path / "labels").is_dir() else source.path
    files = [file for file in list_folder(folder, {".txt"}) if file.name not in CLASS_LISTS]
    if list_folder(source.path, IMAGE_SUFFIXES) or not _are_labels(files):
        return None
    size = source.required_clock("Ultralytics YOLO labels").size
    annotations = Annotations(source.path, size=size)
    frames = _frame_numbers(files, annotations)
    lines = [(frame, line) for frame, file in frames for line in _read_lines(file)]
    tracked = _has_ids([values for _, (_, values) in lines])
    lengths = {len(values) for _, (_, values) in lines}
    lists = [folder / name for name in CLASS_LISTS if (folder / name).is_file()]
    names = name_classes(lists[0], {line[1][0] for _, line in lines}, 0) if lists else {}

    detections = []
    for frame, (place, (kind, *values)) in lines:
        shape, score, identity = _split(values, tracked, alike=max(lengths) - min(lengths) <= 1)
        label = names.get(kind, None if tracked else f"class_{kind:g}")
        detections.append(Detection(place, frame, identity, label, _points(shape) * size, score))
    add_detections(annotations, detections, first_frame=0)
    if annotations.frame_names:
        annotations.step = 1
    return annotations


def _are_labels(files: list[Path]) -> bool:
    texts = (text for text in map(read_text, files) if text.strip())
    return bool(_LINE.search(next(texts, "")[:1000]))


def _frame_numbers(files: list[Path], annotations: Annotations) -> list[tuple[int, Path]]:
    """Files that are named after images, and not after a movie, are placed by those names."""
    named = [match for file in files if (match := _FRAME_OF_MOVIE.fullmatch(file.stem))]
    if len(named) < len(files):
        annotations.frame_names = [file.stem for file in files]
        annotations.extend_to(len(files))
        return list(enumerate(files))
    if len(movies := {match[1] for match in named}) > 1:
        cause = f"these are the labels of {len(movies)} movies; keep one in each folder"
        raise InputError(cause, annotations.file)
    numbers = [int(match[2]) for match in named]
    first = int(0 not in numbers)
    return [(number - first, file) for number, file in zip(numbers, files, strict=True)]


def _read_lines(file: Path) -> list[_Line]:
    lines = []
    for number, line in enumerate(read_text(file).split("\n"), 1):
        place, words = Field(None, file, str(number)), line.partition("#")[0].split()
        if words:
            values = [place.holding(word).parsed().number() for word in words]
            place.limit(max(map(abs, values)), MAX_COORDINATE, "pixels from the origin")
            lines.append((place, values))
    return lines


def _has_ids(lines: list[list[float]]) -> bool:
    """Nothing else is a whole number above 1; a 1 may also be an edge or a confidence."""
    endings = Counter(min(line[-1], 2) for line in lines if len(line) > 5 and _is_id(line[-1]))
    return endings[2] > 0 or endings[1] > len(lines) / 2


def _is_id(value: float) -> bool:
    return value >= 1 and value.is_integer()


def _split(
    values: list[float], tracked: bool, alike: bool
) -> tuple[list[float], float | None, str | None]:
    """The shape, the confidence and the id. Polygons differ in length, but poses are `alike`."""
    identity = None
    if tracked and len(values) > _BOX_VALUES and _is_id(values[-1]):
        values, identity = values[:-1], str(int(values[-1]))
    if alike and {len(values), len(values) - 1} & _POSE_VALUES:
        return values[:_BOX_VALUES], None, identity
    if len(values) % 2:
        return values[:-1], values[-1], identity
    return values, None, identity


def _points(shape: list[float]) -> NDArray[np.float64]:
    if len(shape) != _BOX_VALUES:
        return np.reshape(np.array(shape, np.float64), (-1, 2))
    x, y, width, height = shape
    return box_points(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

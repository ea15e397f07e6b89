"""The `labels` folder that Ultralytics YOLO writes with `save_txt`: a text file for each frame.

A line is a class, a shape in shares of the frame, perhaps a confidence, and last the track's id.
A movie's files are named `clip_1.txt` onwards, and a frame in which nothing was seen has none.
"""

import re
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
import shapely
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_COORDINATE
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn
from leonard.inputs.parsing.folders import CLASS_LISTS, list_folder
from leonard.inputs.parsing.outlines import box_points
from leonard.inputs.readers.annotations import Annotations
from leonard.inputs.readers.detections import Detection, add_detections, name_classes
from leonard.inputs.readers.input_file import InputFile
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

_Line = tuple[Field, list[float]]

_BOX_VALUES = 4
_POSE_VALUES = frozenset(_BOX_VALUES + joints * each for joints in (17, 21) for each in (2, 3))
"""A box and then the usual joints of a body or of a hand, with or without their visibility."""
_ROUNDING = 1e-3  # of the frame
_LINE = re.compile(r"^[ \t]*[0-9]+(?:[ \t]+-?[01](?:\.[0-9]*)?(?:e-[0-9]+)?){4}(?!\S)", re.M)
_FRAME_OF_MOVIE = re.compile(r"(.*)_(0|[1-9][0-9]{0,8})")


def read_ultralytics(source: InputFile) -> Annotations | None:
    """The folder may also be that of the whole run, which holds `labels`."""
    folder = source.path / "labels" if (source.path / "labels").is_dir() else source.path
    files = [file for file in list_folder(folder, {".txt"}) if file.name not in CLASS_LISTS]
    if list_folder(source.path, IMAGE_SUFFIXES) or not _are_labels(files):
        return None
    clock = source.required_clock("Ultralytics YOLO labels")
    size = clock.size
    annotations = Annotations(source.path, size=size)
    frames = _frame_numbers(files, annotations, clock.frames)
    lines = [(frame, line) for frame, file in frames for line in _read_lines(file)]
    tracked = _has_ids([values for _, (_, values) in lines])
    poses = _are_poses([values for _, (_, values) in lines], tracked)
    lists = [folder / name for name in CLASS_LISTS if (folder / name).is_file()]
    names = name_classes(lists[0], {line[1][0] for _, line in lines}, 0) if lists else {}

    detections = []
    for frame, (place, (kind, *values)) in lines:
        shape, score, identity = _split(values, tracked, poses)
        label = names.get(kind, None if tracked else f"class_{kind:g}")
        detections.append(Detection(place, frame, identity, label, _points(shape) * size, score))
    add_detections(annotations, detections, first_frame=0)
    if annotations.frame_names:
        annotations.step = 1
    return annotations


def _are_labels(files: list[Path]) -> bool:
    texts = (text for text in map(read_text, files) if text.strip())
    return bool(_LINE.search(next(texts, "")[:1000]))


def _frame_numbers(
    files: list[Path], annotations: Annotations, length: int
) -> list[tuple[int, Path]]:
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
    stride = _stride(max(numbers) + 1 - first, length, annotations.file)
    # Of each run of `stride` frames, Ultralytics looks at the last.
    frames = ((number + 1 - first) * stride - 1 for number in numbers)
    return list(zip(frames, files, strict=True))


def _stride(labelled: int, length: int, folder: Path) -> int:
    """With `vid_stride`, the files count the frames that were looked at, and nothing records it."""
    stride = length // labelled
    if not 2 <= stride <= labelled:
        return 1
    ending = f"{folder}: the labels end at frame {labelled} of the movie's {length}"
    if length // stride == labelled:
        warn(f"{ending}, so vid_stride={stride} is assumed")
        return stride
    warn(f"{ending}; if they were made with vid_stride, their times are too early")
    return 1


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


def _are_poses(lines: list[list[float]], tracked: bool) -> bool:
    """A pose is a box and any number of joints, which as numbers may look like a polygon.

    But poses are all of one length. Read as a polygon, a pose crosses itself, or else its second
    corner, which is the box's size, stays behind when the first moves.
    """
    objects = defaultdict(list)
    for kind, *values in lines:
        identified = tracked and len(values) > _BOX_VALUES and _is_id(values[-1])
        objects[kind, values.pop() if identified else None].append(values)
    lengths = {len(values) for rows in objects.values() for values in rows}
    if not lengths or max(lengths) - min(lengths) > 1 or min(lengths) <= _BOX_VALUES + 1:
        return False
    if {min(lengths), min(lengths) - 1} & _POSE_VALUES:
        return True
    count = min(lengths) // 2
    tracks = [
        np.reshape([row[: 2 * count] for row in rows], (-1, count, 2)) for rows in objects.values()
    ]
    corners = np.concatenate(tracks)
    if count == 4 and np.allclose(corners[:, ::2].sum(1), corners[:, 1::2].sum(1), 0, _ROUNDING):
        return False  # oriented boxes
    if np.mean(shapely.is_valid(shapely.polygons(corners))) < 0.5:
        return True
    in_frame = sum(track[:, 1].var(axis=0).sum() for track in tracks)
    from_first = sum((track[:, 1] - track[:, 0]).var(axis=0).sum() for track in tracks)
    return bool(in_frame + _ROUNDING**2 < from_first / 4)


def _split(
    values: list[float], tracked: bool, pose: bool
) -> tuple[list[float], float | None, str | None]:
    """The shape, the confidence and the id."""
    identity = None
    if tracked and len(values) > _BOX_VALUES and _is_id(values[-1]):
        values, identity = values[:-1], str(int(values[-1]))
    if pose:
        return values[:_BOX_VALUES], None, identity
    if len(values) % 2:
        return values[:-1], values[-1], identity
    return values, None, identity


def _points(shape: list[float]) -> NDArray[np.float64]:
    if len(shape) != _BOX_VALUES:
        return np.reshape(np.array(shape, np.float64), (-1, 2))
    x, y, width, height = shape
    return box_points(x - width / 2, y - height / 2, x + width / 2, y + height / 2)

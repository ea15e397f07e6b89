"""Tables with a box on each row: MOTChallenge text, and any table whose headings say what it holds.

MOT has no header: `frame, id, left, top, width, height, confidence, class, ...`, with frames and
pixels counted from 1. `labels.txt` beside a table names its classes, as CVAT writes it, and
`seqinfo.ini` beside it or one folder up gives the size, length and frame rate.
"""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_COORDINATE
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn
from leonard.inputs.parsing.folders import mot_companions
from leonard.inputs.parsing.headings import find_columns, unused_headings
from leonard.inputs.parsing.outlines import box_points
from leonard.inputs.parsing.sizes import read_side
from leonard.inputs.parsing.tables import Table, find_table
from leonard.inputs.readers.annotations import Annotations
from leonard.inputs.readers.detections import Detection, add_detections, name_classes
from leonard.inputs.readers.input_file import InputFile

_Rows = list[tuple[int, list[str]]]

_MOT_COLUMNS = ("frame", "id", "left", "top", "width", "height", "confidence", "class")
_MOT_REQUIRED = 6
_FEWEST_KNOWN_HEADINGS = 3
_MOST_COLUMNS = 200
_CORNERS = ("left", "top", "right", "bottom")
_CENTRE = ("centre x", "centre y", "width", "height")
_BOX_STYLES = (_CORNERS, _CENTRE, _MOT_COLUMNS[2:6], ("x", "y", "width", "height"))
_NUMBER = re.compile(r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_NO_VALUE = frozenset({"", "nan", "none", "null", "na", "n/a", "<na>"})
_LARGEST_SHARE = 1.5
"""Boxes that all lie within this of the origin are measured in shares of the frame."""


def read_box_table(source: InputFile) -> Annotations | None:
    table = find_table(source.text, source.path, lambda row: _is_mot(row) or _is_header(row))
    if table is None:
        return None
    rows, columns = _mot_columns(table) if _is_mot(table.rows[0][1]) else _headed_columns(table)
    style = next(style for style in _BOX_STYLES if set(style) <= columns.keys())
    as_mot = style not in (_CORNERS, _CENTRE)
    labels_file, *sequence_files = mot_companions(table.file)
    annotations = Annotations(table.file)
    for sequence_file in [path for path in sequence_files if path.is_file()][:1]:
        _read_sequence_info(sequence_file, annotations)

    # A script that logs every frame leaves the box blank where it saw nothing.
    rows = [row for row in rows if any(_cell(row[1], columns[name]) for name in style)]
    if not rows:
        raise InputError("the table has headings, but no boxes", table.file)
    wanted = ("frame", *style, *_filled(rows, columns, "confidence", "frame width", "frame height"))
    numbers = table.numbers(rows, {name: columns[name] for name in wanted})
    values = dict(zip(wanted, np.reshape(numbers, (len(rows), -1)).T, strict=True))
    places = [Field(None, table.file, str(line)) for line, _ in rows]
    if "frame width" in values and "frame height" in values:
        width, height = (float(values[f"frame {side}"][0]) for side in ("width", "height"))
        annotations.size = read_side(places[0].holding(width)), read_side(places[0].holding(height))
    boxes = _boxes(np.column_stack([values[name] for name in style]), style, annotations, source)

    scores = values["confidence"].tolist() if "confidence" in values else [None] * len(rows)
    # In ground truth, the confidence is a flag, and 0 means "leave this out".
    flagged = set(scores) == {0, 1}
    labels = _labels(rows, columns, places, labels_file, first_class=int(as_mot))
    detections = []
    for (_, row), place, frame, label, box, score in zip(
        rows, places, values["frame"].tolist(), labels, boxes.tolist(), scores, strict=True
    ):
        if not flagged or score:
            whole = Field(frame, table.file, f"{place.place}, frame").whole()
            identity = _identity(place.holding(_cell(row, columns.get("id"))))
            if identity and not identity.isdecimal():
                label = label or identity
            elif identity is None and as_mot and "id" in columns:
                label = None  # MOT's own way of saying that nothing was tracked
            detections.append(Detection(place, whole, identity, label, box_points(*box), score))
    add_detections(annotations, detections, first_frame=int(0 not in values["frame"]))
    return annotations


def _is_mot(row: list[str]) -> bool:
    numbers = [_is_number(cell) for cell in row[:_MOT_REQUIRED]]
    return len(row) >= _MOT_REQUIRED and (all(numbers[:2]) or all(numbers[2:]))


def _is_header(row: list[str]) -> bool:
    """One with a column missing counts, so that the error can name it. A title must not."""
    known = find_columns(row[:_MOST_COLUMNS]).keys()
    enough = len(known) >= _FEWEST_KNOWN_HEADINGS or {"frame", "id"} <= known
    sides = known & {name for style in _BOX_STYLES for name in style}
    return enough and (len(sides) >= 2 or set(find_columns(row[:2])) == {"frame", "id"})


def _is_number(text: str) -> bool:
    return bool(_NUMBER.fullmatch(text))


def _cell(row: list[str], column: int | None) -> str:
    text = row[column] if column is not None and column < len(row) else ""
    return "" if text.casefold() in _NO_VALUE else text


def _filled(rows: _Rows, columns: dict[str, int], *names: str) -> list[str]:
    """Those of these optional columns that have a value in every row."""
    return [name for name in names if all(_cell(row, columns.get(name)) for _, row in rows)]


def _mot_columns(table: Table) -> tuple[_Rows, dict[str, int]]:
    line, first = table.rows[0]
    if table.delimiter == " " and all(re.fullmatch(r"0\.[0-9]+", cell) for cell in first[1:5]):
        cause = "these are YOLO's labels for one frame; give the folder that holds all frames"
        raise InputError(cause, table.file, line)
    for line, row in table.above:
        if sum(map(bool, row)) >= _MOT_REQUIRED:
            warn(
                f"{table.file}:{line}: these headings are not understood, so the columns are taken "
                f"in MOT's order: {', '.join(_MOT_COLUMNS)}; rename them if that is wrong"
            )
    return table.rows, {name: column for column, name in enumerate(_MOT_COLUMNS)}


def _headed_columns(table: Table) -> tuple[_Rows, dict[str, int]]:
    (line, first), *rows = table.rows
    header = first[1:] if first[0] == "#" else first  # as NumPy writes it, between spaces
    columns, place = find_columns(header), Field(None, table.file, str(line))
    unused = ", ".join(map(repr, unused_headings(header, columns)))
    hint = f"; not understood: {unused}" if unused else ""
    if not any(set(style) <= columns.keys() for style in _BOX_STYLES):
        styles = "x1,y1,x2,y2 or cx,cy,w,h or left,top,width,height"
        raise place.error(f"the header has no columns for a box, such as {styles}{hint}")
    if "frame" not in columns:
        raise place.error(f"the header has no column 'frame'{hint}")
    if not columns.keys() & {"id", "name", "class"}:
        raise place.error(f"the header has no column 'id' or 'name'{hint}")
    if unused:
        warn(str(place.error(f"the columns with these headings are not used: {unused}")))
    return [(line, row) for line, row in rows if row != first], columns


def _boxes(
    values: NDArray[np.float64], style: tuple[str, ...], annotations: Annotations, source: InputFile
) -> NDArray[np.float64]:
    """Left, top, right and bottom, in pixels. A box that is inside out is made flat."""
    values = values.clip(-2 * MAX_COORDINATE, 2 * MAX_COORDINATE)  # refused later, with its line
    relative = np.abs(values).max() <= _LARGEST_SHARE and (values % 1).any()
    if relative:
        annotations.size = annotations.size or source.required_clock("these boxes").size
        if "x" in style:
            warn(f"{source.path}: x and y are taken as the top left corner; call centres cx and cy")
        values = values * np.tile(annotations.size, 2)
    first, second = values[:, :2], values[:, 2:]
    if style == _CENTRE:
        first = first - second / 2
    elif style != _CORNERS and not relative:
        first = first - 1
    return np.hstack((first, np.maximum(first, second if style == _CORNERS else first + second)))


def _identity(cell: Field) -> str | None:
    """None for a detection that is in no track."""
    if not _is_number(cell.value):
        return cell.name() if cell.value else None
    number = cell.holding(float(cell.value.replace(",", ".")))
    return None if number.value < 0 else number.identity()


def _labels(
    rows: _Rows, columns: dict[str, int], places: list[Field], file: Path, first_class: int
) -> list[str | None]:
    """A word stands for itself, and a number for a line of the file of labels."""
    cells = [_cell(row, columns.get("name")) or _cell(row, columns.get("class")) for _, row in rows]
    numbers = {cell: float(cell.replace(",", ".")) for cell in set(cells) if _is_number(cell)}
    names = name_classes(file, set(numbers.values()), first_class)
    labels: dict[str, str | None] = {"": None}
    for cell, place in zip(cells, places, strict=True):
        if cell in numbers:
            labels[cell] = names.get(numbers[cell], None if "id" in columns else f"class_{cell}")
        elif cell not in labels:
            labels[cell] = place.holding(cell).name()
    return [labels[cell] for cell in cells]


def _read_sequence_info(file: Path, annotations: Annotations) -> None:
    entries = re.findall(r"^[ \t]*(\w+)[ \t]*=([^#;\n]*)", read_text(file), re.MULTILINE)
    info = {key.lower(): Field(value.strip(" \t\"'"), file, key) for key, value in entries}
    if "imwidth" in info and "imheight" in info:
        annotations.size = read_side(info["imwidth"].parsed()), read_side(info["imheight"].parsed())
    if "framerate" in info:
        annotations.fps = info["framerate"].parsed().frame_rate()
    if "seqlength" in info:
        annotations.extend_to(info["seqlength"].parsed().whole())

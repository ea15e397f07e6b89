"""MOTChallenge text: `frame, id, left, top, width, height, confidence, class, ...` on each line.

Frames and pixels count from 1. `labels.txt` beside the file names the classes, as CVAT writes it,
and `seqinfo.ini` beside it or one folder up gives the size, length and frame rate.
"""

import re
from pathlib import Path

from leonard.errors import InputError
from leonard.formats.parsing.fields import Field
from leonard.formats.parsing.folders import mot_companions
from leonard.formats.parsing.outlines import box_outline
from leonard.formats.parsing.sizes import read_side
from leonard.formats.parsing.tables import Table, find_table
from leonard.formats.readers.annotations import Annotations
from leonard.text_files import read_text

_COLUMNS = ("frame", "id", "left", "top", "width", "height", "confidence", "class")
_BOX_COLUMNS = 6
_NUMBER = re.compile(r"-?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?")
_HEADINGS = {
    "frame": "frame(id|index|number)?",
    "id": "(track|object|target)?id",
    "left": "(bb|bbox)?(left|x|x1|xmin)",
    "top": "(bb|bbox)?(top|y|y1|ymin)",
    "width": "(bb|bbox)?(width|w)",
    "height": "(bb|bbox)?(height|h)",
    "confidence": "conf(idence)?|score",
    "class": "class(id)?",
}


def find_mot_table(text: str, file: Path) -> Table | None:
    def begins(row: list[str]) -> bool:
        return len(row) >= _BOX_COLUMNS and (
            all(map(_NUMBER.fullmatch, row[:2])) or {"frame", "id"} <= _named_columns(row).keys()
        )

    return find_table(text, file, begins)


def read_mot(table: Table) -> Annotations:
    file = table.file
    labels_file, *sequence_files = mot_companions(file)
    labels = _read_labels(labels_file)
    annotations = Annotations(file)
    for sequence_file in [path for path in sequence_files if path.is_file()][:1]:
        _read_sequence_info(sequence_file, annotations)

    lines, values = _read_columns(table, classes=bool(labels))
    # In ground truth, the confidence is a flag, and 0 means "leave this out".
    flagged = set(values.get("confidence", ())) == {0, 1}
    first_frame = 0 if 0 in values["frame"] else 1
    label_of: dict[int, str | None] = {}

    for index, line in enumerate(lines):
        row = {name: column[index] for name, column in values.items()}
        if flagged and not row["confidence"]:
            continue
        place = Field(None, file, str(line))
        if row["id"] < 0:
            raise place.error(
                "the id is negative: these are detections, which must be tracked first"
            )
        frame, identity = (
            Field(row[name], file, f"{line}, {name}").whole() for name in _COLUMNS[:2]
        )
        label = label_of.setdefault(identity, labels.get(row.get("class", -1)))
        track = annotations.track(str(identity), label)
        if frame - first_frame in track.outlines:
            raise InputError(f"id {identity} is in frame {frame} twice", file, line)
        box = box_outline(row["left"] - 1, row["top"] - 1, row["width"], row["height"], place)
        annotations.add(track, frame - first_frame, box, place)
    return annotations


def _named_columns(row: list[str]) -> dict[str, int]:
    """The format has no header, but a file that has been through a spreadsheet may."""
    return {
        name: column
        for column, heading in enumerate(row)
        for name, pattern in _HEADINGS.items()
        if re.fullmatch(pattern, re.sub(r"[\W_]", "", heading.lower()))
    }


def _read_columns(table: Table, classes: bool) -> tuple[list[int], dict[str, list[float]]]:
    """Each row's line number, and the values by column."""
    rows = table.rows
    if columns := _named_columns(rows[0][1]):
        for name in _COLUMNS[:_BOX_COLUMNS]:
            if name not in columns:
                raise InputError(f"the header has no column {name!r}", table.file, rows[0][0])
        rows = rows[1:]
    else:
        columns = {
            name: n
            for n, name in enumerate(_COLUMNS)
            if n < _BOX_COLUMNS or all(any(row[n : n + 1]) for _, row in rows)
        }
    if not classes:
        columns.pop("class", None)
    numbers = table.numbers(rows, columns)
    values = {name: numbers[index :: len(columns)] for index, name in enumerate(columns)}
    return [line for line, _ in rows], values


def _read_labels(file: Path) -> dict[float, str]:
    lines = read_text(file).split("\n") if file.is_file() else []
    names = [Field(line.strip(), file, str(n)) for n, line in enumerate(lines, 1) if line.strip()]
    return {number: name.name() for number, name in enumerate(names, 1)}


def _read_sequence_info(file: Path, annotations: Annotations) -> None:
    entries = re.findall(r"^[ \t]*(\w+)[ \t]*=([^#;\n]*)", read_text(file), re.MULTILINE)
    info = {key.lower(): Field(value.strip(" \t\"'"), file, key) for key, value in entries}
    if "imwidth" in info and "imheight" in info:
        annotations.size = read_side(info["imwidth"].parsed()), read_side(info["imheight"].parsed())
    if "framerate" in info:
        annotations.fps = info["framerate"].parsed().frame_rate()
    if "seqlength" in info:
        annotations.extend_to(info["seqlength"].parsed().whole())

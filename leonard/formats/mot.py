"""MOTChallenge text: `frame, id, left, top, width, height, confidence, class, ...` on each line.

Frames and pixels count from 1. `labels.txt` beside the file names the classes, as CVAT writes it,
and `seqinfo.ini` beside it or one folder up gives the size, length and frame rate.
"""

import re
from pathlib import Path

from leonard.errors import InputError
from leonard.formats.annotations import Annotations
from leonard.formats.fields import Field
from leonard.formats.outlines import box_outline
from leonard.formats.tables import Table, find_table
from leonard.formats.tracks_json import read_side
from leonard.text_files import read_text

_COLUMNS = ("frame", "id", "left", "top", "width", "height", "confidence", "class")
_BOX_COLUMNS = 6
_NUMBER = re.compile(r"[-+]?[\d.,]+(?:e[-+]?\d+)?|nan|-?inf", re.IGNORECASE)
_HEADINGS = {"x": "left", "y": "top", "w": "width", "h": "height", "conf": "confidence"}


def companion_files(file: Path) -> list[Path]:
    """The files that are read along with a MOT file, whether or not they exist."""
    folder = file.absolute().parent
    return [folder / "labels.txt", folder / "seqinfo.ini", folder.parent / "seqinfo.ini"]


def find_mot_table(text: str, file: Path) -> Table | None:
    def begins(row: list[str]) -> bool:
        box = row[:_BOX_COLUMNS]
        numeric = len(box) == _BOX_COLUMNS and all(map(_NUMBER.fullmatch, box))
        # A line split at the wrong delimiter leaves the right one at the end of its cells.
        return (numeric and not box[0].endswith(",")) or _named_columns(row) is not None

    return find_table(text, file, begins)


def read_mot(table: Table) -> Annotations:
    file = table.file
    labels_file, *sequence_files = companion_files(file)
    labels = _read_labels(labels_file)
    annotations = Annotations(file)
    for sequence_file in [path for path in sequence_files if path.is_file()][:1]:
        _read_sequence_info(sequence_file, annotations)

    named = _named_columns(table.rows[0][1])
    rows = table.rows[1:] if named else table.rows
    filled = min((len(row) - (not row[-1]) for _, row in rows), default=0)
    columns = named or {name: n for n, name in enumerate(_COLUMNS[: max(filled, _BOX_COLUMNS)])}
    if not labels:
        columns.pop("class", None)
    numbers = table.numbers(rows, columns)
    values = {name: numbers[index :: len(columns)] for index, name in enumerate(columns)}
    # In ground truth, the confidence is a flag, and 0 means "leave this out".
    flagged = set(values.get("confidence", ())) == {0, 1}
    first_frame = 0 if 0 in values["frame"] else 1
    label_of: dict[int, str | None] = {}

    for index, (line, _) in enumerate(rows):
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


def _named_columns(row: list[str]) -> dict[str, int] | None:
    """The format has no header, but a file that has been through a spreadsheet may."""
    columns: dict[str, int] = {}
    for column, heading in enumerate(row):
        key = re.sub(
            r"^(bb(ox)?|track|object)|(?<=[a-z]{5})id$", "", re.sub(r"[\W_]", "", heading.lower())
        )
        if _HEADINGS.get(key, key) in _COLUMNS:
            columns.setdefault(_HEADINGS.get(key, key), column)
    return columns if columns.keys() >= {*_COLUMNS[:_BOX_COLUMNS]} else None


def _read_labels(file: Path) -> dict[float, str]:
    lines = read_text(file).split("\n") if file.is_file() else []
    names = [Field(line.strip(), file, str(n)) for n, line in enumerate(lines, 1) if line.strip()]
    return {number: name.name() for number, name in enumerate(names, 1)}


def _read_sequence_info(file: Path, annotations: Annotations) -> None:
    entries = re.findall(r"^[ \t]*(\w+)[ \t]*=(.*)$", read_text(file), re.MULTILINE)
    info = {key.lower(): Field(value.strip(), file, key) for key, value in entries}
    if "imwidth" in info and "imheight" in info:
        annotations.size = read_side(info["imwidth"].parsed()), read_side(info["imheight"].parsed())
    if "framerate" in info:
        annotations.fps = info["framerate"].parsed().frame_rate()
    if "seqlength" in info:
        annotations.extend_to(info["seqlength"].parsed().whole())

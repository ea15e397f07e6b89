"""What kind of input a path is, told by its content.

Readers are imported where they are chosen, so that a run loads only what its input needs.
"""

from __future__ import annotations

import re
import stat
from pathlib import Path
from typing import TYPE_CHECKING

from leonard.errors import InputError
from leonard.formats.parsing.fields import Field, parse_json
from leonard.formats.parsing.folders import EXPORTS, list_folder
from leonard.formats.readers.facts_json import read_facts
from leonard.text_files import describe_os_error, is_text, read_text
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

if TYPE_CHECKING:
    from leonard.facts import Facts
    from leonard.formats.readers.annotations import Annotations
    from leonard_vision.tracks import Tracks

_HEAD_BYTES = 4096
_NEWEST_VERSIONS = {"leonard-facts": 1, "leonard-tracks": 1}
_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b")
_SPREADSHEETS = (".xlsx", ".xls", ".ods", ".numbers")
_OPTIONS = {".el": "--lexicon", ".lp": "--rules", ".toml": "--settings"}
_MOVIE_WITH_TEXT_HEADER = b"YUV4MPEG2 "
_JSON_START = re.compile(r'\{|\[\s*[]\[{"0-9]')
_KINDS = "a movie, tracks (JSON, CVAT, MOT, COCO, YouTube-VIS, LabelMe) or facts (JSON, CSV)"


def read_content(path: Path) -> Facts | Tracks | Annotations | None:
    """None for a movie or a folder of frames, which is left for vision to read."""
    if is_folder(path):
        return _read_folder(path)
    if is_movie_file(path):
        return None
    text = read_text(path)
    start = re.search(r"\S", text)
    if start is None:
        raise InputError("the file is empty", path)
    if _JSON_START.match(text, start.start()):
        return _read_json(parse_json(text, path))
    if start[0] == "<":
        from leonard.formats.readers.cvat import read_cvat

        return read_cvat(text, path)
    return _read_table(text, path)


def is_folder(path: Path) -> bool:
    """Refuses whatever is neither a folder nor an ordinary local file."""
    try:
        mode = path.stat().st_mode
    except (OSError, ValueError) as failure:
        if re.match(r"[A-Za-z][\w+.-]+:", str(path)):
            cause = "no such file; only local files are read, so download it first"
            raise InputError(cause, re.sub(":/(?!/)", "://", str(path), count=1)) from None
        raise InputError(describe_os_error(failure), path) from None
    if not stat.S_ISDIR(mode) and not stat.S_ISREG(mode):
        raise InputError("this is a device or a pipe; save its content to a file first", path)
    return stat.S_ISDIR(mode)


def is_movie_file(path: Path) -> bool:
    """Text never reaches the decoder, which would follow a playlist to other files."""
    try:
        with path.open("rb") as file:
            head = file.read(_HEAD_BYTES)
    except OSError as failure:
        raise InputError(describe_os_error(failure), path) from None
    if path.suffix.lower() in _SPREADSHEETS and not is_text(head):
        raise InputError("this is a spreadsheet; save it as CSV first", path)
    if head.startswith(_ARCHIVES):
        raise InputError("this is an archive; unpack it first", path)
    return head.startswith(_MOVIE_WITH_TEXT_HEADER) or not is_text(head)


def _read_json(document: Field) -> Facts | Tracks | Annotations:
    kind = _our_format(document) if isinstance(document.value, dict) else None
    if kind == "leonard-facts":
        return read_facts(document)
    if kind == "leonard-tracks":
        from leonard.formats.readers.tracks_json import read_tracks

        return read_tracks(document)

    from leonard.formats.readers import coco, labelme

    if labelme.is_labelme(document):
        return labelme.read_labelme(document.file, [document.file])
    if isinstance(document.value, list):
        if any(isinstance(item, dict) and "segmentations" in item for item in document.value):
            return coco.read_youtube_vis(document)
    elif document.get("images") and document.get("annotations"):
        return coco.read_coco(document)
    elif document.get("videos") and document.get("annotations"):
        return coco.read_youtube_vis(document)
    raise document.error(
        'this JSON is not COCO, YouTube-VIS or LabelMe, and has no "format" '
        'such as "leonard-tracks/1" or "leonard-facts/1"'
    )


def _our_format(document: Field) -> str | None:
    stated = document.get("format")
    if stated is None or not str(stated.value).startswith("leonard"):
        return None
    kind, _, version = stated.text().partition("/")
    if kind == "leonard-events":
        raise document.error("these are events, the last stage; give a movie, tracks or facts")
    if kind not in _NEWEST_VERSIONS or not re.fullmatch(r"[1-9][0-9]{0,5}", version):
        raise stated.expected('"leonard-tracks/1" or "leonard-facts/1"')
    if int(version) > _NEWEST_VERSIONS[kind]:
        raise stated.error(
            f"{stated.value} is a newer version than {kind}/{_NEWEST_VERSIONS[kind]}, "
            "which this program reads; upgrade leonard-asp"
        )
    return kind


def _read_table(text: str, path: Path) -> Facts | Annotations:
    from leonard.formats.readers.facts_csv import find_facts_table, read_facts_table

    if table := find_facts_table(text, path):
        return read_facts_table(table)

    from leonard.formats.readers.mot import find_mot_table, read_mot

    if table := find_mot_table(text, path):
        return read_mot(table)
    suffix = path.suffix.lower()
    if suffix == ".json":
        parse_json(text, path)  # for its error, which names the place
    if suffix in _OPTIONS:
        raise InputError(f"this is not an input; give it with {_OPTIONS[suffix]}", path)
    if text.startswith("version https://git-lfs"):
        raise InputError("this is a Git LFS pointer; fetch the file with `git lfs pull`", path)
    if suffix in (".csv", ".tsv"):
        raise InputError("a table of facts needs the header predicate,start,end,arg1,...", path, 1)
    raise InputError(f"this text is not {_KINDS}", path)


def _read_folder(folder: Path) -> Facts | Tracks | Annotations | None:
    for export in EXPORTS:
        if (folder / export).is_file():
            return read_content(folder / export)

    from leonard.formats.readers import labelme, masks

    if files := list_folder(folder, {".json"}):
        annotations = labelme.read_labelme(folder, files)
        if annotations.frames:
            return annotations
    pictures = list_folder(folder, IMAGE_SUFFIXES)
    # Masks may lie beside the JPEG frames they were made from.
    if (pngs := list_folder(folder, {".png"})) and masks.are_masks(pngs):
        return masks.read_masks(folder, pngs)
    if pictures:
        return None
    entries = list_folder(folder)
    if not entries:
        raise InputError("the folder is empty", folder)
    by_object = [entry for entry in entries if re.fullmatch("[0-9]{3}", entry.name)]
    if by_object == entries and all(entry.is_dir() for entry in entries):
        annotations = masks.read_masks_by_object(folder, by_object)
        if annotations.frames:
            return annotations
    raise InputError(
        f"the folder holds no frames, masks or LabelMe files; to run each thing in it, "
        f"give {folder / '*'}",
        folder,
    )

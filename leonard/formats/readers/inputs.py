"""What kind of input a path is, told by its content.

Readers are imported where they are chosen, so that a run loads only what its input needs.
"""

from __future__ import annotations

import pkgutil
import re
import stat
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from leonard.datasets.episode import is_dataset
from leonard.errors import InputError
from leonard.formats.parsing.fields import Field
from leonard.formats.parsing.folders import EXPORTS, list_folder
from leonard.formats.readers.facts_json import read_facts
from leonard.formats.readers.source import Source
from leonard.text_files import describe_os_error, is_text, read_text
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

if TYPE_CHECKING:
    from leonard.facts import Facts
    from leonard.formats.readers.annotations import Annotations
    from leonard.formats.readers.clock import Clock
    from leonard_vision.tracks import Tracks

Content: TypeAlias = "Facts | Tracks | Annotations"

_READERS = (
    ("json", "labelme:read_labelme_file"),
    ("json", "coco:read_coco"),
    ("json", "coco:read_youtube_vis"),
    ("json", "label_studio:read_label_studio"),
    ("xml", "cvat:read_cvat"),
    ("text", "facts_csv:read_facts_csv"),
    ("text", "box_table:read_box_table"),
    ("folder", "labelme:read_labelme_folder"),
    ("folder", "masks:read_masks"),
    ("folder", "ultralytics:read_ultralytics"),
)
"""Other tools' formats, tried in order. Each takes a Source, and gives None for another format."""

_HEAD_BYTES = 4096
_NEWEST_VERSIONS = {"leonard-facts": 1, "leonard-tracks": 1}
_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b")
_SPREADSHEETS = (".xlsx", ".xls", ".ods", ".numbers")
_OPTIONS = {".el": "--lexicon", ".lp": "--rules", ".toml": "--settings"}
_MOVIE_WITH_TEXT_HEADER = b"YUV4MPEG2 "
_JSON_START = re.compile(r'\{|\[\s*[]\[{"0-9]')
_KINDS = "a movie, tracks (JSON, CSV, CVAT, MOT, COCO and others) or facts (JSON, CSV)"


def read_content(path: Path, clock: Callable[[], Clock | None] = lambda: None) -> Content | None:
    """None for a movie or a folder of frames, which is left for vision to read."""
    if is_folder(path):
        return _read_folder(Source(path, "", clock))
    if is_movie_file(path):
        return None
    source = Source(path, read_text(path), clock)
    start = re.search(r"\S", source.text)
    if start is None:
        raise InputError("the file is empty", path)
    if _JSON_START.match(source.text, start.start()):
        return _read_json(source)
    content = _try_readers("xml" if start[0] == "<" else "text", source)
    if content is None:
        raise _why_no_input(source)
    return content


def _try_readers(kind: str, source: Source) -> Content | None:
    for name in (name for wanted, name in _READERS if wanted == kind):
        content: Content | None = pkgutil.resolve_name(f"{__package__}.{name}")(source)
        if content is not None:
            return content
    return None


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


def _read_json(source: Source) -> Content:
    document = source.document
    kind = _our_format(document) if isinstance(document.value, dict) else None
    if kind == "leonard-facts":
        return read_facts(document)
    if kind == "leonard-tracks":
        from leonard.formats.readers.tracks_json import read_tracks

        return read_tracks(document)
    if content := _try_readers("json", source):
        return content
    raise document.error(
        'this JSON is not COCO, YouTube-VIS, LabelMe or a Label Studio video, and has no "format" '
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


def _why_no_input(source: Source) -> InputError:
    path, suffix = source.path, source.path.suffix.lower()
    if suffix == ".json":
        source.document.mapping()  # for its error, which names the place
    if suffix in _OPTIONS:
        return InputError(f"this is not an input; give it with {_OPTIONS[suffix]}", path)
    if source.text.startswith("version https://git-lfs"):
        return InputError("this is a Git LFS pointer; fetch the file with `git lfs pull`", path)
    if suffix in (".csv", ".tsv"):
        cause = (
            "a table of facts needs the header predicate,start,end,arg1,... "
            "and one of boxes a header such as frame,id,x1,y1,x2,y2"
        )
        return InputError(cause, path, 1)
    return InputError(f"this text is not {_KINDS}", path)


def _read_folder(source: Source) -> Content | None:
    folder = source.path
    if is_dataset(folder):
        raise InputError("this is a LeRobot data set; say which episode is meant", folder)
    for export in EXPORTS:
        if (folder / export).is_file():
            return read_content(folder / export, source.clock)
    content = _try_readers("folder", source)
    if content or list_folder(folder, IMAGE_SUFFIXES):
        return content
    if not list_folder(folder):
        raise InputError("the folder is empty", folder)
    raise InputError(
        f"the folder holds no frames, masks, LabelMe or YOLO files; to run each thing in it, "
        f"give {folder / '*'}",
        folder,
    )

"""What kind of input a path is, told by its content.

Readers are imported where they are chosen, so that a run loads only what its input needs.
"""

from __future__ import annotations

import pkgutil
import re
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.text_files import read_text
from leonard.inputs.parsing.file_kinds import is_dataset, is_folder, is_movie_file
from leonard.inputs.parsing.folders import EXPORTS, list_folder
from leonard.inputs.readers.facts_json import read_facts
from leonard.inputs.readers.input_file import InputFile
from leonard_vision.video.frame_names import IMAGE_SUFFIXES

if TYPE_CHECKING:
    from leonard.inputs.readers.annotations import Annotations
    from leonard.inputs.readers.clock import Clock
    from leonard.values.facts import Facts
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
"""Other tools' formats, tried in order. Each reads an InputFile, or gives None for another kind."""

_NEWEST_VERSIONS = {"leonard-facts": 1, "leonard-tracks": 1}
_OPTIONS = {".el": "--lexicon", ".lp": "--rules", ".toml": "--settings"}
_JSON_START = re.compile(r'\{|\[\s*[]\[{"0-9]')
_KINDS = "a movie, tracks (JSON, CSV, CVAT, MOT, COCO and others) or facts (JSON, CSV)"


def read_content(path: Path, clock: Callable[[], Clock | None] = lambda: None) -> Content | None:
    """None for a movie or a folder of frames, which is left for vision to read."""
    if is_folder(path):
        return _read_folder(InputFile(path, "", clock))
    if is_movie_file(path):
        return None
    source = InputFile(path, read_text(path), clock)
    start = re.search(r"\S", source.text)
    if start is None:
        raise InputError("the file is empty", path)
    if _JSON_START.match(source.text, start.start()):
        return _read_json(source)
    content = _try_readers("xml" if start[0] == "<" else "text", source)
    if content is None:
        raise _why_no_input(source)
    return content


def _try_readers(kind: str, source: InputFile) -> Content | None:
    for name in (name for wanted, name in _READERS if wanted == kind):
        content: Content | None = pkgutil.resolve_name(f"{__package__}.{name}")(source)
        if content is not None:
            return content
    return None


def _read_json(source: InputFile) -> Content:
    document = source.document
    kind = _our_format(document) if isinstance(document.value, dict) else None
    if kind == "leonard-facts":
        return read_facts(document)
    if kind == "leonard-tracks":
        from leonard.inputs.readers.tracks_json import read_tracks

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


def _why_no_input(source: InputFile) -> InputError:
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


def _read_folder(source: InputFile) -> Content | None:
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

"""Inputs that are several files: one for each frame, or tracks and their companions."""

import re
from collections.abc import Collection
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.text_files import describe_os_error
from leonard_vision.video.frame_names import in_natural_order

EXPORTS = ("annotations.xml", "gt/gt.txt", "annotations/instances_default.json")
"""Where CVAT and MOTChallenge put the tracks in a folder."""
CLASS_LISTS = ("classes.txt", "labels.txt")
"""Files with a class name on each line, among YOLO's labels."""
MASK_SUFFIXES = ((".png",), (".npy",), (".jpg", ".jpeg"))
"""Of the kinds of file in a folder of masks, the first that is present is read."""


def mot_companions(file: Path) -> list[Path]:
    """The files that are read along with a MOT file, whether or not they exist."""
    folder = file.absolute().parent
    return [folder / "labels.txt", folder / "seqinfo.ini", folder.parent / "seqinfo.ini"]


def last_number(name: str) -> int | None:
    numbers = re.findall(r"[0-9]{1,30}", name)
    return int(numbers[-1]) if numbers else None


def list_folder(folder: Path, suffixes: Collection[str] | None = None) -> list[Path]:
    """In natural order, without the hidden files that desktops leave."""
    try:
        entries = [entry for entry in folder.iterdir() if not entry.name.startswith(".")]
    except OSError as failure:
        raise InputError(describe_os_error(failure), folder) from None
    if suffixes is not None:
        entries = [entry for entry in entries if entry.suffix.lower() in suffixes]
        entries = [entry for entry in entries if entry.is_file()]
    return in_natural_order(entries)

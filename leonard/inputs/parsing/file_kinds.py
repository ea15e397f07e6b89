"""Tell folders, data sets, movies and text apart, without reading them."""

import os
import re
import stat
from pathlib import Path

from leonard.common.errors import InputError
from leonard.common.text_files import describe_os_error, is_text

INFO = Path("meta", "info.json")

_HEAD_BYTES = 4096
_ARCHIVES = (b"PK\x03\x04", b"\x1f\x8b")
_SPREADSHEETS = (".xlsx", ".xls", ".ods", ".numbers")
_MOVIE_WITH_TEXT_HEADER = b"YUV4MPEG2 "


def is_dataset(path: str | Path) -> bool:
    return os.path.isfile(os.path.join(path, INFO))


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

"""Tell whether the things that a stored result depends on have changed."""

import hashlib
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from leonard.common.text_files import encode
from leonard_vision.hints import Hints

_PROGRAM_SUFFIXES = {".py", ".npz", ".onnx", ".lark", ".html", ".css", ".js"}


def digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def fingerprint(*values: object) -> str:
    return digest(encode(repr(values)))


def file_states(files: Iterable[Path]) -> list[tuple[str, int, int]]:
    """Sizes and times of change, as `make` uses: reading a whole data set would take too long."""
    states = []
    for file in files:
        with suppress(OSError, ValueError):
            status = file.stat()
            states.append((file.name, status.st_size, status.st_mtime_ns))
    return states


def model_state(hints: Hints) -> list[tuple[str, int, int]]:
    return file_states(sorted(hints.model.glob("*")) if hints.model else ())


@cache
def package_digest(package: str) -> str:
    files = sorted(Path(import_module(package).__path__[0]).rglob("*"))
    return fingerprint([digest(f.read_bytes()) for f in files if f.suffix in _PROGRAM_SUFFIXES])


def is_about_missing_model(warning: str) -> bool:
    """Vision then fell back on colour. Such a result is not final: the model may yet arrive."""
    return "--model DIR" in warning

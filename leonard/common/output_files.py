"""Files that appear whole or not at all, and never in the place of an input."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import TracebackType
from typing import Self

from leonard.common.errors import OutputError
from leonard.common.text_files import describe_os_error, encode


@contextmanager
def naming_the_output(path: Path) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as failure:
        raise OutputError(f"cannot be written: {describe_os_error(failure)}", path) from None


class Outputs:
    """Each file is drafted beside its place. All move there if the `with` block ends well."""

    def __init__(self, inputs: Iterable[Path] = ()) -> None:
        self._inputs = {identity for path in inputs if (identity := _identity(path))}
        self._drafts: dict[Path, Path] = {}
        self._new_folders: list[Path] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, _: BaseException | None, __: TracebackType | None
    ) -> None:
        try:
            if kind is None:
                for path, draft in self._drafts.items():
                    with naming_the_output(path):
                        _put_in_place(draft, path)
                self._new_folders.clear()
        finally:
            self.abandon()

    def abandon(self) -> None:
        """Remove the drafts that are left, and the new folders that are empty."""
        for draft in self._drafts.values():
            with suppress(OSError):
                draft.unlink()
        for folder in reversed(self._new_folders):
            with suppress(OSError):
                folder.rmdir()

    def another(self) -> "Outputs":
        """A fresh set of outputs that keeps off the same inputs."""
        outputs = Outputs()
        outputs._inputs = self._inputs
        return outputs

    def folder(self, path: Path) -> None:
        """Make a folder, which goes again if the run fails."""
        with naming_the_output(path):
            if path.exists() and not path.is_dir():
                raise OutputError("this is a file, where a folder is needed", path)
            self._new_folders += [f for f in (*reversed(path.parents), path) if not f.exists()]
            path.mkdir(parents=True, exist_ok=True)

    def draft(self, path: Path) -> Path:
        """An empty file to fill. Asking early finds a bad place before any work is done."""
        with naming_the_output(path):
            target = Path(os.path.realpath(path))
            self._check(path, target)
            beside = Path(tempfile.gettempdir()) if _is_stream(path) else target.parent
            draft = beside / f".leonard-{os.urandom(6).hex()}{path.suffix[:16]}"
            self._drafts[path] = draft
            draft.touch(exist_ok=False)
        return draft

    def write(self, path: Path, text: str) -> None:
        """Add to the draft of a file."""
        draft = self._drafts.get(path) or self.draft(path)
        with naming_the_output(path), draft.open("ab") as file:
            file.write(encode(text))

    def discard(self, path: Path) -> None:
        self._drafts.pop(path).unlink()

    def _check(self, path: Path, target: Path) -> None:
        if _is_stream(path):
            return
        if target.is_dir():
            raise OutputError("this is a folder, where a file is needed", path)
        if any(os.path.realpath(other) == str(target) for other in self._drafts):
            raise OutputError("two outputs are given this one name", path)
        if not target.exists():
            return
        if _identity(target) in self._inputs:
            raise OutputError("this is an input, which is never overwritten", path)
        if not os.access(target, os.W_OK):
            raise OutputError("the file is read-only", path)


def _identity(path: Path) -> tuple[int, int] | None:
    """The same for every name of a file, links included."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return status.st_dev, status.st_ino


def _is_stream(path: Path) -> bool:
    """Such as /dev/null or a named pipe, which must be written to and not replaced."""
    special = path.exists() and not path.is_file() and not path.is_dir()
    return special or path.as_posix().startswith(("/dev/std", "/dev/fd/"))


def _put_in_place(draft: Path, path: Path) -> None:
    if _is_stream(path):
        with draft.open("rb") as source, path.open("ab") as stream:
            shutil.copyfileobj(source, stream)
        return
    target = Path(os.path.realpath(path))
    with draft.open("rb+") as file:
        os.fsync(file.fileno())
    if target.exists():
        shutil.copymode(target, draft)
    draft.replace(target)

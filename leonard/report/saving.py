"""Save a picture of a result whole or not at all, and never over what it was made from."""

from collections.abc import Iterator
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

import av

from leonard.common.errors import OutputError
from leonard.common.output_files import Outputs, naming_the_output
from leonard.result import Result


@contextmanager
def whole_file(name: str | PathLike[str], result: Result) -> Iterator[Path]:
    """A draft to fill, which takes the name if all goes well."""
    path, inputs = Path(name), [Path(file) for file in (result.source, result.movie) if file]
    inputs += result.episode.files() if result.episode else []
    with Outputs(inputs) as outputs, naming_the_output(path):
        try:
            yield outputs.draft(path)
        except av.FFmpegError as error:
            raise OutputError(f"cannot be written: {error.strerror}", path) from error

"""Parquet files. pyarrow is an extra, so it is imported here and only when needed."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.text_files import describe_os_error

Table = Any


def require_pyarrow(dataset: str | Path) -> None:
    try:
        import pyarrow.parquet  # noqa: F401
    except ImportError:
        cause = "a LeRobot data set needs pyarrow: pip install 'leonard-asp[lerobot]'"
        raise InputError(cause, dataset) from None


@contextmanager
def naming_the_table(path: Path) -> Iterator[None]:
    import pyarrow

    try:
        yield
    except (pyarrow.ArrowException, OSError) as failure:
        cause = "this is not a Parquet file of the expected kind, or is damaged"
        try:
            with path.open("rb") as file:
                if file.read(23) == b"version https://git-lfs":
                    cause = "this is a Git LFS pointer; fetch the file with `git lfs pull`"
        except OSError as unreadable:
            cause = describe_os_error(unreadable)
        raise InputError(cause, path) from failure


def read_table(
    path: Path, wanted: Callable[[str], bool] = lambda _: True, episode: int | None = None
) -> Table:
    """The wanted columns, of all rows or of one episode's."""
    from pyarrow import parquet

    with naming_the_table(path), path.open("rb") as file:
        columns = list(filter(wanted, parquet.read_schema(file).names))
        rows = None if episode is None else [("episode_index", "=", episode)]
        return parquet.read_table(file, columns=columns, filters=rows)


def matrix(table: Table, column: str) -> NDArray[np.float64] | None:
    """The numbers of each row; None if the column does not hold as many in each."""
    import pyarrow

    if column not in table.column_names or not table.num_rows:
        return None
    try:
        values = table[column].combine_chunks()
        while pyarrow.types.is_nested(values.type):
            if len(values.value_lengths().unique()) != 1:
                return None
            values = values.flatten()
        found = np.asarray(values.cast("float64").to_numpy(zero_copy_only=False), np.float64)
        return found.reshape(table.num_rows, -1) if found.size else None
    except (ValueError, AttributeError, pyarrow.ArrowException):
        return None


def numbers(table: Table, column: str) -> NDArray[np.float64] | None:
    """One number from each row; None if the column does not hold that."""
    values = matrix(table, column)
    return None if values is None else values[:, 0]

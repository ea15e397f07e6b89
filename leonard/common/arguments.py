"""Checks that the arguments of several functions share."""

import os
from collections.abc import Iterable, Iterator, Mapping
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field


def argument(name: str, value: Any, place: str | None = None) -> Field:
    """A value whose errors begin with the argument's name, where a file's would be."""
    return Field(value.item() if isinstance(value, np.generic) else value, Path(name), place)


def within(whole: Field, value: Any) -> Field:
    """Another value, whose errors name the same place."""
    return argument(str(whole.file), value, whole.place)


def described(value: object) -> str:
    if isinstance(value, np.ndarray):
        return f"an array of {value.dtype} with shape {value.shape}"
    return "None" if value is None else f"a value of type {type(value).__name__}"


def frame_rate(fps: object) -> float:
    real = isinstance(fps, Real) and not isinstance(fps, bool)
    return argument("fps", float(fps) if real else fps).frame_rate()  # type: ignore[arg-type]


def each_frame(name: str, frames: Any) -> Iterator[Field]:
    text = isinstance(frames, str | bytes | os.PathLike | Mapping)
    if text or not isinstance(frames, Iterable) or getattr(frames, "ndim", 1) == 0:
        raise argument(name, frames).error(f"expected one item a frame, found {described(frames)}")
    return (argument(name, frame, f"frame {number}") for number, frame in enumerate(frames))


def array_of(field: Field, kinds: str, wanted: str) -> NDArray[Any]:
    """`kinds` are NumPy's letters for the types that will do."""
    try:
        array = np.asarray(field.value)
    except (ValueError, TypeError, RuntimeError) as failure:
        raise field.error(f"expected {wanted}, but this makes no array: {failure}") from None
    if array.dtype.kind not in kinds:
        found = described(array if array.ndim else field.value)
        raise field.error(f"expected {wanted}, found {found}")
    return array


def columns_of(name: str, table: Any) -> dict[str, list[Any]]:
    """The columns of a data frame of pandas or Polars, or of a dict of lists."""
    field = argument(name, table)
    if not isinstance(table, Mapping) and not hasattr(table, "columns"):
        raise field.error(f"expected a data frame or a dict of columns, found {described(table)}")
    headings = list(table if isinstance(table, Mapping) else table.columns)
    columns: dict[str, list[Any]] = {}
    for heading in headings:
        if headings.count(heading) > 1:
            raise field.error(f"there are two columns named {heading!r}")
        cells = table[heading]
        if isinstance(cells, str | bytes) or not isinstance(cells, Iterable):
            raise field.error(f"the column {heading!r} is {described(cells)}, not a list")
        columns[str(heading)] = [None if _is_missing(cell) else cell for cell in cells]
    if len({len(cells) for cells in columns.values()}) > 1:
        lengths = ", ".join(f"{heading} has {len(cells)}" for heading, cells in columns.items())
        raise field.error(f"the columns differ in length: {lengths}")
    return columns


def _is_missing(cell: object) -> bool:
    """pandas has several ways to say so, and need not be installed."""
    is_nan = isinstance(cell, float | np.floating) and np.isnan(cell)
    return bool(is_nan) or type(cell).__name__ in ("NAType", "NaTType")

"""Run a function on each of many items, on all cores."""

import multiprocessing
import os
from collections.abc import Callable, Sequence
from typing import Any, TypeVar

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_job: tuple[Callable[[Any], Any], Sequence[Any]]


def for_each(work: Callable[[_Item], _Result], items: Sequence[_Item]) -> list[_Result]:
    """Forked workers inherit the function and the items, so neither needs to be pickled."""
    global _job
    _job = work, items
    with multiprocessing.get_context("fork").Pool(os.cpu_count()) as pool:
        return pool.map(_work_on, range(len(items)), 1)


def _work_on(index: int) -> Any:
    return _job[0](_job[1][index])

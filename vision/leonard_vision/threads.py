"""Work on several frames at once. OpenCV and NumPy let other threads run meanwhile."""

import os
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

MOST_THREADS = 4  # more would only wait for the interpreter

_Result = TypeVar("_Result")


def at_each(steps: Iterable[int], work: Callable[[int], _Result]) -> list[_Result]:
    pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_THREADS))
    try:
        return list(pool.map(work, steps))
    finally:
        pool.shutdown(cancel_futures=True)

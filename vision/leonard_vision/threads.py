"""Do several things at once. OpenCV and NumPy let other threads run meanwhile."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

BACKLOG = 8  # items that may wait for a thread

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


def begin(work: Callable[[], _Result]) -> Future[_Result]:
    """Run it in the background. Ctrl-C waits for it, so it must take no more than seconds."""
    pool = ThreadPoolExecutor(1)
    try:
        return pool.submit(work)
    finally:
        pool.shutdown(wait=False)


def in_background(work: Callable[[_Item], _Result], items: Iterable[_Item]) -> Iterator[_Result]:
    """One other thread works on the items in order, while this one makes the next."""
    pool, waiting = ThreadPoolExecutor(1), deque[Future[_Result]]()
    try:
        for item in items:
            waiting.append(pool.submit(work, item))
            if len(waiting) > BACKLOG:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)

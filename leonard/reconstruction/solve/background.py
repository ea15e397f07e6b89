"""Keep listening for signals while clingo works.

Python handles a signal only between its own instructions, and grounding is one long call into C.
So that call is made on another thread, and the main thread waits for it in Python.
"""

import threading
from collections.abc import Callable
from concurrent.futures import Future
from typing import TypeVar

T = TypeVar("T")

_LISTEN_EVERY = 0.1
"""Seconds. On Windows, or if the other thread receives it, a signal does not end a wait."""


def in_background(work: Callable[[threading.Event], T]) -> T:
    """The result of the work. Its argument is set when nobody waits for it any longer."""
    abandoned = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        return work(abandoned)
    outcome: Future[T] = Future()

    def run() -> None:
        try:
            outcome.set_result(work(abandoned))
        except BaseException as error:
            outcome.set_exception(error)

    thread = threading.Thread(target=run, name="clingo", daemon=True)
    try:
        thread.start()
        while thread.is_alive():
            thread.join(_LISTEN_EVERY)
    except BaseException:
        abandoned.set()
        raise
    return outcome.result()

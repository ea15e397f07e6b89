"""Ctrl-C and `kill` unwind the run, so that it leaves no draft and no worker behind.

A library may swallow the exception, or turn it into another, as it can during an import or in a
callback from C. So the signal is also remembered, and raised again wherever the run reports.
"""

import atexit
import os
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_received: list[int] = []


class Interrupted(KeyboardInterrupt):
    def __init__(self, number: int) -> None:
        self.number = number


def stop_if_interrupted() -> None:
    if _received:
        raise Interrupted(_received[0])


@contextmanager
def interruptible() -> Iterator[None]:
    """However the block ends after a signal, Interrupted comes out of it."""
    in_charge = threading.current_thread() is threading.main_thread()
    # What `nohup` or a shell has told the program to ignore stays ignored.
    previous = {
        number: handler
        for name in ("SIGINT", "SIGTERM", "SIGHUP")
        if in_charge and (number := getattr(signal, name, None))
        if (handler := signal.getsignal(number)) not in (signal.SIG_IGN, None)
    }
    complain = sys.unraisablehook
    sys.unraisablehook = lambda lost: None if _received else complain(lost)
    try:
        for number in previous:
            signal.signal(number, _interrupt)
        yield
    finally:
        sys.unraisablehook = complain
        for number, handler in previous.items():
            signal.signal(number, handler)
        if _received:
            atexit.register(_leave_clingo_behind, 128 + _received[0])
        try:
            stop_if_interrupted()
        finally:
            _received.clear()


def _leave_clingo_behind(status: int) -> None:
    """Grounding cannot be stopped, and an ordinary exit would free memory that it still uses."""
    if any(thread.name == "clingo" for thread in threading.enumerate()):
        for stream in (sys.stdout, sys.stderr):
            with suppress(OSError, ValueError):
                stream.flush()
        os._exit(status)


def _interrupt(number: int, _: object) -> None:
    _received.append(number)
    stop_if_interrupted()

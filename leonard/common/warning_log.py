"""Warnings raised anywhere in a run, gathered for its result."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_log: ContextVar[list[str] | None] = ContextVar("warning_log", default=None)


def warn(*messages: str) -> None:
    """Add to the innermost open log; outside any, issue Python warnings."""
    log = _log.get()
    for message in messages:
        if log is None:
            warnings.warn(message, stacklevel=2)
        elif message not in log:
            log.append(message)


@contextmanager
def warning_log() -> Iterator[list[str]]:
    """Gather each distinct warning of this thread, in order."""
    log: list[str] = []
    token = _log.set(log)
    try:
        yield log
    finally:
        _log.reset(token)

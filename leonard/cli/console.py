"""Results go to standard output; errors, warnings and progress go to standard error."""

import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

from leonard.cli.interruption import stop_if_interrupted
from leonard.common.addresses import without_secrets
from leonard.common.errors import OutputError
from leonard.common.text_files import encode

_bars: list[Callable[[], object]] = []
"""How to wipe each progress bar that is on the screen, so that a line can be written there."""


def output(text: str, for_people: bool = True) -> None:
    """What is for programs is UTF-8, whatever the terminal's encoding."""
    stop_if_interrupted()
    _wipe_bars()
    stream = sys.stdout
    try:
        if not hasattr(stream, "buffer"):
            print(text, end="")
            return
        stream.flush()
        unwritten = memoryview(encode(text, stream.encoding if for_people else "utf-8"))
        while unwritten:
            unwritten = unwritten[stream.buffer.write(unwritten) :]
        stream.flush()
    except BrokenPipeError:
        raise
    except OSError as failure:
        abandon_output()
        raise OutputError(failure.strerror or str(failure), "standard output") from None


def abandon_output() -> None:
    """Otherwise Python tries again at exit, and complains."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def note(message: str) -> None:
    stop_if_interrupted()
    _wipe_bars()
    harmless = re.sub("[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: repr(found[0])[1:-1], message)
    with suppress(OSError):
        if sys.stderr is not None:
            print(harmless, file=sys.stderr, flush=True)


def error(message: str) -> None:
    note(f"error: {without_secrets(message)}")


def warning(message: str) -> None:
    note(f"warning: {message}")


@contextmanager
def progress_bar(unit: str) -> Iterator[Callable[[int, int | None], None]]:
    """Shown only on a terminal, and only for work that takes long enough to wonder about."""
    if sys.stderr is None or not sys.stderr.isatty():
        yield lambda done, total: stop_if_interrupted()
        return

    from tqdm import tqdm

    with tqdm(unit=f" {unit}", leave=False, dynamic_ncols=True, delay=0.1) as bar:

        def advance(done: int, total: int | None) -> None:
            stop_if_interrupted()
            bar.total = total and max(total, done)
            bar.update(done - bar.n)

        _bars.append(bar.clear)
        try:
            yield advance
        finally:
            _bars.pop()


def _wipe_bars() -> None:
    for wipe in _bars:
        wipe()

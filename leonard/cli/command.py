"""Choose the command, and turn however it ends into an exit status."""

import os
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress

from leonard.cli import arguments, console
from leonard.errors import LeonardError

# As a shell reports a program that the signal ended.
_INTERRUPTED, _PIPE_CLOSED = 128 + 2, 128 + 13


def main(argv: Sequence[str] | None = None) -> int:
    """0 if done, 1 if something could not be used, and 2 for wrong usage."""
    # Our matrices are small, and starting a thread for each core slows the import of NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        with _tidy_on_termination():
            return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except LeonardError as error:
        console.error(str(error))
        return 1
    except MemoryError:
        console.error("out of memory")
        return 1
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        console.abandon_output()
        return _PIPE_CLOSED


def _dispatch(words: list[str]) -> int:
    if words[:1] == ["init"]:
        from leonard.cli.editable_copy import copy_theory_and_lexicon

        copy_theory_and_lexicon(arguments.parse_init(words[1:]))
        return 0
    if words[:1] == ["laws"]:
        arguments.parse_laws(words[1:])

        from leonard.intervals.laws import report_laws

        return 0 if report_laws(lambda line: console.output(line + "\n")) else 1
    options = arguments.parse_recognition(words)

    from leonard.cli.recognition import run

    return run(options)


@contextmanager
def _tidy_on_termination() -> Iterator[None]:
    """`kill` and `timeout` then unwind as Ctrl-C does, and leave no temporary file."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    previous = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        with suppress(TypeError):  # a handler that Python did not install cannot be put back
            signal.signal(signal.SIGTERM, previous)

"""Choose the command, and turn however it ends into an exit status."""

import atexit
import gc
import os
import sys
from collections.abc import Sequence

from leonard.cli import arguments, console
from leonard.cli.interruption import Interrupted, interruptible
from leonard.common.errors import LeonardError

# A shell reports a program that a signal ended as this plus the signal's number.
_SIGNALLED = 128
_SIGPIPE = 13
# At Python's usual 700, importing and parsing set off hundreds of collections that find nothing.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 50_000


def main(argv: Sequence[str] | None = None) -> int:
    """0 if done, 1 if something could not be used, and 2 for wrong usage."""
    # Our matrices are small, and starting a thread for each core slows the import of NumPy.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # memory need not be searched for garbage just before it is given up
    try:
        with interruptible():
            return _dispatch(list(sys.argv[1:] if argv is None else argv))
    except LeonardError as error:
        console.error(str(error))
        return 1
    except MemoryError:
        console.error("out of memory")
        return 1
    except Interrupted as interruption:
        return _SIGNALLED + interruption.number
    except BrokenPipeError:
        console.abandon_output()
        return _SIGNALLED + _SIGPIPE


def _dispatch(words: list[str]) -> int:
    if words[:1] == ["init"]:
        from leonard.cli.editable_copy import copy_theory_and_lexicon

        copy_theory_and_lexicon(arguments.parse_init(words[1:]))
        return 0
    if words[:1] == ["learn"]:
        request = arguments.parse_learning(words[1:])

        from leonard.cli.learning import learn_verb

        learn_verb(request)
        return 0
    if words[:1] == ["score"]:
        scoring = arguments.parse_scoring(words[1:])

        from leonard.cli.scoring import score_folder

        return score_folder(scoring)
    if words[:1] == ["live"]:
        live = arguments.parse_live(words[1:])

        from leonard.cli.live import watch_live

        return watch_live(live)
    if words[:1] == ["laws"]:
        arguments.parse_laws(words[1:])

        from leonard.intervals.laws import report_laws

        return 0 if report_laws(lambda line: console.output(line + "\n")) else 1
    if words[:1] == ["review"]:
        options = arguments.parse_review(words[1:])
    else:
        options = arguments.parse_recognition(words)

    from leonard.cli.recognition import run

    return run(options)

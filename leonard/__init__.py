"""Say what a hand or a robot did in a movie, when, and why.

import leonard
for event in leonard.recognize("movie.avi").events:
    print(event.verb, event.args, event.start, event.end)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from leonard.errors import (
    InputError,
    LeonardError,
    LexiconError,
    LimitError,
    OutputError,
    TheoryError,
)

if TYPE_CHECKING:
    from leonard.events import Event
    from leonard.facts import Facts
    from leonard.pipeline import recognize
    from leonard.result import Result
    from leonard_vision.tracks import Tracks

__all__ = [
    "Event",
    "Facts",
    "InputError",
    "LeonardError",
    "LexiconError",
    "LimitError",
    "OutputError",
    "Result",
    "TheoryError",
    "Tracks",
    "recognize",
]

# Imported at first use, so that `--help` does not wait for NumPy.
_HOMES = {
    "Event": "leonard.events",
    "Result": "leonard.result",
    "recognize": "leonard.pipeline",
    "Facts": "leonard.facts",
    "Tracks": "leonard_vision.tracks",
}


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'leonard' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

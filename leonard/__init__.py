"""Say what a hand or a robot did in a movie, when, and why.

import leonard
for event in leonard.recognize("movie.avi").events:
    print(event.verb, event.args, event.start, event.end)
"""

from importlib import import_module
from typing import TYPE_CHECKING

from leonard.common import moved_modules
from leonard.common.errors import (
    InputError,
    LeonardError,
    LexiconError,
    LimitError,
    OutputError,
    TheoryError,
)

if TYPE_CHECKING:
    from leonard.live.stream import Stream
    from leonard.pipeline import recognize
    from leonard.result import Result
    from leonard.values.events import Event
    from leonard.values.facts import Facts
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
    "Stream",
    "TheoryError",
    "Tracks",
    "recognize",
]

# Imported at first use, so that `--help` does not wait for NumPy.
_HOMES = {
    "Event": "leonard.values.events",
    "Result": "leonard.result",
    "Stream": "leonard.live.stream",
    "recognize": "leonard.pipeline",
    "Facts": "leonard.values.facts",
    "Tracks": "leonard_vision.tracks",
}

moved_modules.install()


def __getattr__(name: str) -> object:
    if (module := f"{__name__}.{name}") in moved_modules.MOVED:
        return import_module(module)
    if name not in _HOMES:
        raise AttributeError(f"module 'leonard' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})

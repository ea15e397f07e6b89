"""What every kind of input has in common."""

from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple, Protocol

from leonard.inputs.options import InputOptions
from leonard.values.facts import Facts
from leonard_vision.tracks import Tracks

Progress = Callable[[int, int | None], None]
"""Called with the frames done, and their total if it is known."""


class Observation(NamedTuple):
    content: Tracks | Facts
    movie: Path | None = None
    """The movie or folder of frames that shows it, if there is one."""


class Source(Protocol):
    @property
    def name(self) -> str:
        """What results and messages call it."""

    def read(self, options: InputOptions, progress: Progress | None) -> Observation:
        """What it holds, with the user's names and frame rate. Pictures go through vision."""

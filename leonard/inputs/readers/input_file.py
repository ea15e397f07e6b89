"""What a reader is given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from leonard.common.errors import InputError
from leonard.common.fields import Field, parse_json

if TYPE_CHECKING:
    from leonard.inputs.readers.clock import Clock


@dataclass(frozen=True)
class InputFile:
    path: Path
    text: str
    """Empty for a folder."""
    clock: Callable[[], Clock | None]
    """That of the movie named beside the input. The first call decodes the movie."""

    @cached_property
    def document(self) -> Field:
        return parse_json(self.text, self.path)

    def required_clock(self, kind: str) -> Clock:
        """For shapes that are measured in shares of the frame."""
        clock = self.clock()
        if clock is None:
            cause = f"{kind} are in shares of a frame of unknown size; name the movie with --movie"
            raise InputError(cause, self.path)
        return clock

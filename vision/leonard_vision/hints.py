"""What a user may tell vision about a movie. Places are pixels of the upright, uncropped frame."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal


@dataclass(frozen=True)
class Mark:
    """An object or agent, picked out by its colour or by a point on it in one frame."""

    name: str
    agent: bool = False
    colour: tuple[int, int, int] | None = None
    """Red, green and blue, each from 0 to 255."""
    point: tuple[float, float] | None = None
    frame: int = 0


@dataclass(frozen=True)
class Hints:
    crop: tuple[int, int, int, int] | None = None
    """Left, top, width and height of the part to look at."""
    marks: tuple[Mark, ...] = ()
    features: Literal["learned", "colour"] = "learned"
    model: Path | None = None
    """A folder with the backbone's weights, to use instead of downloading them."""

"""Labelled movies, as training reads them."""

import json
import zlib
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from leonard_vision.video.decoding import Movie
from leonard_vision.video.view import View

FOLDS = 4
KEPT_FOR_SCORING = "check"
BOXES = Path(__file__).with_name("boxes.json")
"""Model-labelled boxes, by file and frame, for the public clips whose labels have none."""
VERBS = ("pick_up", "put_down", "drop", "push")


@dataclass(frozen=True, eq=False)
class Event:
    verb: str
    frame: int
    box: NDArray[np.float64]
    """Its two corners, in pixels of the movie."""
    optional: bool
    on_thing: bool | None
    """None if the label allows either the table or a thing."""
    in_container: bool
    colour: str
    noun: str
    onto: str
    """The support's noun."""


@dataclass(frozen=True, eq=False)
class Clip:
    path: Path
    label: dict[str, Any]

    @property
    def name(self) -> str:
        return f"{self.path.parent.name}/{self.path.name}"

    @property
    def filmed(self) -> bool:
        """If not, it was rendered for training."""
        return "source_repo" in self.label

    @property
    def fold(self) -> int:
        """All clips of one owner are in one fold. Rendered clips are in none."""
        if not self.filmed:
            return -1
        return zlib.crc32(self.label["source_repo"].split("/")[0].lower().encode()) % FOLDS

    @cached_property
    def view(self) -> View:
        return View.of(Movie(self.path), self.label.get("crop"))

    @cached_property
    def events(self) -> list[Event]:
        # Labels may give the stored size, which is another if the pixels are not square.
        size = np.divide(self.view.whole, (self.view.scale_x, self.view.scale_y))
        events = {}
        for event in self.label["events"]:
            if event["verb"] in VERBS:
                supports = event["args"][2].split("|") if len(event["args"]) > 2 else []
                either = not supports or ("table" in supports and len(supports) > 1)
                box = event.get("box") or _boxes()[self.path.name][str(event["frame"])]
                # A plank that is taken off two pillars has two labels, but is lifted once.
                events[event["verb"], event["frame"], *box] = Event(
                    verb=event["verb"],
                    frame=event["frame"],
                    box=np.reshape(box, (2, 2)) * size,
                    optional=event.get("optional", False),
                    on_thing=None if either else supports != ["table"],
                    in_container=event.get("into", False),
                    colour=event["args"][1],
                    noun=event.get("thing", ""),
                    onto=event.get("onto", ""),
                )
        return sorted(events.values(), key=lambda event: event.frame)


@cache
def _boxes() -> Any:
    return json.loads(BOXES.read_bytes())


def read_clips(folder: Path) -> list[Clip]:
    """Those that may be trained on."""
    labels = json.loads((folder / "labels.json").read_bytes())
    return [
        Clip(folder / one["file"], one) for one in labels if one.get("fold") != KEPT_FOR_SCORING
    ]

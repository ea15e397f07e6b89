"""The labels.json of a folder of movies: a list of clips, each with the events in it."""

import json
from pathlib import Path
from typing import NotRequired, TypedDict

from leonard.common.fields import Field
from leonard.labels import clips as labels

AGENT, TABLE, ANY_OBJECT = "hand", "table", "*"
_NUMBER = int, float


class Label(TypedDict):
    verb: str
    args: list[str]
    """`hand` is any agent, `a|b` is either name and `*` is any object but the table."""
    frame: int
    optional: NotRequired[bool]
    box: NotRequired[list[float]]
    """Left, top, right and bottom of the moved object, as shares of the frame."""
    onto: NotRequired[str]
    into: NotRequired[bool]
    """The support is hollow."""


class Clip(TypedDict):
    file: str
    fps: float
    events: list[Label]
    group: NotRequired[str]
    scenario: NotRequired[str]
    fold: NotRequired[str]
    verbs: NotRequired[list[str]]
    """The verbs that were labelled, if not all."""
    frame_tolerance: NotRequired[float]
    width: NotRequired[int]
    height: NotRequired[int]
    frames: NotRequired[int]


def read_labels(folder: Path) -> list[Clip]:
    """Raises OSError or ValueError."""
    clips: list[Clip] = json.loads((folder / "labels.json").read_bytes())
    if not isinstance(clips, list):
        raise ValueError("it must be a list of clips")
    for number, clip in enumerate(clips, 1):
        _require(clip, f"clip {number}", file=str, fps=_NUMBER, events=list)
        for place, label in enumerate(clip["events"], 1):
            _require(label, f"event {place} of {clip['file']}", verb=str, args=list, frame=_NUMBER)
    return clips


def _require(item: object, place: str, **kinds: type | tuple[type, ...]) -> None:
    for key, kind in kinds.items():
        if not isinstance(item, dict) or not isinstance(item.get(key), kind):
            raise ValueError(f"{place} has no valid {key!r}")


def as_labelled(clip: Clip) -> labels.Clip:
    """As the scorer takes it."""
    return labels.parse_clip(Field(clip, Path("labels.json")))


def write_labels(folder: Path, clips: list[Clip]) -> None:
    (folder / "labels.json").write_text(json.dumps(clips, indent=1), encoding="utf-8")

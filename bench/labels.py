"""The labels.json of a folder of movies: a list of clips, each with the events in it."""

import json
from pathlib import Path
from typing import NotRequired, TypedDict

AGENT, TABLE, ANY_OBJECT = "hand", "table", "*"


class Label(TypedDict):
    verb: str
    args: list[str]
    """`hand` is any agent, `a|b` is either name and `*` is any object but the table."""
    frame: int
    optional: NotRequired[bool]


class Clip(TypedDict):
    file: str
    group: str
    scenario: str
    fps: float
    events: list[Label]
    verbs: NotRequired[list[str]]
    """The verbs that were labelled, if not all."""
    frame_tolerance: NotRequired[float]
    width: NotRequired[int]
    height: NotRequired[int]
    frames: NotRequired[int]


def read_labels(folder: Path) -> list[Clip]:
    clips: list[Clip] = json.loads((folder / "labels.json").read_text(encoding="utf-8"))
    return clips


def write_labels(folder: Path, clips: list[Clip]) -> None:
    (folder / "labels.json").write_text(json.dumps(clips, indent=1), encoding="utf-8")

"""Match the events that were found with a clip's labels."""

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field

import numpy as np

from leonard.labels.clips import Clip, Label
from leonard.result import Result
from leonard.values.events import Event

TOLERANCE_SECONDS = 0.5
LEVELS = {"verb and time": 0, "and object": 2, "and support": None}
"""Ever stricter: how many of the arguments must agree. None is all."""
USUAL_VERBS = frozenset(
    {"pick_up", "put_down", "stack", "unstack", "move", "assemble", "disassemble", "drop", "push"}
)
"""Taken to have been looked for in a clip that does not say which were."""

# How well an outline must fit a label's box.
_OFF_CENTRE = 0.6  # of the box's width or height
_SLACK = 0.02  # of the frame's width
_MOST_AREA = 5  # times the box's


@dataclass
class Score:
    found: int = 0
    missed: int = 0
    false: int = 0
    clips: int = 0
    clips_right: int = 0
    errors: list[str] = field(default_factory=list)

    def __add__(self, other: "Score") -> "Score":
        return Score(**{name: value + vars(other)[name] for name, value in vars(self).items()})

    @property
    def recall(self) -> float:
        return self.found / max(self.found + self.missed, 1)

    @property
    def precision(self) -> float:
        return self.found / max(self.found + self.false, 1)

    def __str__(self) -> str:
        return (
            f"found {self.found}/{self.found + self.missed}, false {self.false}, "
            f"recall {self.recall:.2f}, precision {self.precision:.2f}, "
            f"clips right {self.clips_right}/{self.clips}"
        )


def verbs_labelled(clips: Iterable[Clip]) -> frozenset[str]:
    return USUAL_VERBS | {label.verb for clip in clips for label in clip.labels}


def score_clip(
    clip: Clip,
    result: Result | None,
    *,
    depth: int | None = None,
    table: bool = True,
    verbs: Collection[str] | None = None,
) -> Score:
    """Each label in turn takes the nearest event that is left. Those left at the end are false.

    A `result` of None is a run that failed. `depth` is one of LEVELS. Without `table`, events that
    name it are ignored. `verbs` are those that count if the clip does not say.
    """
    counted = clip.verbs if clip.verbs is not None else verbs or verbs_labelled([clip])

    def counts(one: Event | Label) -> bool:
        return one.verb in counted and (table or "table" not in one.args)

    left = list(filter(counts, result.events if result else ()))
    score, errors = Score(clips=1), [] if result else ["the run failed"]
    for label in sorted(filter(counts, clip.labels), key=lambda label: label.optional):
        nearest = result and _nearest(left, label, clip, result, depth)
        if nearest:
            left = [event for event in left if event is not nearest]
            score.found += not label.optional
        elif not label.optional:
            score.missed += 1
            when = _frames(label.first, label.last)
            errors.append(f"missed {label.verb}({', '.join(label.args)}) at {when}")
    errors += [f"false {event} at {_frames(*event.core)}" for event in left]
    score.false, score.clips_right = len(left), int(not errors)
    score.errors = [f"{clip}: {error}" for error in errors]
    return score


def _frames(first: float, last: float) -> str:
    return f"{first:g}" if first == last else f"{first:g}-{last:g}"


def _nearest(
    events: Iterable[Event], label: Label, clip: Clip, result: Result, depth: int | None
) -> Event | None:
    tolerance = max(TOLERANCE_SECONDS * (clip.fps or result.facts.fps), clip.frame_tolerance)

    def distance(event: Event) -> float:
        return max(0, event.core[0] - label.last, label.first - event.core[1])

    matches = (
        event
        for event in events
        if (event.verb, len(event.args)) == (label.verb, len(label.args))
        and distance(event) <= tolerance
        and all(
            _agrees(name, place, label, result, round(tolerance))
            for place, name in enumerate(event.args[:depth])
        )
    )
    return min(matches, key=distance, default=None)


def _agrees(name: str, place: int, label: Label, result: Result, reach: int) -> bool:
    """A label with a box names its object by place, and of the support says only table or not."""
    if label.box and place == 1 and result.tracks:
        return _is_in_box(name, label, result, reach)
    is_agent = any(item.agent and item.name == name for item in result.facts.objects)
    # Vision numbers the objects of one colour in an order that a label cannot know.
    kind = "hand" if is_agent else re.sub(r"_\d+$", "", name)
    choices = label.args[place].split("|")
    if name == label.args[place] or kind in choices:
        return True
    any_thing = "*" in choices or (bool(label.box) and place == 2 and choices != ["table"])
    return any_thing and kind not in ("table", "hand")


def _is_in_box(name: str, label: Label, result: Result, reach: int) -> bool:
    """Whether, within `reach` frames, an outline of a likely size is centred on the label's box."""
    tracks = result.tracks
    assert label.box
    assert tracks
    low, high = np.reshape(label.box, (2, 2)) * (tracks.width, tracks.height)
    slack = _SLACK * tracks.width
    near = slice(max(int(label.first) - reach, 0), max(int(label.last) + reach + 1, 0))
    for outline in (one for t in tracks.objects if t.name == name for one in t.polygons[near]):
        if outline is None:
            continue
        least, most = outline.min(axis=0), outline.max(axis=0)
        centred = abs(least + most - low - high) / 2 <= _OFF_CENTRE * (high - low) + slack
        if centred.all() and np.prod(most - least) <= _MOST_AREA * np.prod(high - low + slack):
            return True
    return False

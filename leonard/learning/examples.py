"""Labels in the terms of their input: its objects, and seconds."""

import re
from dataclasses import dataclass

import numpy as np

from leonard.common.fields import suggestion
from leonard.common.warning_log import warn
from leonard.labels.clips import Clip, Label
from leonard.values.facts import Facts
from leonard_vision.tracks import Track, Tracks

TOLERANCE_SECONDS = 0.5
"""How far an event may be from its label, unless the labels allow more."""


@dataclass(frozen=True, eq=False)
class Example:
    label: Label
    choices: tuple[tuple[str, ...], ...]
    """The objects that each argument may be."""
    first: float
    last: float
    tolerance: float

    def allows(self, args: tuple[str, ...]) -> bool:
        return all(name in names for name, names in zip(args, self.choices, strict=True))


@dataclass(frozen=True, eq=False)
class Recording:
    """An input, and all the occurrences of the verb in it."""

    name: str
    facts: Facts
    examples: tuple[Example, ...]


def recording(clip: Clip, facts: Facts, tracks: Tracks | None = None) -> Recording:
    tolerance = max(TOLERANCE_SECONDS, clip.frame_tolerance / facts.fps)
    examples = []
    for label in clip.labels:
        choices = [_called(wanted, facts) for wanted in label.args]
        if label.box and tracks and len(choices) > 1:
            reach = round(tolerance * facts.fps)
            choices[1] = tuple(
                t.name for t in tracks.objects if _is_in_box(t, label, tracks, reach)
            )
            # Such a label names things as a person would, which the tracks need not.
            if len(choices) > 2 and label.args[2] != "table":
                choices[2] = _called("*", facts)
        if not all(choices) and not label.optional:
            wanted = label.args[choices.index(())]
            hint = suggestion(wanted, (one.name for one in facts.objects))
            hint = hint or "; if the labels were made with --settings, give that here too"
            warn(str(label.place.error(f"{clip.file.name} has no such object as {wanted!r}{hint}")))
        first, last = facts.seconds(label.first), facts.seconds(label.last)
        examples.append(Example(label, tuple(choices), first, last, tolerance))
    return Recording(clip.file.name, facts, tuple(examples))


def _called(wanted: str, facts: Facts) -> tuple[str, ...]:
    """Vision numbers the objects of one colour in an order that a label cannot know."""
    names = {wanted, *wanted.split("|")}
    return tuple(
        one.name
        for one in facts.objects
        if {one.name, re.sub(r"_\d+$", "", one.name)} & names
        or (one.agent and "hand" in names)
        or (not one.agent and one.name != "table" and "*" in names)
    )


def _is_in_box(track: Track, label: Label, tracks: Tracks, reach: int) -> bool:
    """Whether the middle of its outline is in the label's box, within `reach` frames."""
    assert label.box
    low, high = np.reshape(label.box, (2, 2)) * (tracks.width, tracks.height)
    near = track.polygons[max(int(label.first) - reach, 0) : max(int(label.last) + reach + 1, 0)]
    middles = ((one.min(axis=0) + one.max(axis=0)) / 2 for one in near if one is not None)
    return not track.agent and any(((low <= at) & (at <= high)).all() for at in middles)

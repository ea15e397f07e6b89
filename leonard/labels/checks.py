"""Compare labels with their lexicon and their input, and warn of what does not fit."""

import math
import re
from collections.abc import Iterable

from leonard.common.fields import suggestion
from leonard.common.warning_log import warn
from leonard.labels.clips import Clip, Label
from leonard.logic import Lexicon
from leonard.values.facts import Facts

TABLE = "table"
RATE_TOLERANCE = 0.02  # labels give 30 for 29.97, and a rounded mean for a variable rate


def warn_of_unknown_verbs(clips: Iterable[Clip], lexicon: Lexicon) -> None:
    """Once for each verb, where it first appears."""
    known = set(lexicon.verbs)
    for clip in clips:
        places = [*clip.place.items_of("verbs"), *(one.place["verb"] for one in clip.labels)]
        for place in places:
            if (verb := place.name()) not in known:
                known.add(verb)
                hint = suggestion(verb, lexicon.verbs)
                warn(str(place.error(f"{verb!r} is not a verb of the lexicon{hint}")))


def objects_called(wanted: str, facts: Facts) -> list[str]:
    """The objects that a label's name or pattern may mean. The table need not be listed."""
    agents = {TABLE: False} | {item.name: item.agent for item in facts.objects}
    if wanted in agents:
        return [wanted]
    choices = wanted.split("|")
    return [
        name
        for name, agent in agents.items()
        if {name, re.sub(r"_\d+$", "", name)}.intersection(choices)
        or ("hand" in choices if agent else "*" in choices and name != TABLE)
    ]


def warn_of_misfits(clip: Clip, facts: Facts) -> None:
    """An entry's `objects` are those that a person saw and the input lacks."""
    added = {name.name() for name in clip.place.items_of("objects")}
    starts = (stretches[0, 0] for stretches in facts.occurrences.values() if len(stretches))
    earliest = min(0, min(starts, default=0))
    for label in (label for label in clip.labels if not label.optional):
        if label.first < earliest or label.last > facts.frames:
            frame = label.first if label.first < earliest else label.last
            _warn(label, f"frame {frame:g} is outside {clip}, which has {facts.frames} frames")
        # A label with a box names its objects as a person would, which the input need not.
        for name in label.args[:1] if label.box else label.args:
            if name not in added and not objects_called(name, facts):
                hint = suggestion(name, [TABLE, *(item.name for item in facts.objects)])
                _warn(label, f"{clip} has no such object as {name!r}{hint}")


def states_another_rate(clip: Clip, fps: float) -> bool:
    return clip.fps is not None and not math.isclose(clip.fps, fps, rel_tol=RATE_TOLERANCE)


def warn_of_rate(clip: Clip, fps: float) -> None:
    if states_another_rate(clip, fps):
        cause = f"this says {clip.fps:g} frames a second, but {clip} is read at {fps:g}"
        warn(str(clip.place["fps"].error(cause)))


def _warn(label: Label, cause: str) -> None:
    warn(str(label.place.error(cause)))

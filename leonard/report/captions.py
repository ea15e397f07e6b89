"""The sentences that are shown on the picture, frame by frame."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from leonard.logic import Nest
from leonard.values.events import Event
from leonard_vision.tracks import Tracks

READING_SECONDS = 1.0  # a shorter event's sentence stays for this long
MOST_LINES = 3
BAND = 0.2  # the share of the picture's height that so many lines may cover
FRAMES_SAMPLED = 100

Caption = tuple[str, ...]


def caption_changes(nests: Sequence[Nest], fps: float) -> dict[int, Caption]:
    """The frames at which the caption changes, in order, and its lines from then on.

    A compound is named with its simplest parts; the layers between would only repeat them.
    """
    shown = {id(event): event for root in nests for event in (root.event, *_simplest(root))}
    beginning, ending = defaultdict[int, list[Event]](list), defaultdict[int, list[Event]](list)
    for event in shown.values():
        first = max(0, math.floor(event.core[0]))
        beginning[first].append(event)
        last = max(math.floor(event.core[1]), first + round(READING_SECONDS * fps))
        ending[last + 1].append(event)
    current: dict[int, str] = {}
    changes = {}
    for frame in sorted({*beginning, *ending}):
        for event in ending[frame]:
            del current[id(event)]
        current.update((id(event), event.sentence) for event in beginning[frame])
        lines = list(dict.fromkeys(current.values()))
        if len(lines) > MOST_LINES:
            lines[MOST_LINES - 1 :] = [f"and {len(lines) - MOST_LINES + 1} more"]
        changes[frame] = tuple(lines)
    return changes


def belongs_on_top(tracks: Tracks) -> bool:
    """Whether captions would cover fewer of the things that are handled there than at the foot."""
    things = [track for track in tracks.objects if not track.agent and track.name != "table"]
    heights = [
        polygon[:, 1] / tracks.height
        for track in things
        for polygon in track.polygons[:: 1 + tracks.frames // FRAMES_SAMPLED]
        if polygon is not None
    ]
    return bool(sum(y.min() < BAND for y in heights) < sum(y.max() > 1 - BAND for y in heights))


def _simplest(whole: Nest) -> Iterator[Event]:
    if not whole.parts:
        yield whole.event
    for part in whole.parts:
        yield from _simplest(part)

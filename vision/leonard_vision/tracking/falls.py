"""Tell a landing that ends a fall from one in the fingers, by the speed of the trail before it."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from leonard_vision.features.key_frames import Floats
from leonard_vision.tracking.changes import SHORTEST_FALL, Change
from leonard_vision.tracking.trails import SEEN, Trail

FALL_TIME = 0.14  # seconds, in which gravity takes a thing 10 cm
LEAST_HEIGHT = 0.8  # sizes; a shorter fall cannot be told from being set down
BOUNCE_TIME = 0.3  # seconds between the end of a fall and the landing
CALM_TIME, CALM = 0.25, 0.3  # seconds before the fall, and the share of its height gone in them


def with_fall(change: Change) -> Change:
    """A hand that sets a thing down slows. A thing that is let go gathers speed at once."""
    trail, size = change.before, change.thing.size
    # To let go just above a bowl or a plate is to put down.
    if trail is None or change.after or change.on_thing > 0:
        return change
    earliest = change.begins - BOUNCE_TIME - FALL_TIME
    for release in trail.seconds[
        (earliest < trail.seconds) & (trail.seconds < change.ends)
    ].tolist():
        # A trail that has lost its thing jumps too.
        if trail.scores[np.abs(trail.seconds - release) < CALM_TIME].min() < SEEN:
            continue
        calm, top, foot = trail.at(release + np.array([-CALM_TIME, 0, FALL_TIME]))
        across, down = foot - top
        if (
            down > max(LEAST_HEIGHT * size, 2 * abs(across))
            and np.linalg.norm(top - calm) < CALM * down
            and np.linalg.norm(foot - change.thing.centre) < CALM * down
        ):
            ends = max(change.seconds, release + SHORTEST_FALL)
            lying = Trail(np.array([ends]), change.thing.centre[None], trail.scores[:1])
            return replace(change, begins=release, ends=ends, after=lying)
    return change


def repeated_falls(changes: Sequence[Change], chances: Floats) -> list[int]:
    """One fall may be found by its release and again by its landing. These are the weaker."""
    falls = [n for n, one in enumerate(changes) if one.held_before and one.after]
    return [
        min(a, b, key=lambda place: float(chances[place]))
        for a, b in pairwise(falls)
        if abs(changes[a].begins - changes[b].begins) < FALL_TIME + BOUNCE_TIME
        and abs(changes[a].thing.centre[0] - changes[b].thing.centre[0]) < changes[a].thing.size
    ]

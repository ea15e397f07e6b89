"""Tell a landing that ends a fall from one in the fingers, by the trail before it and the agent."""

from dataclasses import replace

import numpy as np

from leonard_vision.features.key_frames import Floats
from leonard_vision.perceptron import Perceptron, sigmoid
from leonard_vision.tracking.changes import SHORTEST_FALL, Change
from leonard_vision.tracking.history import AGENT_NEAR, NOW
from leonard_vision.tracking.trails import Trail

FALL_TIME = 0.14  # seconds, in which gravity takes a thing 10 cm
BOUNCE_TIME = 0.4  # seconds between the end of a fall and the landing
CALM_TIME = 0.25  # seconds before a fall in which the thing's speed is measured


def may_end_fall(change: Change) -> bool:
    return change.before is not None and change.after is None


def with_fall(change: Change, model: Perceptron) -> Change:
    if not may_end_fall(change):
        return change
    release, measures = measure_plunge(change)
    if model(measures)[0] < 0:
        return change
    ends = max(change.seconds, release + SHORTEST_FALL)
    lying = Trail(np.array([ends]), change.thing.centre[None], np.ones(1, np.float32))
    return replace(change, begins=release, ends=ends, after=lying)


def measure_plunge(change: Change) -> tuple[float, Floats]:
    """When the most sudden descent before a landing begins, and what it is like.

    A hand that sets a thing down slows. A thing that is let go gathers speed at once.
    """
    trail, size = change.before, change.thing.size
    assert trail is not None
    times = np.linspace(change.begins - BOUNCE_TIME - FALL_TIME, change.seconds, 16)
    calm, top, foot = (trail.at(times + lag) / size for lag in (-CALM_TIME, 0, FALL_TIME))
    before = np.linalg.norm(top - calm, axis=1)
    best = int(((foot - top)[:, 1] - before).argmax())
    across, down = (foot - top)[best]
    left = np.linalg.norm(foot[best] - change.thing.centre / size)
    # A trail that has lost its thing jumps too.
    seen = trail.scores[np.abs(trail.seconds - times[best]) < CALM_TIME].min(initial=1)
    lengths = np.arcsinh(2 * np.array([down, abs(across), before[best], left]))
    # To let go just above a bowl or a plate is to put down.
    on_table = sigmoid(-change.on_thing)
    # All of these must hold at once, which a linear model could not say.
    sudden = max(lengths[0] - lengths[1:].max(), 0) * max(seen, 0) * on_table
    measures = [*lengths, seen, on_table, change.history[NOW, AGENT_NEAR], sudden]
    return float(times[best]), np.array(measures, np.float32)


def same_fall(first: Change, second: Change) -> bool:
    """One fall may be found by its release and again by its landing."""
    return bool(
        all(one.held_before and one.after for one in (first, second))
        and abs(first.begins - second.begins) < FALL_TIME + BOUNCE_TIME
        and abs(first.thing.centre[0] - second.thing.centre[0]) < first.thing.size
    )

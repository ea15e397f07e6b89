"""What the labels say of a proposed track."""

from dataclasses import dataclass

import numpy as np

from leonard_vision.tracking.cues import Course
from leonard_vision.tracking.proposals import Proposal
from training.examples import Example
from training.labels import SLACK, Array, Event

GOOD = 0.8  # agreement, above which a track's every moment is taken to show the thing


@dataclass(frozen=True)
class Truth:
    carried: Array
    """At each moment; NaN where the labels do not tell, as when only part of a carry is shown."""
    events: list[Event]
    agreement: float
    """With the one thing that it follows best."""

    @property
    def is_good(self) -> bool:
        return self.agreement > GOOD


def truth_of(example: Example, seconds: Array, proposal: Proposal, course: Course) -> Truth:
    carried, events, agreement = np.zeros(len(seconds)), [], 0.0
    if not example.events and np.isnan(proposal.centres[example.steps.start, 0]):
        carried[:] = np.nan  # it may be carried into view and out again, which is no event

    def shows(event: Event) -> bool:
        there = event.holds(course.centres[np.abs(seconds - event.second) < 0.35]).any()
        return bool(there and proposal.patch.mask.size <= 5 * (event.sides + SLACK).prod())

    for history in example.histories:
        shown = []
        for carry in history.carries:
            during = carry.covers(seconds)
            around = carry.covers(seconds - 0.5) | carry.covers(seconds + 0.5) | during
            moves = around.any() and np.ptp(course.centres[around], axis=0).max() >= 3
            ends = [event for event in carry.events if moves and shows(event)]
            if ends:
                carried[during] = 1 if ends == carry.events else np.nan
            shown += ends
        centres, sides = history.places(seconds)
        near = np.asarray((np.abs(course.centres - centres) < 0.6 * sides + SLACK).all(axis=1))
        at_rest = near[~np.isnan(centres[:, 0])]
        stays = at_rest.mean() if len(at_rest) else 1
        agreement = max(agreement, len(shown) / len(history.events) * stays)
        events += shown
    return Truth(carried, events, agreement)

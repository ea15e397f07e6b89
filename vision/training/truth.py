"""What the labels say of the changes that the network proposes."""

from collections.abc import Sequence

import numpy as np

from leonard_vision.changes import maps
from leonard_vision.shots import Shot
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.examination import LONGEST_FALL
from leonard_vision.video.camera import transformed
from training.clips import Clip, Event

# As docs/scoring.md has them.
TOLERANCE, OFF_CENTRE, SLACK, MOST_AREA = 0.5, 0.6, 0.02, 5
GRIP = 0.1  # seconds; half of what the theory adds to a lift or a landing for the grasp


def verb_of(change: Change) -> str:
    if change.kind == maps.ARRIVES:
        return "drop" if change.before and change.after else "put_down"
    return "pick_up" if change.kind == maps.LEAVES else "push"


def match_events(
    clip: Clip, shot: Shot, changes: Sequence[Change], times: Sequence[float]
) -> list[Event | None]:
    """The label of each change. The strongest changes choose first."""
    tolerance = max(TOLERANCE, clip.label.get("frame_tolerance", 0) / clip.label["fps"]) + GRIP
    slack = SLACK * clip.view.whole[0]
    left = [one for one in clip.events if min(shot.poses) <= one.frame <= max(shot.poses)]

    def lateness(change: Change, event: Event) -> float:
        return max(change.begins - times[event.frame], times[event.frame] - change.ends)

    def agrees(change: Change, event: Event) -> bool:
        pose = shot.poses[min(shot.poses, key=lambda number: abs(number - event.frame))]
        to_scene = pose.to_scene @ np.linalg.inv(pose.to_frame)
        low, high = transformed(clip.view.to_working(event.box), to_scene)
        if event.verb == "drop" and change.before and not change.after:
            # The label is of the release, and this may be the landing.
            since = change.seconds - times[event.frame]
            across, down = (change.thing.centre - (low + high) / 2) / (high - low)
            return bool(-GRIP < since < LONGEST_FALL and down > -0.5 and abs(across) < 1 + down / 2)
        off = np.abs(change.thing.centre - (low + high) / 2)
        return bool(
            event.verb == verb_of(change)
            and lateness(change, event) <= tolerance
            and (off <= OFF_CENTRE * (high - low) + slack).all()
            and change.thing.size**2 <= MOST_AREA * (high - low + slack).prod()
        )

    matched: dict[Change, Event] = {}
    for change in sorted(changes, key=lambda change: -change.strength):
        if events := [event for event in left if agrees(change, event)]:
            matched[change] = min(events, key=lambda one: (one.optional, lateness(change, one)))
            left.remove(matched[change])
    return [matched.get(change) for change in changes]


def identities(events: Sequence[Event]) -> dict[Event, int]:
    """A number for each thing. Labels describe things, so look-alikes are told apart by place."""
    numbers: dict[Event, int] = {}
    latest: dict[int, Event] = {}

    def continues(last: Event, event: Event) -> bool:
        if (last.noun, last.colour) != (event.noun, event.colour):
            return False
        if last.verb == "pick_up" or event.verb in ("put_down", "drop"):
            return last.verb == "pick_up" and event.verb in ("put_down", "drop")
        reach = 0.7 if last.verb == "put_down" and event.verb == "pick_up" else 3
        off = np.abs(last.box.mean(axis=0) - event.box.mean(axis=0))
        return bool((off < reach * (event.box[1] - event.box[0])).all())

    for event in events:
        known = [number for number, last in latest.items() if continues(last, event)]
        numbers[event] = max(known, key=lambda number: latest[number].frame, default=len(latest))
        latest[numbers[event]] = event
    return numbers

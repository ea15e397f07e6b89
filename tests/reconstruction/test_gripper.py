"""A gripper's signals, weighed with what the camera sees."""

from dataclasses import replace

import numpy as np
import pytest

import leonard
from leonard_vision.tracks import Track, Tracks

FRAMES, LIFT, LANDING = 150, 40, 100


def during(first, stop, inside=1.0, outside=0.0):
    return np.where((first <= np.arange(FRAMES)) & (np.arange(FRAMES) < stop), inside, outside)


def outline(left, top, width=40, height=40):
    return np.array([(0, 0), (width, 0), (width, height), (0, height)], float) + np.array(
        (left, top)
    )


def filmed(lands=True, lost=FRAMES):
    """A hand carries red to the right. Unless it `lands`, vision takes it to stay in the hand."""
    places = np.interp(np.arange(FRAMES), (LIFT, LANDING), (100, 400))
    cues = {
        "carried": during(LIFT, LANDING if lands else FRAMES, 0.8, 0.1),
        "lifting": during(LIFT - 1, LIFT + 1, 0.8),
        "landing": during(LANDING - 1, LANDING + 1, 0.8 * lands),
        "object": 0.8,
        "on_thing": 0.2,
        "falling": 0.0,
        "pushed": 0.0,
    }
    red = [outline(x, 300) if frame < lost else None for frame, x in enumerate(places)]
    hand = Track("hand", True, [outline(x, 250, height=60) for x in places])
    return Tracks(30, 640, 480, FRAMES, (Track("red", False, red, evidence=cues), hand))


def gripper(first=LIFT, stop=LANDING, name="gripper", **cues):
    phases = {"closed": during(first - 8, stop + 8), "under_way": during(first, stop)}
    return Track(name, True, [None] * FRAMES, evidence=phases | {"travels": 0.98} | cues)


def told(tracks, *grippers):
    result = leonard.recognize(replace(tracks, objects=(*tracks.objects, *grippers)))
    return [str(event) for event in result.events if event.verb != "move"]


SEEN = ["pick_up(hand, red, table)", "put_down(hand, red, table)"]
FELT = ["pick_up(gripper, object, somewhere)", "put_down(gripper, object, somewhere)"]


def test_what_is_both_seen_and_felt_is_told_once_and_more_surely():
    tracks = filmed()
    both = leonard.recognize(replace(tracks, objects=(*tracks.objects, gripper(blocked=0.98))))
    assert list(map(str, both.events)) == SEEN
    assert both.events[0].confidence > leonard.recognize(tracks).events[0].confidence


def test_the_gripper_supplies_a_landing_that_vision_missed():
    assert told(filmed(lands=False)) == SEEN[:1]
    assert told(filmed(lands=False), gripper()) == SEEN


def test_a_thing_that_vision_loses_is_still_felt():
    assert told(filmed(lost=70), gripper()) == FELT


@pytest.mark.parametrize(
    ("cues", "events"),
    [({"closed": 0.0}, []), ({"blocked": 0.02, "travels": 0.02}, ["miss_grasp(gripper)"])],
    ids=["open", "shut empty"],
)
def test_a_gripper_with_nothing_in_it_outweighs_the_picture(cues, events):
    assert told(filmed(), gripper(**cues)) == events


def test_the_task_overrules_a_table_that_is_only_likely():
    assert told(filmed(), gripper(delivers=1.0))[1] == "put_down(gripper, object, target)"


def test_a_handover_in_view_is_one_carry():
    arms = gripper(LIFT, 70, "left_gripper"), gripper(72, LANDING, "right_gripper")
    assert told(filmed(), *arms) == SEEN

"""The paper's theory and lexicon, with our additions to the theory."""

from dataclasses import replace

import pytest

from tests.reconstruction.stage import Stage, box, resampled, said

TOWER = {"blue": box(0, 0), "green": box(0, 1), "red": box(0, 2)}


def pick_up():
    return Stage(green=box(0, 0), red=box(0, 1)).lift("red")


def unstack():
    return Stage(**TOWER).lift("red")


def move():
    return Stage(green=box(0, 0), red=box(0, 1), blue=box(4, 0)).lift("red").lower("red", 4, 2)


def disassemble():
    stage = unstack().move("hand red", 6, 0)
    stage.now |= {"red": None, "hand": None}
    del stage.wait(20).now["hand"]
    return stage.lift("green")


TAKEN = ["pick_up hand red green", "unstack hand red green blue"]
PUT = ["put_down hand red green", "stack hand red green blue"]
STORIES = [
    (pick_up, 1, TAKEN[:1]),
    (pick_up, -1, PUT[:1]),
    (unstack, 1, TAKEN),
    (unstack, -1, PUT),
    (move, 1, ["move hand red green blue", "pick_up hand red green", "put_down hand red blue"]),
    (disassemble, 1, ["disassemble hand red green blue", "pick_up hand green blue", *TAKEN]),
    (disassemble, -1, ["assemble hand red green blue", "put_down hand green blue", *PUT]),
]


def unmarked(tracks):
    return replace(tracks, objects=tuple(replace(one, agent=False) for one in tracks.objects))


def from_above(tracks):
    """With the top face of each block in view, so that the outlines of a stack overlap."""

    def taller(corners):
        return None if corners is None else corners - [[0, 0], [0, 0], [0, 10], [0, 10]]

    objects = (
        one if one.agent else replace(one, polygons=list(map(taller, one.polygons)))
        for one in tracks.objects
    )
    return replace(tracks, objects=tuple(objects))


@pytest.mark.parametrize("view", [replace, unmarked, from_above])
@pytest.mark.parametrize(("story", "direction", "expected"), STORIES)
def test_the_seven_verbs(story, direction, expected, view):
    assert said(view(resampled(story().tracks(), direction)), "paper", "paper") == expected


def test_to_lower_a_block_and_lift_it_again_is_no_put_down():
    stage = pick_up().move("hand red", 0, -2).wait().move("hand red", 0, 2).wait()
    assert set(said(from_above(stage.tracks()), "paper", "paper")) == {TAKEN[0]}


def test_a_touch_is_no_event():
    stage = Stage(**TOWER).reach("red").move("hand", 0, 3).wait()
    assert said(stage.tracks(), "paper", "paper") == []


@pytest.mark.parametrize("view", [replace, unmarked])
@pytest.mark.parametrize("table", [False, True])
def test_a_hand_may_sink_slowly_into_its_block(table, view):
    stage = Stage(table, green=box(0, 0), red=box(0, 1), hand=box(0, 2.5)).wait()
    stage.move("hand", 0, -0.8, 30).wait().move("hand red", 0, 2).wait()
    assert said(view(stage.tracks()), "paper", "paper")[0] == TAKEN[0]


def test_a_hand_may_grip_from_the_side():
    stage = Stage(green=box(0, 0), red=box(0, 1), hand=box(4, 1.2, 2, 0.6)).wait()
    stage.move("hand", -2.5, 0).wait().move("hand red", 0, 2).wait()
    assert said(stage.tracks(), "paper", "paper") == TAKEN[:1]

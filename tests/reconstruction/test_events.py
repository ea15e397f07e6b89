"""What the default theory and lexicon make of scenes whose story is known."""

from dataclasses import replace

import numpy as np
import pytest

from leonard.reconstruction import reconstruct
from tests.reconstruction.stage import (
    Stage,
    box,
    events_in,
    holding,
    redrawn,
    resampled,
    said,
    theory_named,
)

with_and_without_a_table = pytest.mark.parametrize("table", [False, True])

MOVE = [
    "move hand red green blue",
    "pick_up hand red green",
    "put_down hand red blue",
    "stack hand red blue table",
    "unstack hand red green table",
]
PICK_UP = ["pick_up hand red table"]
ONTO_GREEN = ["put_down hand red green", "stack hand red green table"]
TABLE_TO_GREEN = sorted(["move hand red table green", *PICK_UP, *ONTO_GREEN])


def moving(table=False, overlap=0.0):
    stage = Stage(table, green=box(0, 0), red=box(0, 1 - overlap), blue=box(4, 0))
    return stage.lift("red").lower("red", 4, 2).tracks()


def in_hand(table=False, **others):
    return Stage(table, red=box(0, 3), hand=box(0, 4, 0.6, 1.5), **others).wait()


@with_and_without_a_table
def test_a_move_is_a_pick_up_and_a_put_down(table):
    assert said(moving(table)) == MOVE


@pytest.mark.parametrize("overlap", [-0.1, 0.3, 0.6, 0.8])
def test_stacked_things_overlap_when_seen_from_above(overlap):
    assert said(moving(overlap=overlap)) == MOVE


@with_and_without_a_table
@pytest.mark.parametrize("change", ["mirrored", "tiny", "jittery", "slow rate"])
def test_the_picture_may_be_altered(table, change):
    tracks, noise = moving(table), np.random.default_rng(0)
    altered = {
        "mirrored": lambda: redrawn(tracks, lambda outline: outline * (-1, 1) + (1280, 0)),
        "tiny": lambda: redrawn(tracks, lambda outline: np.round(outline * 0.3)),
        "jittery": lambda: redrawn(tracks, lambda outline: outline + noise.normal(0, 0.7, (4, 2))),
        "slow rate": lambda: resampled(tracks, 3),
    }
    assert said(altered[change]()) == MOVE


@with_and_without_a_table
def test_backwards_the_verbs_change_places(table):
    swapped = [e.replace("green", "@").replace("blue", "green").replace("@", "blue") for e in MOVE]
    assert said(resampled(moving(table), -1)) == swapped


@with_and_without_a_table
def test_an_event_is_short_and_covers_the_lift_off(table):
    stage = Stage(table, red=box(0, 0)).reach("red").wait(60)
    lift_off = len(stage.frames)
    (event,) = events_in(stage.move("hand red", 0, 2).wait(60).tracks())
    assert lift_off - 10 <= event.start[1] <= lift_off <= event.end[0] <= lift_off + 5


@with_and_without_a_table
def test_a_plank_is_supported_by_both_its_blocks(table):
    stage = Stage(table, left=box(-1.5, 0), right=box(1.5, 0), plank=box(0, 1, 4, 0.4))
    picked = [event for event in said(stage.lift("plank").tracks()) if "pick_up" in event]
    assert picked == ["pick_up hand plank left", "pick_up hand plank right"]


@with_and_without_a_table
def test_a_drop_is_no_put_down(table):
    stage = Stage(table, red=box(0, 0)).lift("red").fall("red", 2)
    assert said(stage.tracks()) == ["drop hand red", *PICK_UP]


@with_and_without_a_table
def test_a_drop_in_slow_motion_is_a_drop(table):
    assert said(in_hand(table).move("red", 0, -3, 45).wait().tracks()) == ["drop hand red"]


def test_a_short_fall_past_the_fingers_is_a_drop():
    stage = Stage(red=box(0, 0.8), hand=box(1, 0.8, 1, 2)).wait().move("hand red", 0, 0.8).wait()
    assert said(stage.fall("red", 0.8).tracks()) == ["drop hand red", *PICK_UP]


def test_a_soft_landing_is_no_fall_though_the_outline_of_the_hand_lags():
    stage = in_hand()
    stage.move("hand", 0, -0.8).wait().move("red", 0, -0.7, 2).move("red", 0, -0.6, 10)
    assert said(stage.wait().move("hand", 0, 3).wait().tracks()) == ["put_down hand red table"]


def test_a_thing_that_tumbles_off_another_was_dropped():
    stage = in_hand(green=box(0, 0)).move("hand red", 0, -1.8).wait().move("red", 1.1, -1.2, 5)
    assert said(stage.wait().tracks()) == ["drop hand red"]


def test_the_last_little_fall_onto_a_thing_is_part_of_the_put_down():
    stage = in_hand(green=box(0, 0)).move("hand red", 0, -1.3).wait().fall("red", 0.7)
    assert said(stage.move("hand", 0, 3).tracks()) == ONTO_GREEN


@with_and_without_a_table
@pytest.mark.parametrize("withdraws", [False, True])
def test_a_push_is_no_pick_up(table, withdraws):
    stage = Stage(table, red=box(0, 0), hand=box(-1, 0.2)).wait().move("hand red", 3, 0, 20).wait()
    assert said(stage.move("hand", -3 * withdraws, 0).tracks()) == ["push hand red"]


def test_a_push_away_from_the_camera_rises_but_is_no_pick_up():
    stage = Stage(red=box(0, 0), hand=box(0, -4, 0.4, 3)).wait().move("hand", 0, 1).wait()
    stage.move("hand red", 0.5, 2, 20).wait().move("hand", 0, -3).wait()
    assert said(stage.tracks()) == ["push hand red"]


def test_a_rod_that_is_still_pushing_when_the_movie_ends_lifts_nothing():
    stage = Stage(red=box(0, 0), hand=box(3, -0.3, 0.4, 4)).wait().move("hand", -3, 0).wait()
    assert said(stage.move("hand red", 0, 2, 20).tracks()) == ["push hand red"]


def test_what_is_slid_behind_a_thing_is_not_on_it():
    stage = Stage(green=box(3, 0), red=box(0, 0.6)).reach("red").move("hand red", 3, 0, 20)
    tracks = stage.wait().move("hand", 0, 3).wait().tracks()
    assert said(tracks) == ["push hand red"]
    assert "green red" not in holding(reconstruct(tracks, theory_named()).facts, "supports")


def test_a_push_along_a_shelf_needs_no_withdrawal():
    stage = Stage(green=box(0, 0, 7), red=box(0, 1), hand=box(-1, 1.2)).wait()
    assert said(stage.move("hand red", 2, 0, 20).wait().tracks()) == ["push hand red"]


def test_a_low_lift_that_sets_off_steeply_is_no_push():
    stage = Stage(red=box(0, 0)).reach("red").move("hand red", 0, 0.4, 4).move("hand red", 1.2, 0.3)
    assert said(stage.wait().tracks()) == PICK_UP


def test_a_slide_round_a_slight_bend_is_no_lift():
    stage = Stage(red=box(0, 0)).reach("red").move("hand red", 2, 0.4).move("hand red", 2, -0.4)
    assert said(stage.wait().move("hand", 0, 3).wait().tracks()) == ["push hand red"]


@with_and_without_a_table
def test_a_block_pushed_off_another_was_not_picked_up(table):
    stage = Stage(table, green=box(0, 0, 3, 2), red=box(0, 2), hand=box(-5, 2.2)).wait()
    stage.move("hand", 4, 0).wait()
    assert said(stage.move("hand red", 2.1, 0, 20).fall("red", 2).tracks()) == ["push hand red"]


@with_and_without_a_table
def test_a_grasp_or_a_nudge_is_no_event(table):
    stage = Stage(table, green=box(0, 0), red=box(0, 1)).reach("red").move("hand red", 0.2, 0)
    assert said(stage.wait().move("hand", 0, 3).wait().tracks()) == []


@with_and_without_a_table
def test_to_lower_and_lift_again_is_no_event(table):
    stage = in_hand(table, green=box(0, 0)).move("hand red", 0, -2).wait(20)
    assert said(stage.move("hand red", 0, 2).wait().tracks()) == []


@with_and_without_a_table
def test_to_hover_over_a_thing_is_no_event(table):
    assert said(in_hand(table, green=box(0, 0)).move("hand red", 0, -1).wait(60).tracks()) == []


def test_to_pass_in_front_is_no_contact():
    stage = Stage(green=box(3, 1), red=box(0, 0)).lift("red", height=1.7)
    assert said(stage.move("hand red", 6, 0, 60).wait().tracks()) == PICK_UP


def test_to_carry_a_thing_towards_the_camera_is_not_to_put_it_down():
    stage = Stage(red=box(0, 0)).lift("red").move("hand red", 4, -1.5)
    assert said(stage.wait().tracks()) == PICK_UP


def test_a_lift_that_ends_in_front_of_a_far_thing_is_no_put_down():
    assert said(Stage(green=box(0, 1.2), red=box(0, 0)).lift("red").tracks()) == PICK_UP


@with_and_without_a_table
def test_a_long_pause_in_the_air_is_not_the_table(table):
    stage = Stage(table, red=box(0, 0), green=box(4, 0)).lift("red").wait(300).lower("red", 4, 1)
    assert said(stage.tracks()) == TABLE_TO_GREEN


@pytest.mark.parametrize("fault", ["lost", "fingers missed"])
def test_the_outline_of_the_hand_may_fail_in_a_pause(fault):
    stage = Stage(red=box(0, 0), green=box(4, 0)).lift("red")
    hand = stage.now["hand"]
    stage.now["hand"] = None if fault == "lost" else hand + np.array([0, 1.3])
    stage.wait(40).now["hand"] = hand
    assert said(stage.lower("red", 4, 1).tracks()) == TABLE_TO_GREEN


@with_and_without_a_table
def test_a_movie_may_begin_after_the_grasp_and_end_before_the_release(table):
    stage = Stage(table, red=box(0, 0), hand=box(0, 1), green=box(4, 0)).wait()
    stage.move("hand red", 0, 2).move("hand red", 4, 0).move("hand red", 0, -1).wait()
    assert said(stage.tracks()) == TABLE_TO_GREEN


@with_and_without_a_table
def test_a_hand_may_leave_the_picture_with_what_it_holds(table):
    stage = Stage(table, red=box(0, 0)).lift("red").move("hand red", 5, 3, 8)
    stage.now |= {"red": None, "hand": None}
    assert said(stage.wait(30).tracks()) == PICK_UP


@with_and_without_a_table
def test_a_second_hand_that_rests_nearby_takes_no_part(table):
    stage = Stage(table, red=box(0, 0), green=box(4, 0), hand_2=box(5.1, 0, 1, 2))
    assert said(stage.lift("red").lower("red", 4, 1).tracks()) == TABLE_TO_GREEN


@with_and_without_a_table
def test_one_hand_may_pass_a_thing_to_another(table):
    stage = Stage(table, red=box(0, 0), hand_2=box(4, 2)).lift("red").move("hand_2", -3, 0).wait()
    stage.move("hand", 0, 3).lower("red", 6, 2, "hand_2")
    assert said(stage.tracks()) == [*PICK_UP, "put_down hand_2 red table"]


@with_and_without_a_table
def test_what_rides_on_a_tray_is_not_picked_up(table):
    stage = Stage(table, tray=box(0, 0, 3, 0.5), red=box(0.8, 0.5), hand=box(-5, 0.1)).wait()
    stage.move("hand", 3, 0).wait().move("hand tray red", 0, 3).wait()
    assert said(stage.tracks()) == ["pick_up hand tray table"]


def test_a_small_thing_may_lie_within_the_outline_of_a_long_one():
    stage = in_hand(green=box(1, 0, 5, 2.2)).lower("red", 0, 2)
    assert said(stage.tracks()) == ONTO_GREEN


def test_a_cup_put_over_a_ball_is_on_the_table():
    stage = in_hand(ball=box(0, 0.05, 0.4, 0.4)).lower("red", 0, 3)
    assert said(stage.tracks()) == ["put_down hand red table"]


def test_a_thing_stays_in_being_while_it_is_hidden():
    stage = Stage(red=box(0, 0), green=box(4, 0)).lift("red")
    green, stage.now["green"] = stage.now["green"], None
    stage.move("hand red", 4, 0).move("hand red", 0, -1).wait(90).move("hand", 0, 3)
    stage.now["green"] = green
    assert said(stage.wait().tracks()) == TABLE_TO_GREEN


@pytest.mark.parametrize(("direction", "verb"), [(1, "pick_up"), (-1, "put_down")])
def test_a_support_need_not_be_in_view_throughout(direction, verb):
    stage = Stage(green=None, red=box(0, 1)).wait()
    stage.now["green"] = box(0, 0)
    assert f"{verb} hand red green" in said(resampled(stage.lift("red").tracks(), direction))


def test_a_slow_robot_lets_go_slowly():
    stage = in_hand(green=box(0, 0)).move("hand red", 0, -2, 180)
    touch = len(stage.frames)
    put_down, _ = events_in(stage.wait(200).move("hand", 0, 3).tracks())
    assert put_down.core[0] <= touch < touch + 20 <= put_down.core[1]


def test_what_is_lowered_out_of_sight_is_not_seen_to_fall():
    stage = in_hand().move("hand red", 0, -1, 15).fall("red", 1.5).move("hand", 0, 3)
    seen = stage.wait().tracks()
    red, hand = seen.objects
    unseen = replace(seen, objects=(replace(red, hidden=((15, 34),)), hand))
    assert said(seen) == ["drop hand red"]
    assert said(unseen) == ["put_down hand red table"]


def test_a_quick_descent_onto_a_thing_within_the_fingers_is_no_drop():
    stage = Stage(green=box(0, 0), red=box(0, 2.3), hand=box(0.9, 1.7, 0.8, 3)).wait()
    assert said(stage.fall("red", 1.3).move("hand", 0, 3).wait().tracks()) == ONTO_GREEN


@pytest.mark.parametrize(("direction", "verb"), [(1, "put_down"), (-1, "pick_up")])
def test_a_thing_may_be_stacked_off_centre(direction, verb):
    stage = in_hand(green=box(0.42, 0)).lower("red", 0, 2.1)
    assert f"{verb} hand red green" in said(resampled(stage.tracks(), direction))


def test_what_stands_behind_a_thing_does_not_take_up_its_top():
    stage = Stage(red=box(-4, 0), green=box(0, 0), bottle=box(0, 0.9, 0.8, 2.5))
    assert said(stage.lift("red", height=4).lower("red", 4, 3.3).tracks()) == TABLE_TO_GREEN


def test_a_movie_may_begin_just_before_a_slanting_lift():
    stage = Stage(red=box(0, 0), hand=box(0, 0.8, 0.6, 1.5)).wait().move("hand red", 3, 2, 20)
    assert said(stage.wait().tracks()) == PICK_UP


def test_a_movie_may_end_just_after_a_put_down_further_back():
    stage = Stage(red=box(0, 0)).lift("red", height=3).move("hand red", 4, 0)
    found = said(stage.move("hand red", 0, -1.8).wait(8).tracks())
    assert found == [*PICK_UP, "put_down hand red table"]


def test_a_low_carry_that_is_steep_at_both_ends_is_no_push():
    stage = Stage(red=box(0, 0)).lift("red", height=0.42).move("hand red", 3, 0).wait()
    found = said(stage.lower("red", 0, 0.42).tracks())
    assert found == [*PICK_UP, "put_down hand red table"]


def test_a_lift_that_sinks_a_little_before_the_release_is_no_push():
    stage = Stage(red=box(0, 0)).lift("red")
    assert said(stage.lower("red", 0.3, 0.35).tracks()) == [*PICK_UP, "put_down hand red table"]


def test_a_slide_towards_the_camera_is_no_put_down_if_the_hand_is_seen_to_come():
    stage = Stage(green=box(4, -3), red=box(0, 0), hand=box(0, 2, 0.6, 1.5)).wait()
    stage.move("hand", 0, -1.2).wait().move("hand red", 0.3, -3, 30).wait().move("hand", 0, 3)
    assert said(stage.wait().tracks()) == ["push hand red"]


def test_a_cut_starts_afresh():
    stage = Stage(red=box(0, 0), green=box(4, 0)).reach("red")
    stage.cut(red=box(0, 3), hand=box(0, 4)).move("hand red", 1, 1).wait()
    stage.cut(red=box(4, 1), hand=box(4, 2)).wait().move("hand", 0, 3)
    assert said(stage.tracks()) == []


def test_with_no_agent_nothing_is_said():
    stage = Stage(red=box(0, 0)).wait().move("red", 0, 2).move("red", 3, 0).move("red", 0, -2, 20)
    assert said(stage.wait().tracks()) == []


def test_each_step_of_a_tower_pairs_with_its_neighbour_alone():
    stage = Stage(red=box(-4, 0), green=box(4, 0), blue=box(0, 0))
    stage.lift("green", height=3).lower("green", -4, 2)
    for _ in range(3):
        stage.lift("red", height=3).lower("red", 4, 1).lift("red", height=1).lower("red", -4, 3)
    found = events_in(stage.lift("green").tracks())
    stacks, unstacks = (
        [e for e in found if e.verb == verb and e.args[1] == "red"] for verb in ("stack", "unstack")
    )
    (assemble,) = (event for event in found if event.verb == "assemble")
    (disassemble,) = (event for event in found if event.verb == "disassemble")
    assert len(stacks) == len(unstacks) == 3
    assert assemble.end[1] < stacks[1].start[1]
    assert disassemble.start[0] > unstacks[1].end[0]


@with_and_without_a_table
def test_a_long_movie_is_solved_in_parts_and_loses_nothing(table):
    stage = Stage(table, green=box(0, 0), red=box(0, 1), blue=box(4, 0))
    for _ in range(6):
        stage.lift("red").lower("red", 4, 2).lift("red").lower("red", -4, 2)
    tracks = stage.tracks()
    assert "earlier(" in reconstruct(tracks, theory_named()).asp_files()["facts.lp"]
    found = said(tracks)
    assert [found.count(event) for event in MOVE] == [6] * 5
    assert len(found) == 60


def test_the_papers_lexicon_works_with_the_default_theory():
    assert said(moving(), lexicon="paper") == MOVE

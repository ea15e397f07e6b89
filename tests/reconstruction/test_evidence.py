"""How the default theory weighs graded cues, and what it makes of containers."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import leonard
from tests.reconstruction.stage import Stage, box, resampled, said, turned

CARRY = ["pick_up hand red table", "put_down hand red table"]


def with_cues(tracks, **cues):
    objects = tuple(replace(one, evidence=cues.get(one.name, {})) for one in tracks.objects)
    return replace(tracks, objects=objects)


def carrying(frames, lift, landing, sure=0.95, **more):
    """The cues of a thing that looks carried between two frames."""
    times = np.arange(frames)

    def peak(frame):
        return 0.01 + (sure - 0.01) * np.exp(-(((times - frame) / 3) ** 2))

    carried = np.where((lift <= times) & (times < landing), sure, 0.02)
    return {
        "carried": carried,
        "lifting": peak(lift),
        "landing": peak(landing),
        "sharp": 0.0,
        **more,
    }


def level_move(sure=0.95, goal=None, **more):
    """Its path alone is that of a push."""
    stage = Stage(red=box(0, 0), **({"plate": goal} if goal is not None else {})).reach("red")
    lift = len(stage.frames)
    landing = len(stage.move("hand red", 4, 0, 30).frames)
    tracks = stage.wait().move("hand", 0, 3).wait().tracks()
    return with_cues(tracks, red=carrying(tracks.frames, lift, landing, sure, **more))


def test_cues_turn_a_level_move_into_a_carry():
    assert said(with_cues(level_move())) == ["push hand red"]
    assert said(level_move()) == CARRY


def test_weak_cues_do_not():
    assert said(level_move(sure=0.2, sharp=1.0)) == ["push hand red"]
    assert said(level_move(sure=0.2)) == []


def test_a_near_miss_gets_a_warning():
    def warnings(grade):
        tracks = level_move(grade)
        tracks.objects[0].evidence["carried"][:] = 0.02
        return leonard.recognize(tracks).warnings

    assert any(re.match(r"red may have been lifted at \d", one) for one in warnings(0.45))
    assert not warnings(0.1)
    assert not leonard.recognize(level_move(object=0.95)).warnings


def test_rough_outlines_of_supports_do_not_stand_on_each_other():
    stage = Stage(red=box(0, 0), mat=box(4, -0.7, 3, 0.7), plate=box(4, 0, 2, 0.5)).lift("red")
    rough = {"sharp": 0.0}
    for cues, stacked in (({}, True), ({"mat": rough, "plate": rough}, False)):
        facts = leonard.recognize(with_cues(stage.tracks(), **cues)).facts
        assert (("rests_on", ("plate", "mat")) in facts.occurrences) == stacked


def test_a_tool_may_give_the_one_cue_alone():
    tracks = level_move()
    assert said(with_cues(tracks, red={"carried": tracks.objects[0].evidence["carried"]})) == CARRY


def test_a_flicker_in_a_cue_is_no_event():
    tracks = level_move()
    cues = tracks.objects[0].evidence
    cues["carried"][44:46], cues["landing"][44], cues["lifting"][46] = 0.1, 0.3, 0.3
    assert said(tracks) == CARRY


def test_nothing_is_carried_without_an_agent_or_by_an_open_gripper():
    tracks = level_move()
    red, hand = tracks.objects
    assert said(replace(tracks, objects=(red,))) == []
    opened = replace(tracks, objects=(red, replace(hand, evidence={"open": 1.0})))
    assert not set(said(opened)) & set(CARRY)


@pytest.mark.parametrize(("on_thing", "support"), [(0.9, "plate"), (0.1, "table")])
def test_a_cue_says_whether_it_is_on_what_is_behind_it(on_thing, support):
    tracks = level_move(goal=box(4, -0.7, 3, 2.4), on_thing=on_thing)
    assert f"put_down hand red {support}" in said(tracks)


def test_confidence_follows_the_cues_and_comes_with_a_runner_up():
    sure, unsure = (leonard.recognize(level_move(grade, object=grade)) for grade in (0.99, 0.55))
    assert [event.verb for event in unsure.events] == ["pick_up", "put_down"]
    assert sure.events[0].confidence > max(0.8, unsure.events[0].confidence + 0.1)
    firm, weak = (one.reconstruction.appraise(one.events[0]) for one in (sure, unsure))
    assert weak.runner_up == "red stays on its support."
    assert firm.extra_cost > weak.extra_cost > 0


@pytest.mark.parametrize(("goal", "verbs"), [(15.3, ["pick_up"]), (8, ["pick_up", "put_down"])])
def test_what_vanishes_has_landed_unless_it_is_at_the_edge(goal, verbs):
    stage = Stage(red=box(4, 0)).reach("red")
    lift = len(stage.frames)
    landing = len(stage.move("hand red", 0, 1).move("hand red", goal - 4, 0, 30).frames)
    del stage.wait(8).now["red"]
    tracks = stage.move("hand", 0, 3).tracks()
    cues = carrying(tracks.frames, lift, landing)
    cues["landing"] *= 0.7
    assert [event.split()[0] for event in said(with_cues(tracks, red=cues))] == verbs


@pytest.mark.parametrize("grade", [0.97, 0.4])
def test_a_fall_is_a_drop_however_plain_its_landing(grade):
    stage = Stage(red=box(0, 0)).reach("red")
    lift = len(stage.frames)
    landing = len(stage.move("hand red", 0, 2).move("hand red", 3, 0).wait().frames) + 5
    tracks = stage.fall("red", 2).move("hand", 0, 3).tracks()
    cues = carrying(tracks.frames, lift, landing, sharp=1.0)
    cues["landing"] *= grade
    found = {event.split()[0] for event in said(with_cues(tracks, red=cues))}
    assert found == {"pick_up", "drop"}


def over_a_bowl():
    return Stage(red=box(0, 0), bowl=box(4, 0, 3, 1.6)).lift("red", height=3)


def hollow(stage):
    return with_cues(stage.tracks(), bowl={"container": 0.9})


@pytest.mark.parametrize(
    ("direction", "verbs"), [(1, ["put_down", "put_into"]), (-1, ["pick_up", "take_out"])]
)
def test_a_thing_goes_into_a_container_and_out(direction, verbs):
    found = said(resampled(hollow(over_a_bowl().lower("red", 4, 2.7)), direction))
    assert {f"{verb} hand red bowl" for verb in verbs} <= set(found)


def test_what_is_not_hollow_holds_nothing_inside():
    tracks = with_cues(over_a_bowl().lower("red", 4, 2.7).tracks(), bowl={"container": 0.1})
    assert not [event for event in said(tracks) if "put_into" in event]


def test_to_let_go_just_above_a_container_is_no_drop():
    stage = over_a_bowl().move("hand red", 4, 0).wait().fall("red", 2.7).move("hand", 0, 3)
    assert "drop hand red" in said(stage.tracks())
    assert "put_into hand red bowl" in said(hollow(stage))
    assert "drop hand red" not in said(hollow(stage))


def test_what_is_in_a_bowl_goes_along_with_it():
    stage = Stage(bowl=box(0, 0, 3, 1.6), red=box(0, 0.3), hand=box(-6, 0.2)).wait()
    stage.move("hand", 4, 0).wait().move("hand bowl red", 0, 4).wait()
    assert said(hollow(stage)) == ["pick_up hand bowl table"]


@pytest.mark.parametrize("frames", [16, 7])
def test_to_knock_a_thing_over_is_not_to_pick_it_up(frames):
    stage = Stage(True, red=box(-0.5, 0, 1, 3), hand=box(-4, 2)).wait().move("hand", 2.5, 0).wait(4)
    for degrees in np.linspace(0, -90, frames):
        stage.now["red"] = turned(box(-0.5, 0, 1, 3), degrees)
        stage.move("hand", 0.1, 0, 1)
    found = said(stage.wait().move("hand", -4, 0).wait().tracks())
    assert not [event for event in found if event.startswith(("pick_up", "put_down"))]


@pytest.mark.parametrize(("real", "events"), [(0.9, CARRY), (0.02, [])])
def test_a_doubtful_track_with_weak_cues_is_spurious(real, events):
    tracks = level_move(sure=0.7, object=real)
    assert said(tracks) == events
    assert (("spurious", ("red",)) in leonard.recognize(tracks).facts.occurrences) == (not events)


def test_plain_cues_outweigh_doubt_about_a_track():
    assert said(level_move(sure=0.97, object=0.3)) == CARRY


def test_nothing_is_put_on_a_spurious_track():
    tracks = level_move(goal=box(4, -0.7, 3, 2.4), on_thing=0.9)
    red, plate, hand = tracks.objects
    doubted = replace(plate, evidence={"carried": 0.0, "object": 0.1})
    assert said(replace(tracks, objects=(red, doubted, hand))) == CARRY


def test_tracks_without_cues_are_as_sure_as_their_paths_are_plain():
    def pick_up(right, up):
        stage = Stage(red=box(0, 0)).reach("red").move("hand red", right, up).wait()
        result = leonard.recognize(stage.tracks())
        return result.reconstruction.appraise(result.events[0])

    steep, slanting = pick_up(0, 3), pick_up(1.4, 1)
    assert 0.5 < slanting.confidence < steep.confidence < 1
    assert re.fullmatch(r"red looks lifted at .* s, by its path: .*", steep.evidence[0])
    assert steep.extra_cost > slanting.extra_cost > 0


def test_a_theory_that_does_not_ask_for_estimated_cues_gets_none():
    def facts(theory):
        tracks = Stage(red=box(0, 0)).lift("red").tracks()
        return leonard.recognize(tracks, theory=theory).reconstruction.asp_files()["facts.lp"]

    assert "looks_lifted(red," in facts("default")
    assert "looks_" not in facts(Path(__file__).parents[1] / "released" / "second" / "asp")

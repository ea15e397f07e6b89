"""From a robot's signals to events, steps and outcomes."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import pytest

import leonard
from leonard.inputs.lerobot.dataset import read_episodes
from leonard.logic import parse_lexicon
from leonard.outputs.steps import cut_into_steps
from tests.cli.running import ROOT
from tests.inputs.lerobot import robots
from tests.inputs.lerobot.robots import CARRY, DROP, IDLE, KEEP, MISS, RETRY, write_signals
from tests.report import scenes


def rows(run):
    return list(csv.DictReader(run.out.splitlines()))


def verbs(result):
    return [event.verb for event in result.events if event.verb != "move"]


def test_each_ending_is_told_and_the_failures_are_listed(leonard_asp):
    root = write_signals("set", [*[CARRY] * 8, RETRY, DROP, KEEP, MISS, IDLE])
    run = leonard_asp(root, "--episodes", "7-12", "--format", "outcomes", "-j", 1)
    assert list(rows(run)[0]) == ["source", "episode", "outcome", "confidence", "reason"]
    assert [(row["outcome"], row["reason"].rpartition(" s")[0][:29]) for row in rows(run)] == [
        ("done", "gripper put the pear down on "),
        ("retried", "gripper missed a grasp at 1.3"),
        ("dropped", "gripper dropped the pear at 2"),
        ("incomplete", "gripper picked the pear up at"),
        ("incomplete", "gripper missed a grasp at 1.3"),
        ("incomplete", ""),
    ]
    failed, with_retried = run.err.splitlines()[-2:]
    assert failed.endswith('delete_episodes --operation.episode_indices "[9, 10, 11, 12]"')
    assert with_retried.endswith('"[8, 9, 10, 11, 12]"')


def test_only_the_task_names_a_support(tmp_path):
    def told(task):
        result = leonard.recognize(write_signals(tmp_path / task, [CARRY], task=task), episode=0)
        return result.events[-1].sentence, [step.sentence for step in cut_into_steps(result)]

    assert told("put the pear in the bag") == (
        "gripper put the pear into the bag",
        ["pick up the pear", "put it in the bag"],
    )
    assert told("tidy") == ("gripper put object down", ["pick up the object", "put it down"])


def test_a_switch_alone_shows_a_retry_by_what_the_other_episodes_do(tmp_path):
    def switch(signals):
        return {"observation.state": robots.arm(signals), "action": {"gripper": signals[:, 2]}}

    episodes = read_episodes(write_signals(tmp_path, [*[CARRY] * 3, RETRY, IDLE], switch))
    assert verbs(leonard.recognize(episodes[3])) == ["miss_grasp", "pick_up", "put_down"]
    assert verbs(leonard.recognize(episodes[4])) == []


@pytest.mark.parametrize(
    ("task", "script", "outcome"),
    [("lift the pear", KEEP, "done"), ("open the drawer", CARRY, "unseen")],
)
def test_the_task_says_what_is_enough(tmp_path, task, script, outcome):
    root = write_signals(tmp_path, [script], task=task)
    assert leonard.recognize(root, episode=0).verdict.outcome == outcome


def test_the_theory_decides_and_a_released_one_blames_no_one(tmp_path):
    (episode,) = read_episodes(write_signals(tmp_path, [CARRY]))
    (rules := tmp_path / "rules.lp").write_text(":- grip_load(_, _).")
    assert verbs(leonard.recognize(episode, rules=[rules])) == []
    old = leonard.recognize(episode, theory=ROOT / "tests/released/second/asp")
    assert (old.events, old.verdict.outcome) == ((), "unseen")
    assert "no rules for a gripper" in old.warnings[0]


def test_a_lexicon_with_no_word_for_a_carry_blames_no_one(tmp_path):
    lexicon = parse_lexicon("primitive falling(x). verb fall(x) := falling(x).")
    result = leonard.recognize(write_signals(tmp_path, [CARRY] * 3), lexicon, episode=0)
    assert result.verdict.outcome == "unseen"


def test_saved_tracks_and_facts_keep_what_was_felt(leonard_asp):
    root = write_signals("set", [RETRY])
    (direct,) = leonard_asp(root, "--format", "json").documents
    for stage in ("tracks", "facts"):
        leonard_asp(root, "--format", stage, "-o", "saved.json")
        (again,) = leonard_asp("saved.json", "--format", "json").documents
        assert [one["spans"] for one in again["events"]] == [o["spans"] for o in direct["events"]]
    assert {"name": "target", "agent": False, "noun": "plate"} in again["objects"]


def test_a_noun_is_renamed_for_the_whole_set(leonard_asp):
    Path("names.toml").write_text('[nouns]\npear = "green quince"\n')
    run = leonard_asp(
        write_signals("set", [CARRY]), "--settings", "names.toml", "--format", "steps"
    )
    assert rows(run)[0]["sentence"] == "pick up the green quince"


def test_what_is_withheld_is_unlabelled_and_unjudged(tmp_path):
    result = leonard.recognize(write_signals(tmp_path, [CARRY]), episode=0)
    pick, put = (event for event in result.events if event.verb != "move")
    for kept, withheld, worded in ((pick, put, [True, False]), (put, pick, [False, True])):
        filtered = replace(result, events=(kept,), withheld=(withheld,))
        steps = cut_into_steps(filtered)
        assert [(step.stop, bool(step.sentence)) for step in steps] == [
            (pick.core[1], worded[0]),
            (150, worded[1]),
        ]
        assert filtered.verdict.outcome == "unseen"
    assert steps[1].sentence == "put the pear on the plate"


def test_a_thing_lost_from_view_is_no_failure_and_ends_its_step(tmp_path):
    path = scenes.write_tracks(tmp_path / "tracks.json")
    whole = leonard.recognize(path)
    pick, put = (event for event in whole.events if event.verb in ("pick_up", "put_down"))
    lost, document = int(pick.core[1] + put.core[0]) // 2, json.loads(path.read_text())
    for item in (item for item in document["objects"] if item["name"] == pick.args[1]):
        item["polygons"][lost:] = [None] * (scenes.FRAMES - lost)
    path.write_text(json.dumps(document))
    result = leonard.recognize(path)
    assert (whole.verdict.outcome, result.verdict.outcome) == ("done", "unseen")
    assert [len(step.events) for step in cut_into_steps(result)] == [1, 0]

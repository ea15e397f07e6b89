"""Verbs are learned from made-up facts through the command, and tried on others."""

import json
import random
from pathlib import Path

import numpy as np
import pytest

import leonard
from leonard.cli import learning, main
from leonard.inputs.options import InputOptions
from leonard.labels.clips import read_labels
from leonard.learning import states
from leonard.learning.examples import recording
from leonard.learning.labels import read_clips
from tests.cli.running import ROOT, Run, write_pick_up


@pytest.fixture(autouse=True)
def learn(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(verb, clips, *options):
        Path("labels.json").write_text(json.dumps(clips))
        return Run(
            main(["learn", verb, "labels.json", "-o", "out.el", *options]), *capsys.readouterr()
        )

    return run


def save(name, rows):
    lines = ["predicate,start,end,arg1,arg2", *(",".join(map(str, row)) for row in rows)]
    Path(name).write_text("\n".join(lines))
    return name


def scene(seed, verb="pick_up", flicker=None, carry=None, extent=True):
    """A hand grasps a block on a tower, lifts it, sets it on another, and later only grasps it."""
    chance = random.Random(seed)
    thing, source, goal = chance.sample(["red", "green", "blue", "pink"], 3)
    grasp = chance.randrange(40, 70)
    lift = grasp + chance.choice([0, 5, 12])
    land = lift + (carry or chance.randrange(50, 90))
    release = land + chance.choice([0, 4, 9])
    held = [(grasp, release), (release + 60, release + 80)]
    if flicker is not None:
        held[:1] = (grasp, lift + flicker), (lift + flicker + 2, release)
    end = release + 150
    rows = [("supports", 0, end, "table", source), ("supports", 0, end, "table", goal)]
    rows += [("supports", 0, lift, source, thing), ("supports", lift, land, "hand", thing)]
    rows += [("supports", land, end, goal, thing), *(("attached", *t, "hand", thing) for t in held)]
    args, first, last = {
        "pick_up": ([thing, source], grasp, lift),
        "stack": ([thing, goal, "table"], land, release),
        "move": ([thing, source, goal], grasp, release),
        "hold": ([thing], lift, land),
    }[verb]
    when = {"start": first, "end": last} if extent else {"frame": last}
    events = [{"verb": verb, "args": ["hand", *args], **when}]
    return {"file": save(f"{seed}.csv", rows), "events": events}


def assert_finds(clips):
    for clip in clips:
        found = leonard.recognize(clip["file"], "out.el").events
        assert [list(event.args) for event in found] == [label["args"] for label in clip["events"]]
        for event, label in zip(found, clip["events"], strict=True):
            assert event.core[0] - 15 <= label["end"] <= event.core[1] + 15


@pytest.mark.parametrize("extent", [True, False], ids=["start and end", "frame"])
@pytest.mark.parametrize("verb", ["pick_up", "stack", "move"])
def test_five_examples_give_a_short_definition_that_finds_others(learn, verb, extent):
    status, out, err = learn(verb, [scene(seed, verb, extent=extent) for seed in range(5)])
    assert (status, err) == (0, "")
    assert out.startswith("Finds 5 of 5 examples and 0 other events")
    assert Path("out.el").read_text().partition("\nverb")[2].count("(") <= 12
    assert_finds(scene(seed, verb) for seed in range(10, 20))


@pytest.mark.parametrize("flicker", [1, 20])
def test_a_flickering_fact_is_borne(learn, flicker):
    clips = [scene(seed, "move", flicker=flicker if seed < 2 else None) for seed in range(5)]
    assert "(F1 1.00)" in learn("move", clips).out
    assert_finds(scene(seed, "move") for seed in range(10, 20))


@pytest.mark.parametrize("wrong", [0, 3])
def test_a_wrong_example_is_left_out_and_named(learn, wrong):
    clips = [scene(seed) for seed in range(5)]
    label = clips[wrong]["events"][0]
    clips[wrong]["events"].insert(0, {**label, "args": label["args"][::-1]})
    _, out, err = learn("pick_up", clips)
    assert out.startswith("Finds 5 of 6 examples and 0 other")
    assert f"labels.json:[{wrong}].events[0]: pick_up(" in err
    assert_finds(scene(seed) for seed in range(10, 20))


def test_a_duration_is_learned_if_nothing_else_tells_examples_from_the_rest(learn):
    def holds(seeds):
        brief = [{**scene(seed + 100, carry=20 + seed), "events": []} for seed in seeds]
        return [scene(seed, "hold", carry=90 + 3 * seed) for seed in seeds] + brief

    assert "(F1 1.00)" in learn("hold", holds(range(5))).out
    assert "lasting{" in Path("out.el").read_text()
    assert_finds(holds(range(5, 9)))


def test_a_gap_is_learned_and_bounded(learn):
    def knock(seed, wait):
        rows = [("rings", 30, 40, "front", ""), ("open", 40 + wait, 80 + wait, "front", "")]
        rows += [("open", 0, 60, "back", "")]
        events = [{"verb": "answer", "args": ["front"], "start": 40, "end": 40 + wait}]
        return {"file": save(f"{seed}.csv", rows), "events": events * (wait < 100)}

    Path("words.el").write_text("primitive rings(d). primitive open(d).")
    clips = [knock(seed, wait) for seed, wait in enumerate([20, 45, 60, 400, 900])]
    assert "(F1 1.00)" in learn("answer", clips, "--lexicon", "words.el").out
    assert_finds([knock(7, 50), knock(8, 600)])


def test_the_words_of_a_lexicon_are_copied_so_that_the_file_runs_by_itself(learn):
    Path("words.el").write_text(
        "primitive supports(x, y). primitive attached(x, y) symmetric.\n"
        'verb near_table(y) := supports("table", y). # reported only by words.el\n'
        "let stack(y) := near_table(y).\n"
    )
    clips = [scene(seed, "stack") for seed in range(4)]
    for clip in clips:
        clip["events"][0]["args"].pop()
    rows = [("attached", 0, 50, "hand", "a"), ("supports", 0, 50, "hand", "a")]
    rows += [("supports", 50, 99, "b", "a"), ("supports", 0, 99, "shelf", "b")]
    clips.append({"file": save("shelf.csv", rows), "events": []})
    assert "(F1 1.00)" in learn("stack", clips, "--lexicon", "words.el").out
    Path("words.el").unlink()
    assert 'let near_table(y) := supports("table", y).\n' in Path("out.el").read_text()
    assert_finds(clips)


def test_a_verb_made_of_the_default_words_can_be_imported_beside_them(learn):
    clips = [scene(seed) for seed in range(3)]
    for clip in clips:
        clip["events"][0]["verb"] = "grab"
    assert learn("grab", clips, "--lexicon", "default").status == 0
    assert "\nlet " in Path("out.el").read_text()
    Path("both.el").write_text('import "default". import "out.el".')
    assert {"grab", "pick_up"} <= {e.verb for e in leonard.recognize("0.csv", "both.el").events}


def swap(name, first, second, places):
    """Two things go from the first two places to the last two, one by way of the table."""
    stays = [(0, 30, places[0]), (60, 190, "table"), (220, 260, places[2])]
    rows = [("supports", *stay, first) for stay in stays]
    rows += [("supports", 0, 110, places[1], second), ("supports", 140, 260, places[3], second)]
    for start, thing in ((30, first), (110, second), (190, first)):
        rows += [("supports", start, start + 30, "hand", thing)]
        rows += [("attached", start - 10, start + 40, "hand", thing)]
    rows += [("supported", 0, 260, thing, "") for thing in (first, second)]
    events = [{"verb": "swap", "args": ["hand", first, second], "start": 20, "end": 230}]
    return {"file": save(f"{name}.csv", rows), "events": events * (places == places[::-1])}


def test_objects_that_are_no_arguments_are_learned_if_the_examples_need_them(learn):
    clips = [swap(0, "cup", "pen", "abba"), swap(1, "egg", "key", "cddc")]
    status, out, err = learn("swap", [*clips, swap(2, "cup", "pen", "abcd")])
    assert (status, "(F1 1.00)" in out, err) == (0, True, "")
    assert "some a, b:" in Path("out.el").read_text()
    assert_finds(swap(p, "toy", "lid", p) for p in ("effe", "efge", "effg", "efef"))


def test_false_events_that_remain_come_with_advice(learn):
    twin = {**scene(0), "events": []}
    twin["file"] = str(Path(twin["file"]).rename("twin.csv"))
    _, _, err = learn("pick_up", [scene(0), scene(1), twin])
    assert "twin.csv: pick_up(" in err
    assert "add them to the arguments" in err
    assert "some " not in Path("out.el").read_text()


def test_settings_give_the_names_that_the_labels_use(learn):
    clip = scene(0)
    args = clip["events"][0]["args"]
    Path("set.toml").write_text(f'[[object]]\nname = "blue mug"\ntrack = "{args[1]}"\n')
    args[1] = "blue mug"
    assert "made with --settings" in learn("pick_up", [clip]).err
    assert "(F1 1.00)" in learn("pick_up", [clip], "--settings", "set.toml").out
    assert (
        "never overwritten"
        in learn("pick_up", [clip], "--settings", "set.toml", "-o", "set.toml").err
    )


def test_labels_may_leave_objects_open_and_bindings_may_be_sampled(learn, monkeypatch):
    monkeypatch.setattr(states, "_MOST_CELLS", 100_000)
    clips = [scene(seed) for seed in range(5)]
    for clip in clips:
        clip["events"][0]["args"][2] = "*" if clip is clips[0] else "red|green|blue|pink"
    unlabelled = {**scene(5), "events": [], "verbs": ["drop"]}
    assert "in the 5 inputs" in learn("pick_up", [*clips, unlabelled]).out
    assert_finds(scene(seed) for seed in range(10, 15))


def test_a_box_picks_out_the_object():
    tracks = leonard.Tracks.from_boxes([{"a": [0, 0, 9, 9], "b": [50, 50, 60, 60]}], size=(99, 99))
    label = {"verb": "v", "args": ["*", "white"], "frame": 0, "box": [0.5, 0.5, 0.7, 0.7]}
    Path("labels.json").write_text(json.dumps([{"file": "x", "events": [label]}]))
    (clip,) = read_clips(Path("labels.json"), "v")
    facts = leonard.Facts.from_table({"predicate": ["p"], "start": [0], "end": [1], "arg1": ["a"]})
    assert np.array_equal(recording(clip, facts, tracks).examples[0].choices[1], ["b"])


@pytest.mark.parametrize(
    ("verb", "change", "message"),
    [
        ("pickup", {}, "labels.json: there is no example of 'pickup'; did you mean 'pick_up'"),
        ("pick up", {}, "'pick up' cannot be the name of a verb"),
        ("attached", {}, "'attached' is a primitive"),
        ("pick_up", {"end": None}, "labels.json:[0].events[0]: an event needs"),
        ("pick_up", {"end": -1}, "labels.json:[0].events[0]: it ends at frame -1"),
        ("pick_up", {"args": "hand"}, "labels.json:[0].events[0].args: expected a list"),
        ("pick_up", {"args": ["hand", "cup", "table"]}, "0.csv has no such object as 'cup'"),
        ("pick_up", {"start": 9000, "end": 9001}, "labels.json: no definition fits"),
    ],
)
def test_a_mistake_is_named_and_nothing_is_written(learn, verb, change, message):
    clip = scene(0)
    clip["events"][0] |= change
    status, _, err = learn(verb, [clip])
    assert (status, message in err) == (1, True), err
    assert sorted(path.name for path in Path().iterdir()) == ["0.csv", "labels.json"]


def test_an_input_is_not_overwritten(learn):
    assert "never overwritten" in learn("pick_up", [scene(0)], "-o", "0.csv").err


def test_the_manual_gives_what_it_shows(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    session = Path("docs/learning.md").read_text("utf-8").split("```console\n")[1].split("```")[0]
    command, _, shown = session.partition("\n")
    assert main(command.split()[2:]) == 0
    assert capsys.readouterr() == (shown, "")


def test_facts_are_read_at_the_rate_that_their_labels_state(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_pick_up("a.csv")
    (tmp_path / "labels.json").write_text('[{"file": "a.csv", "fps": 10, "events": []}]')
    monkeypatch.setattr(learning, "recording", lambda clip, facts, tracks: facts.fps)
    clips = read_labels(tmp_path / "labels.json")
    assert list(learning._recordings(clips, None, InputOptions())) == [10]

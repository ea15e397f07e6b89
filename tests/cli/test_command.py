"""One input: each option, and each way of getting it wrong."""

import json
from importlib.metadata import version
from pathlib import Path

import pytest

from tests.cli.running import LIFT, contents, write_pick_up
from tests.inputs import scene

PICK_UP = ("pick_up", "hand", "red", "green")


def test_text_is_the_default(leonard_asp):
    run = leonard_asp(write_pick_up("a.csv"))
    assert run == (0, "hand picked red up off green  0.30-0.57 s  frames 9-17\n", "")


def test_json_has_the_promised_members(leonard_asp):
    (document,) = leonard_asp(write_pick_up("a.csv"), "--format", "json", "--fps", 10).documents
    (event,) = document["events"]
    assert (document["format"], document["source"]) == ("leonard-events/1", "a.csv")
    assert (document["fps"], document["frames"]) == (10, 46)
    assert {"name": "hand", "agent": True} in document["objects"]
    assert (event["verb"], *event["args"]) == PICK_UP
    assert (event["start"], event["end"], event["seconds"]) == ([0, 9], [17, 46], [0.9, 1.7])
    assert {"start": "[0,9)", "end": "(17,46]", "kinds": ["[)", "()"]} in event["spans"]


def test_each_stage_can_be_saved_and_taken_up_again(leonard_asp):
    movie = scene.write_movie(Path("clip.mp4"))
    direct = leonard_asp(movie)
    assert "hand unstacked red from green" in direct.out
    assert leonard_asp(movie, "--format", "tracks", "-o", "tracks.json") == (0, "", "")
    assert leonard_asp("tracks.json", "--format", "facts", "-o", "facts.json") == (0, "", "")
    assert leonard_asp("tracks.json") == leonard_asp("facts.json") == direct


def test_lexicons(leonard_asp):
    facts, verbs = write_pick_up("a.csv"), scene.save(Path("my verbs.el"), LIFT)
    assert leonard_asp("--lexicon", verbs, facts, "--format", "json").events == [
        ("lift", "red", "green")
    ]
    figure = Path(__file__).parents[1] / "logic" / "figures" / "figure_05a.json"
    listing = leonard_asp(figure, "--lexicon", "paper", "--format", "paper").out.splitlines()
    assert listing[:2] == ["(PICK-UP HAND RED GREEN)@{[[0,1],[14,22]]}", ""]
    assert "(CONTACTS? RED GREEN)@{[[0:2]], [[6:14]]}" in listing


def test_rules_change_the_result(leonard_asp):
    tracks = scene.write_tracks(Path())
    rules = scene.save(Path("a.lp"), ":- rigid(_, _, _).\n")
    more = scene.save(Path("b.lp"), ":- revolute(_, _, _).\n")
    assert PICK_UP in leonard_asp(tracks, "--format", "json").events
    without = leonard_asp(tracks, "--format", "json", "--rules", rules, "--rules", more)
    assert PICK_UP not in without.events


def test_the_papers_theory_knows_no_table(leonard_asp):
    def objects(*options):
        (facts,) = leonard_asp(scene.write_tracks(Path()), "--format", "facts", *options).documents
        return {item["name"] for item in facts["objects"]}

    assert objects() - objects("--theory", "paper") == {"table"}


def test_friction_holds_a_block_on_a_ramp(leonard_asp):
    ramp, block = [[0, 50], [200, 150], [0, 150]], [[60, 80], [100, 100], [110, 80], [70, 60]]
    objects = [{"name": "table", "polygons": [ramp] * 9}, {"name": "red", "polygons": [block] * 9}]
    path = scene.save(Path("a.json"), scene.tracks_document() | {"frames": 9, "objects": objects})

    def rests_on_contact_alone(friction):
        (facts,) = leonard_asp(path, "--format", "facts", "--friction", friction).documents
        predicates = {fact["predicate"] for fact in facts["facts"]}
        return "supports" in predicates and "attached" not in predicates

    assert rests_on_contact_alone(0.8)
    assert not rests_on_contact_alone(0.1)


def test_reasons_in_text_and_json(leonard_asp):
    asked = write_pick_up("a.csv"), "--explain", "--why-not", "put_down(hand, red, green)"
    event, near_miss = leonard_asp(*asked).out.split("\nWhy not put_down(hand, red, green)?\n")
    assert "supports(green, red)" in event
    assert "attached(hand, red)" in near_miss
    (document,) = leonard_asp(*asked, "--format", "json").documents
    assert "supports(green, red)" in json.dumps(document["events"][0]["explanation"])
    assert [answer["query"] for answer in document["why_not"]] == ["put_down(hand, red, green)"]


def test_models_of_a_frame(leonard_asp):
    tracks = scene.write_tracks(Path())
    assert "grounded(hand," in leonard_asp(tracks, "--models", 40).out.partition("Frame 40 has")[2]
    (document,) = leonard_asp(tracks, "--models", 40, "--format", "json").documents
    assert document["equally_preferred"]["complete"]
    beyond = leonard_asp(tracks, "--models", 4000)
    assert (beyond.status, "4000" in beyond.err) == (1, True)


def test_all_outputs_at_once_from_masks_beside_their_movie(leonard_asp):
    masks, movie = scene.write_masks(Path()), scene.write_movie(Path("clip.mp4"))
    outputs = "--report", "r.html", "--overlay", "o.mp4", "--save-asp", "asp", "-o", "events.txt"
    assert leonard_asp(masks, "--agent", 1, "--movie", movie, *outputs) == (0, "", "")
    files = contents(".")
    assert b"hand unstacked object_2 from object_3" in files["events.txt"]
    assert b"object_2" in files["r.html"]
    assert b"object_2" in files["asp/facts.lp"]
    assert files["o.mp4"][4:8] == b"ftyp"
    assert not [name for name in files if name.startswith(".")]


def test_settings_reach_vision(leonard_asp):
    text = 'crop = [10, 0, 180, 150]\n[[object]]\nname = "cherry"\npoint = [50, 110]\n'
    text += '[[object]]\nname = "sea"\ncolour = "#1e3cdc"\n'
    settings, movie = scene.save(Path("a.toml"), text), scene.write_movie(Path("clip.mp4"))
    events = leonard_asp(movie, "--settings", settings, "--format", "json").events
    assert ("put_down", "hand", "cherry", "sea") in events


def test_init_gives_a_copy_that_runs_and_overwrites_nothing(leonard_asp):
    assert leonard_asp("init", "mine").status == 0
    verbs = Path("mine/lexicon/default.el")
    verbs.write_text(verbs.read_text("utf-8").replace("} unstacked", "} plucked"), "utf-8")
    before = contents("mine")
    Path("mine/lexicon/paper.el").unlink()
    again = leonard_asp("init", "mine")
    assert (again.status, "lexicon/default.el" in again.err) == (0, True)
    assert contents("mine") == before
    options = again.out.splitlines()[-1].split()
    assert "hand plucked red from" in leonard_asp(scene.write_tracks(Path()), *options).out


def test_help_and_version(leonard_asp):
    assert leonard_asp("--version") == (0, f"leonard-asp {version('leonard-asp')}\n", "")
    for command in ([], ["init"], ["laws"]):
        run = leonard_asp(*command, "--help")
        assert (run.status, run.out.startswith("usage: leonard-asp")) == (0, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("", "required: INPUT"),
        ("init", "required: DIR"),
        ("laws now", "unrecognized arguments: now"),
        ("a --format xml", "invalid choice: 'xml'"),
        ("a --form json", "unrecognized arguments"),
        ("a --friction -1", "expected a number from 0"),
        ("a --friction nan", "expected a number from 0"),
        ("a --fps 0", "expected a positive number"),
        ("a --jobs 0", "expected a whole number from 1"),
        ("a --explain --format csv", "need --format text or json"),
        ("a b --report r.html", "one input at a time"),
        ("a b --movie m.mp4", "--movie goes with one input"),
        ("a b --format vtt", "add --output-dir"),
        ("a -o x --output-dir y", "either -o or --output-dir"),
    ],
)
def test_wrong_usage_is_status_2(words, message, leonard_asp):
    status, out, err = leonard_asp(*words.split())
    assert (status, out, contents(".")) == (2, "", {})
    assert message in err.splitlines()[-1]


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("gone.mp4", "gone.mp4: no such file"),
        ("empty.mp4", "empty.mp4: the file is empty"),
        ("letter.mp4", "letter.mp4: this text is not a movie"),
        ("noise.mp4", "noise.mp4: this is not a movie"),
        ("pointer.mp4", "pointer.mp4: this is a Git LFS pointer"),
        ("book.xlsx", "book.xlsx: this is a spreadsheet; save it as CSV"),
        ("export.zip", "export.zip: this is an archive"),
        ("bad.el", "bad.el: this is not an input; give it with --lexicon"),
        ("hollow", "hollow: the folder is empty"),
        (".", ".: the folder holds no frames"),
        ("a.csv --format tracks", "a.csv: facts come after tracks"),
        ("a.csv --save-asp asp", "a.csv: facts need no solving"),
        ("a.csv --models 3", "a.csv: facts have no models"),
        ("a.csv --agent hnad", "a.csv: no object has the name, label or id 'hnad'; did you mean"),
        ("a.csv --movie letter.mp4", "letter.mp4: this is not a movie"),
        ("a.csv --settings gone.toml", "gone.toml: no such file"),
        ("gone.mp4 --lexicon bad.el", "bad.el:2"),
        ("gone.mp4 --rules bad.lp", "bad.lp:2"),
        ("gone.mp4 --why-not pick_upp(a,b,c)", "pick_up"),
    ],
)
def test_what_cannot_be_used_is_status_1(words, message, leonard_asp):
    write_pick_up("a.csv")
    Path("hollow").mkdir()
    files = {
        "empty.mp4": b"",
        "letter.mp4": b"Dear reader",
        "noise.mp4": bytes(range(256)) * 9,
        "pointer.mp4": b"version https://git-lfs.github.com/spec/v1\n",
        "book.xlsx": b"PK\x03\x04",
        "export.zip": b"PK\x03\x04",
        "bad.el": b"primitive lit.\nverb glow := lti.",
        "bad.lp": b"a.\nb(X) :- a.",
    }
    for name, data in files.items():
        Path(name).write_bytes(data)
    before = contents(".")
    status, out, err = leonard_asp(*words.split(), "-o", "out")
    assert (status, out, contents(".")) == (1, "", before)
    assert err.startswith("error: ")
    assert message in err.splitlines()[0]

"""What users kept from the second release still works. Never edit the files in second/.

asp/ and lexicon/ are that release's. It wrote tracks.json from examples/bowl.mp4, and events.json
from those tracks.
"""

import json
import shutil
from pathlib import Path

import pytest

import leonard

HERE = Path(__file__).with_name("second")
OWN = {"theory": HERE / "asp", "lexicon": HERE / "lexicon" / "default.el"}
WRITTEN = json.loads((HERE / "events.json").read_text("utf-8"))["events"]
BOWL = Path(__file__).parents[2] / "examples" / "bowl.mp4"


def test_own_copies_give_the_events_as_they_were(leonard_asp):
    options = "--theory", OWN["theory"], "--lexicon", OWN["lexicon"], "--format", "json"
    (document,) = leonard_asp(HERE / "tracks.json", *options).documents
    assert document["events"] == WRITTEN


def test_init_adds_no_new_rules_to_an_old_copy(leonard_asp):
    shutil.copytree(OWN["theory"], "mine/asp")
    assert leonard_asp("init", "mine").status == 0
    assert sorted(one.name for one in Path("mine/asp").iterdir()) == sorted(
        one.name for one in OWN["theory"].iterdir()
    )
    assert Path("mine/lexicon/default.el").is_file()


@pytest.mark.parametrize(
    ("source", "theory"), [(HERE / "tracks.json", "default"), (BOWL, OWN["theory"])]
)
def test_old_tracks_suit_the_new_theory_and_new_tracks_the_old(source, theory):
    events = leonard.recognize(source, OWN["lexicon"], theory).events
    assert sorted((one.verb, *one.args) for one in events) == sorted(
        (one["verb"], *one["args"]) for one in WRITTEN
    )

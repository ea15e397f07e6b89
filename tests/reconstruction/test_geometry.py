"""Facts and events do not depend on where in the frame things are, or on what they are called."""

import re

import numpy as np
import pytest

from leonard.logic import infer, load_lexicon
from leonard.reconstruction import load_theory, reconstruct
from tests.reconstruction.stage import Stage, box, redrawn, said, theory_named, turned


def test_things_of_any_size_are_measured_in_one_frame(tmp_path):
    rules = tmp_path / "mine.lp"
    rules.write_text("#show pixel_centre/4. #show pixel_size/4. #show orientation/3.", "utf-8")
    stage = Stage(slab=box(2, 0, 4, 1), peg=box(2, 1, 0.25, 2), rod=turned(box(-9, 5, 3, 0.5), 150))
    facts = reconstruct(stage.tracks(), load_theory(rules=[rules])).models[0].chosen
    assert {
        "pixel_centre(slab,720,620,0)",
        "pixel_centre(peg,720,560,0)",
        "pixel_size(slab,160,40,0)",
        "pixel_size(peg,10,80,0)",
        "orientation(slab,0,0)",
        "orientation(peg,90,0)",
        "orientation(rod,150,0)",
    } <= set(facts)


@pytest.mark.parametrize("way", [4, 340])
def test_a_small_thing_is_followed_to_the_far_corner_of_a_large_frame(tmp_path, way):
    near = Stage(red=box(0, 0)).lift("red").lower("red", way, 2).tracks()
    far = redrawn(near, lambda corners: corners / 4 + np.array([3600 - 10 * way, 1950]))
    assert {"pick_up hand red table", "put_down hand red table"} <= set(said(far))
    (tmp_path / "mine.lp").write_text("#show position/4.", "utf-8")
    facts = reconstruct(far, load_theory(rules=[tmp_path / "mine.lp"])).asp_files()["facts.lp"]
    across = [int(x) for x in re.findall(r"\bposition\(red,(-?\d+)", facts)]
    assert max(across) - min(across) == pytest.approx(100 * way, abs=2)


@pytest.mark.parametrize("name", ["apple", "pear"])
def test_attached_holds_both_ways_round_whatever_the_names(tmp_path, name):
    lexicon = tmp_path / "mine.el"
    lexicon.write_text("primitive attached(x, y). verb grip(x, y) := attached(x, y).", "utf-8")
    facts = reconstruct(Stage(**{name: box(0, 0)}).lift(name).tracks(), theory_named()).facts
    found = {event.args for event in infer(load_lexicon(str(lexicon)), facts)}
    assert found == {("hand", name), (name, "hand")}

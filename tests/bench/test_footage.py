from random import Random

import numpy as np
import pytest

from bench.footage.film import film
from bench.footage.scenarios import SCENARIOS
from bench.footage.script import Script
from bench.stock import repeat
from bench.variants import VARIANTS, make_variant
from leonard_vision.video.decoding import Movie

SMALL = (96, 72)


def act(scenario, rough=False, seed=0):
    script = Script(Random(seed), rough)
    SCENARIOS[scenario](script)
    return script


def pictures(path):
    return np.array([picture for _, picture in Movie(path).frames()], float)


@pytest.fixture(scope="module")
def filmed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("footage")
    return folder, film(folder / "a.mp4", "pick_up", "plain", 0, SMALL)


@pytest.mark.parametrize(
    ("scenario", "verbs"),
    [
        ("move", "pick_up unstack put_down move stack"),
        ("assemble", "put_down stack pick_up put_down move stack assemble"),
        ("bridge", "pick_up unstack pick_up unstack"),
        ("bowl", "pick_up put_down put_into move"),
        ("out_of_bowl", "pick_up take_out put_down move"),
        ("drop", "pick_up drop"),
        ("carry_past", ""),
    ],
)
def test_labels_follow_from_what_is_acted(scenario, verbs):
    assert [label["verb"] for label in act(scenario).labels(30)] == verbs.split()


@pytest.mark.parametrize("scenario", SCENARIOS)
def test_no_block_passes_through_another_or_the_table(scenario):
    for pose in act(scenario, rough=True).poses[::8]:
        placed = list(pose.centres.items())
        for index, (block, at) in enumerate(placed):
            assert at[1] >= block.size[1] / 2 - 1e-6
            for other, there in placed[:index]:
                assert np.any(abs(at - there) >= (block.size + other.size) / 2 - 1e-6)


def test_a_seed_fixes_the_movie(filmed, tmp_path):
    folder, clip = filmed
    assert film(tmp_path / "a.mp4", "pick_up", "plain", 0, SMALL) == clip
    assert np.array_equal(pictures(tmp_path / "a.mp4"), pictures(folder / "a.mp4"))


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("mirrored", lambda movie: movie[:, :, ::-1]),
        ("backwards", lambda movie: movie[::-1]),
        ("half_rate", lambda movie: movie[::2]),
        ("darker", lambda movie: movie * 0.6),
    ],
)
def test_variants_alter_the_pictures(filmed, tmp_path, name, expected):
    folder, clip = filmed
    path, altered = make_variant(folder, clip, name, tmp_path)
    wanted = expected(pictures(folder / "a.mp4"))
    assert altered["frames"] == len(wanted)
    assert abs(pictures(path) - wanted).mean() < 3
    made = path.stat().st_mtime_ns
    assert make_variant(folder, clip, name, tmp_path)[0].stat().st_mtime_ns == made


def test_backwards_labels_undo_each_verb_and_leave_drops_out():
    events = [
        {"verb": "stack", "args": ["hand", "red", "blue", "table"], "frame": 10},
        {"verb": "move", "args": ["hand", "red", "table", "blue"], "frame": 10},
        {"verb": "drop", "args": ["hand", "red"], "frame": 50},
    ]
    clip = VARIANTS["backwards"].relabel({"frames": 100, "events": events})
    assert clip["events"] == [
        {"verb": "unstack", "args": ["hand", "red", "blue", "table"], "frame": 89},
        {"verb": "move", "args": ["hand", "red", "blue", "table"], "frame": 89},
    ]
    assert "drop" not in clip["verbs"]


def test_a_repeated_movie_shows_the_same_pictures_again(filmed, tmp_path):
    folder, clip = filmed
    repeat(folder / "a.mp4", tmp_path / "long.mp4", 2 * clip["frames"])
    once = pictures(folder / "a.mp4")
    assert np.array_equal(pictures(tmp_path / "long.mp4"), np.concatenate([once, once]))

"""What the backbone adds, on rendered scenes that nothing was fitted on."""

from dataclasses import replace
from random import Random

import cv2
import numpy as np
import pytest

import leonard
from bench.footage.film import shoot
from bench.footage.scenarios import SCENARIOS
from bench.footage.script import Script
from bench.footage.studio import Studio
from leonard.values.tracks_json import write_tracks
from tests.vision.cartoon import FPS, Cartoon, handling, watch


def acted(scenario):
    random = Random(f"learned {scenario}")
    script = Script(random, rough=False)
    SCENARIOS[scenario](script)
    script.wait(0.5)
    frames = shoot(script, Studio(random, False, (320, 240)), FPS, 1)
    return [picture for _, picture in frames], {e["verb"]: e["frame"] for e in script.labels(FPS)}


@pytest.fixture(scope="module")
def without_colour(tmp_path_factory):
    pictures, frames = acted("table_move")
    grey = [
        cv2.cvtColor(cv2.cvtColor(one, cv2.COLOR_BGR2GRAY), cv2.COLOR_GRAY2BGR) for one in pictures
    ]
    return watch(tmp_path_factory.mktemp("grey"), grey, features="learned"), frames


def test_a_move_is_seen_with_no_colour_at_all(without_colour):
    result, frames = without_colour
    events = [event for event in result.events if event.verb in ("pick_up", "put_down")]
    assert [(event.verb, event.args[2] == "table") for event in events] == [
        ("pick_up", True),
        ("put_down", False),
    ]
    for event in events:
        assert np.mean(event.core) == pytest.approx(frames[event.verb], abs=FPS / 2)


def test_saved_tracks_give_the_events_of_their_movie(without_colour, tmp_path):
    result, _ = without_colour
    (tmp_path / "tracks.json").write_text(write_tracks(replace(result.tracks, warnings=())))
    again = leonard.recognize(tmp_path / "tracks.json")
    assert any("carried" in track.evidence for track in again.tracks.objects)
    assert [(e, e.confidence) for e in again.events] == [(e, e.confidence) for e in result.events]


@pytest.mark.parametrize("frames", [1, 3, 6])
def test_a_few_frames_are_no_error(tmp_path, frames):
    pictures = Cartoon().pictures()[10 : 10 + frames]
    assert handling(watch(tmp_path, pictures, features="learned")) == []


def test_a_cut_at_which_only_things_jump_starts_afresh(tmp_path):
    pictures, _ = acted("table_move")
    result = watch(tmp_path, 2 * pictures)
    assert [event[0] for event in handling(result)] == 2 * ["pick_up", "put_down"]
    assert handling(result)[:2] == handling(result)[2:]
    assert result.tracks.cuts == pytest.approx((len(pictures),), abs=1)

"""What the backbone adds, on rendered scenes that nothing was fitted on."""

from dataclasses import replace
from random import Random
from types import SimpleNamespace

import cv2
import numpy as np
import pytest

import leonard
from bench.footage.film import shoot
from bench.footage.scenarios import SCENARIOS
from bench.footage.script import Script
from bench.footage.studio import Studio
from leonard.values.tracks_json import write_tracks
from leonard_vision.evidence import _is_part
from leonard_vision.objects.seeds import Seed
from leonard_vision.patch import Patch
from leonard_vision.tracking.by_features import best_path
from leonard_vision.tracking.cues import Cues
from leonard_vision.tracking.proposals import Proposal
from leonard_vision.tracking.selection import Judged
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


def test_a_path_ignores_a_brief_likeness_and_may_go_out_of_sight():
    odds = np.full((12, 20, 60), -9, np.float32)
    odds[:4, 5, 5] = odds[4:8, 5, 9] = 3
    odds[2, 19, 59] = 4
    assert best_path(odds, 0, np.array([5, 5])).tolist() == (
        [[5, 5]] * 4 + [[5, 9]] * 4 + [[-1, -1]] * 4
    )


@pytest.mark.parametrize(
    ("left", "landing", "is_part"), [(10, -1, True), (10, 1, False), (60, -1, False)]
)
def test_a_face_of_a_still_thing_is_no_thing_unless_it_looks_set_down(left, landing, is_part):
    block = SimpleNamespace(places=[Patch(10, 10, np.ones((40, 40), bool))], moves=lambda: False)
    seed = Seed(0, 0, Patch(left, 6, np.ones((16, 40), bool)), 1)
    cues = Cues(*np.array([[-1], [-1], [landing]]))
    face = Judged(Proposal(seed, np.zeros((1, 2)), np.zeros((1, 1))), None, cues, 1)
    assert _is_part(face, [block]) == is_part

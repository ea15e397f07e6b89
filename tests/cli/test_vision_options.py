"""--features, --model and a label's crop reach vision by every road."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import leonard
from leonard_vision import pipeline
from leonard_vision.hints import Hints
from tests.report import scenes

OPTIONS = ("--features", "colour", "--model", "weights")


@pytest.fixture
def hints(leonard_asp, monkeypatch):
    """Those of each call of vision, which answers with the tracks of the movie a.mp4."""
    tracks = leonard.recognize(scenes.write_tracks(Path("tracks.json"))).tracks
    scenes.write_movie(Path("a.mp4"), [0, 0.1, 0.2])
    Path("weights").mkdir()
    seen = []
    monkeypatch.setattr(pipeline, "track_movie", lambda _, given, __: seen.append(given) or tracks)
    return seen


def test_every_command_and_python_pass_them_on(leonard_asp, hints):
    label = {"verb": "lift", "args": ["hand", "red"], "start": 15, "end": 40}
    clip = {"file": "a.mp4", "crop": [1, 2, 30, 40], "events": [label]}
    Path("labels.json").write_text(json.dumps([clip]))
    leonard_asp("a.mp4", *OPTIONS)
    leonard.recognize(
        [np.zeros((8, 8, 3), np.uint8)] * 2, fps=5, features="colour", model="weights"
    )
    leonard_asp("score", ".", *OPTIONS)
    leonard_asp("learn", "lift", "labels.json", *OPTIONS)
    wanted = {"features": "colour", "model": Path("weights").absolute()}
    assert hints == [Hints(**wanted)] * 2 + [Hints(crop=(1, 2, 30, 40), **wanted)] * 2


def test_a_change_of_features_weights_or_threshold_is_not_skipped(leonard_asp, hints):
    def runs(*options):
        return "1 written" in leonard_asp("a.mp4", "--output-dir", "out", *options).err

    assert [runs(), runs(*OPTIONS[:2]), runs(*OPTIONS), runs(*OPTIONS)] == [True, True, True, False]
    Path("weights", "model.safetensors").write_text("new")
    assert runs(*OPTIONS)
    assert runs(*OPTIONS, "--min-confidence", 0.5)


@pytest.mark.parametrize(
    ("keywords", "cause"),
    [
        ({"features": "color"}, "'learned' or 'colour'"),
        ({"model": "nowhere"}, "nowhere: the model must be a folder"),
        ({"min_confidence": 70}, "from 0 to 1"),
    ],
)
def test_wrong_values_are_refused(keywords, cause):
    with pytest.raises(leonard.InputError, match=cause):
        leonard.recognize("a.mp4", **keywords)


def test_a_cache_keeps_warnings_and_notices_a_changed_movie(leonard_asp, monkeypatch):
    calls, track = [], pipeline.track_movie

    def counted(*args):
        calls.append(1)
        return replace(track(*args), warnings=("it is dark",))

    monkeypatch.setattr(pipeline, "track_movie", counted)
    words = "a.mp4", "--features", "colour", "--cache", "kept", "--format", "tracks"
    scenes.write_movie(Path("a.mp4"), [0, 0.1, 0.2])
    first = leonard_asp(*words)
    assert "it is dark" in first.err
    assert (leonard_asp(*words), len(calls)) == (first, 1)
    scenes.write_movie(Path("a.mp4"), [0, 0.1, 0.2, 0.3])
    assert leonard_asp(*words).documents[0]["frames"] == 4


def test_a_model_that_cannot_be_had_is_warned_of_once(leonard_asp, monkeypatch):
    def offline(_):
        raise pipeline.UnavailableError("no network")

    monkeypatch.setattr(pipeline, "load_backbone", offline)
    movies = [scenes.write_movie(Path(name), [0, 0.1, 0.2]) for name in ("a.mp4", "b.mp4")]
    assert leonard_asp(*movies, "-j", 1).err.count("could not be downloaded") == 1

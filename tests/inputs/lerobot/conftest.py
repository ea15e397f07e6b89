from pathlib import Path

import pytest

import leonard
from leonard_vision import pipeline
from tests.inputs.lerobot.making import number_in
from tests.report import scenes


@pytest.fixture
def seen(leonard_asp, monkeypatch):
    """The number in the first frame of each movie that vision is given.

    Vision answers with the tracks of a move, so episodes must be of `scenes.FRAMES` frames.
    """
    tracks = leonard.recognize(scenes.write_tracks(Path("tracks.json"))).tracks
    firsts = []

    def track(movie, *_):
        firsts.append(number_in(next(movie.frames())[1]))
        return tracks

    monkeypatch.setattr(pipeline, "track_movie", track)
    return firsts

"""Graded cues in a tracks file."""

import json

import pytest

import leonard
from leonard.values.tracks_json import write_tracks

SQUARE = [[0, 0], [9, 0], [9, 9], [0, 9]]


def tracks_with(tmp_path, evidence):
    red = {"name": "red", "polygons": [SQUARE] * 3, "evidence": evidence}
    document = {"format": "leonard-tracks/1", "width": 20, "height": 20, "frames": 3}
    path = tmp_path / "tracks.json"
    path.write_text(json.dumps({**document, "objects": [red]}))
    return path


def test_cues_are_written_as_they_were_read(tmp_path):
    evidence = {"object": 0.9, "my own": [0, None, 0.25]}
    tracks = leonard.recognize(tracks_with(tmp_path, evidence)).tracks
    assert json.loads(write_tracks(tracks))["objects"][0]["evidence"] == evidence


@pytest.mark.parametrize(
    ("cue", "cause"),
    [(1.5, "from 0 to 1"), ([0, 1], "2 values are given for 3 frames"), ([0, "a", 1], "number")],
)
def test_a_bad_cue_is_refused_at_its_place(tmp_path, cue, cause):
    with pytest.raises(leonard.InputError, match=rf"evidence.*held.*{cause}"):
        leonard.recognize(tracks_with(tmp_path, {"held": cue}))

"""Inputs whose events need correcting."""

from pathlib import Path

from leonard.values.tracks_json import write_tracks
from tests.reconstruction.test_evidence import level_move


def write_into_and_out(path):
    """Facts in which a ball goes from a box into a cup."""
    Path(path).write_text(
        "predicate,start,end,arg1,arg2\n"
        "supports,0,20,box,ball\ninside,0,20,ball,box\nattached,10,50,hand,ball\n"
        "supports,20,40,hand,ball\nsupports,40,60,cup,ball\ninside,40,60,ball,cup\n"
    )
    return path


def write_near_miss(path):
    """Tracks whose cues speak for a lift, but too weakly."""
    tracks = level_move(0.45)
    tracks.objects[0].evidence["carried"][:] = 0.02
    Path(path).write_text(write_tracks(tracks))
    return path

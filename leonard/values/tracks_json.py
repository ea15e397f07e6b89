"""Tracks as leonard-tracks/1, which both the cache and `--format tracks` write."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from leonard.common.json_values import optional_members, plain, to_json
from leonard_vision.tracks import Cue, Track, Tracks


def write_tracks(tracks: Tracks, warnings: Sequence[str] = ()) -> str:
    document = {
        "format": "leonard-tracks/1",
        "fps": plain(tracks.fps),
        "width": int(tracks.width),
        "height": int(tracks.height),
        "frames": int(tracks.frames),
        **({} if tracks.tolerance is None else {"tolerance": plain(tracks.tolerance)}),
        "objects": [_write_track(track) for track in tracks.objects],
        **optional_members(
            times=tracks.times, cuts=[int(cut) for cut in tracks.cuts], warnings=warnings
        ),
    }
    return to_json(document) + "\n"


def _write_track(track: Track) -> dict[str, Any]:
    polygons: list[list[list[float]] | None] = []
    previous = None
    for polygon in track.polygons:
        if polygon is None:
            polygons.append(None)
        elif polygon is previous:
            polygons.append(polygons[-1])
        else:
            polygons.append([[plain(x), plain(y)] for x, y in polygon.tolist()])
        previous = polygon
    hidden = [[int(first), int(stop)] for first, stop in track.hidden]
    evidence = {name: _write_cue(cue) for name, cue in track.evidence.items()}
    return {
        "name": track.name,
        "agent": bool(track.agent),
        **({"noun": track.noun} if track.noun else {}),
        "polygons": polygons,
        **optional_members(hidden=hidden),
        **({"evidence": evidence} if evidence else {}),
    }


def _write_cue(cue: Cue) -> float | list[float | None]:
    if not isinstance(cue, np.ndarray):
        return plain(cue)
    return [None if math.isnan(grade) else plain(grade) for grade in cue.tolist()]

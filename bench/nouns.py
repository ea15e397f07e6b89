"""How often `--words` names the moved thing: python -m bench.nouns FOLDER [--tracks DIR].

FOLDER holds the field set. For a sample of its fold `fit`, the thing of each clip's first event is
offered its own noun and two others of the sample, and then three nouns that are not its own.
"""

import argparse
import json
import random
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from bench.tables import print_table
from leonard.common.warning_log import warning_log
from leonard.inputs.options import InputOptions
from leonard.inputs.sources import read_input
from leonard_vision.nouns.naming import name_things
from leonard_vision.objects.outlines import box_overlap
from leonard_vision.tracks import Track, Tracks
from leonard_vision.video.decoding import Movie

LEAST_OVERLAP = 0.2  # of a track's box with the label's, within half a second, for it to be found


def moved_thing(tracks: Tracks, event: dict[str, Any]) -> Track | None:
    box = np.reshape(event["box"], (2, 2)) * (tracks.width, tracks.height)
    frame, reach = int(event["frame"]), int(tracks.fps / 2)

    def overlap(track: Track) -> float:
        near = track.polygons[max(frame - reach, 0) : frame + reach + 1]
        boxes = (np.array([one.min(axis=0), one.max(axis=0)]) for one in near if one is not None)
        return max((float(box_overlap(box, one)) for one in boxes), default=0)

    carried = [one for one in tracks.objects if np.any(one.evidence.get("carried", 0) > 0.5)]
    best = max(carried, key=overlap, default=None)
    return best if best and overlap(best) >= LEAST_OVERLAP else None


def main(words: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--tracks", type=Path, help="a folder with CLIP.json, to skip vision")
    parser.add_argument("--clips", type=int, default=120)
    options, chance = parser.parse_args(words), random.Random(0)
    clips = [
        (clip["file"], named[0])
        for clip in json.loads((options.folder / "labels.json").read_bytes())
        if clip["fold"] == "fit"
        if (named := [one for one in clip["events"] if one.get("thing") and one.get("box")])
    ]
    chance.shuffle(clips)
    del clips[options.clips :]
    nouns, counts = sorted({event["thing"] for _, event in clips}), Counter[str]()
    for file, event in clips:
        source = options.tracks / f"{file}.json" if options.tracks else options.folder / file
        with warning_log():
            tracks = read_input(source, InputOptions()).content
        assert isinstance(tracks, Tracks)
        if thing := moved_thing(tracks, event):
            others = chance.sample([noun for noun in nouns if noun != event["thing"]], 3)
            movie = Movie(options.folder / file)
            given = name_things([thing], tracks, movie, [event["thing"], *others[:2]])
            counts["found"] += 1
            counts["right"] += given.get(thing.name) == event["thing"]
            counts["no noun"] += not given
            counts["no noun when none fits"] += not name_things([thing], tracks, movie, others)
    print_table(("clips", *counts), [(len(clips), *counts.values())])


if __name__ == "__main__":
    main()

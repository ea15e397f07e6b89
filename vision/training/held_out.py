"""Write each clip's tracks as found by heads that never saw its source, ready to be scored."""

import json
from itertools import groupby
from pathlib import Path

from leonard.values.tracks_json import write_tracks
from leonard_vision.evidence import Inventory
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.naming import Naming
from leonard_vision.pipeline import tracks_of
from leonard_vision.shots import Shot, with_hands
from leonard_vision.tracking.selection import judge, select
from training.examples import Example
from training.folds import Folds
from training.labels import Clip
from training.workers import for_each


def write_held_out(folds: Folds, output: Path) -> None:
    """A folder of tracks and labels for each folder of movies."""

    def write(examples: list[Example]) -> tuple[Path, Clip]:
        recording = examples[0].recording
        naming = Naming(recording.view, [])
        for example in examples:
            naming.add(_shot(example, folds), example.chunk, recording.times)
        tracks = tracks_of(naming, recording.size, recording.fps, recording.times)
        path = output / recording.collection / f"{recording.clip['file']}.json"
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(write_tracks(tracks), encoding="utf-8")
        clip = {key: value for key, value in recording.clip.items() if key != "crop"}
        return path.parent, clip | {"file": path.name}

    movies = [list(group) for _, group in groupby(folds.examples, lambda one: one.place.parent)]
    for folder, written in groupby(for_each(write, movies), lambda pair: pair[0]):
        labels = json.dumps([clip for _, clip in written], indent=1)
        (folder / "labels.json").write_text(labels, encoding="utf-8")


def take_inventory(example: Example, folds: Folds) -> Inventory:
    heads, (seconds, tracks) = folds.heads_for(example), example.load("tracks")
    chosen = select(judge([one for one, _ in tracks], example.load("glances"), heads))
    inventory = Inventory(
        example.chunk, example.load("colours"), example.maps(heads), heads, seconds
    )
    inventory.take(chosen)
    return inventory


def _shot(example: Example, folds: Folds) -> Shot:
    found, marks = take_inventory(example, folds), Marks((), example.recording.view)
    return with_hands(found.chunk, found.shot, marks, found.maps, found.evidence)

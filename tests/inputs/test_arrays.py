"""Arrays and data frames give the events that the same scene gives from a file."""

import re

import numpy as np
import pandas as pd
import pytest
import supervision as sv
from PIL import Image

import leonard
from leonard import Facts, InputError, Tracks
from leonard_vision.video.arrays import ArrayMovie
from leonard_vision.video.decoding import Movie
from tests.cli.running import write_pick_up
from tests.inputs.scene import EVENTS, FRAMES, HEIGHT, IDS, WIDTH, boxes, handlings, id_image

NAMES = {number: name for name, number in IDS.items()}
BOXES = [
    {name: [x, y, x + width, y + height] for name, (x, y, width, height) in boxes(frame).items()}
    for frame in range(FRAMES)
]
BLACK = np.zeros((48, 64, 3), np.uint8)


def detections(frame, masks=False):
    seen = BOXES[frame]
    ids = np.array([IDS[name] for name in seen])
    # The detector wavers about one label.
    labels = ["cup" if name == "red" and frame % 9 == 0 else name for name in seen]
    return sv.Detections(
        np.array([*seen.values()], np.float32),
        mask=id_image(frame) == ids[:, None, None] if masks else None,
        tracker_id=ids,
        data={"class_name": np.array(labels)},
    )


def from_rows():
    rows = [(n, name, *box) for n, seen in enumerate(BOXES) for name, box in seen.items()]
    return Tracks.from_boxes(pd.DataFrame(rows, columns=["frame", "name", "x1", "y1", "x2", "y2"]))


WAYS = {
    "dicts": lambda: Tracks.from_boxes(BOXES, size=(WIDTH, HEIGHT)),
    "array": lambda: Tracks.from_boxes(
        np.array([[seen.get(name, [np.nan] * 4) for name in IDS] for seen in BOXES]), names=[*IDS]
    ),
    "detections": lambda: Tracks.from_boxes(map(detections, range(FRAMES))),
    "data frame": from_rows,
    "id images": lambda: Tracks.from_masks(map(id_image, range(FRAMES)), names=NAMES),
    "stacks": lambda: Tracks.from_masks(
        [[id_image(frame) == number for number in NAMES] for frame in range(FRAMES)], names=[*IDS]
    ),
    "detected masks": lambda: Tracks.from_masks(detections(n, masks=True) for n in range(FRAMES)),
}


@pytest.mark.parametrize("way", WAYS)
def test_every_form_gives_the_same_outlines(way):
    tracks = WAYS[way]()
    assert {track.name: track.agent for track in tracks.objects} == {n: n == "hand" for n in IDS}
    for track in tracks.objects:
        extents = [None if p is None else [*p.min(axis=0), *p.max(axis=0)] for p in track.polygons]
        if track.name != "hand":  # in a picture it may be partly covered
            assert extents == [seen.get(track.name) for seen in BOXES]


def test_tracks_give_events_and_take_the_options():
    result = leonard.recognize(WAYS["detections"](), fps=15)
    assert (handlings(result.events), result.facts.fps) == (sorted(EVENTS), 15)
    assert result.source == "<tracks>"
    with pytest.raises(InputError, match=r"source: no object .* 'hnd'"):
        leonard.recognize(result.tracks, agents=["hnd"])


def test_empty_frames_and_unconfirmed_tracks_hold_nothing():
    waiting = sv.Detections(np.array([[0.0, 0, 5, 5]]), tracker_id=np.array([-1]))
    tracks = Tracks.from_boxes([sv.Detections.empty(), waiting, None, [], detections(0)])
    assert {tuple(p is None for p in t.polygons) for t in tracks.objects} == {
        (True,) * 4 + (False,)
    }


def test_a_table_of_facts_is_read_as_its_file_is(tmp_path):
    path = write_pick_up(tmp_path / "facts.csv")
    path.write_text(path.read_text() + "supported,0,46,red,\n")
    table = pd.read_csv(path)
    for columns in (table, table.convert_dtypes(), table.to_dict("list")):
        events = leonard.recognize(Facts.from_table(columns)).events
        assert events == leonard.recognize(path).events != ()


def test_frames_reach_vision_as_rgb_and_each_as_it_was(monkeypatch):
    def film():
        buffer = BLACK.copy()
        for level in (200, 100):
            buffer[:] = level, 0, 0
            yield buffer

    seen = []

    def track_movie(movie, hints, progress):
        seen.extend((seconds, image[0, 0].tolist()) for seconds, image in movie.frames())
        return Tracks(movie.fps, movie.width, movie.height, 2, ())

    monkeypatch.setattr("leonard_vision.pipeline.track_movie", track_movie)
    tracks = leonard.recognize(film(), fps=10).tracks
    assert seen == [(0, [0, 0, 200]), (0.1, [0, 0, 100])]
    assert (tracks.width, tracks.height) == (64, 48)


def test_frames_have_what_vision_uses_of_a_movie(tmp_path):
    Image.fromarray(BLACK).save(tmp_path / "0.png")
    lacking = vars(Movie(tmp_path)).keys() - vars(ArrayMovie([BLACK], 30)).keys()
    assert {name for name in lacking if name[0] != "_"} == {"path"}


def facts(**changes):
    return Facts.from_table({"predicate": ["p"], "start": [0], "end": [1], **changes})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Tracks.from_boxes("boxes.json"), "boxes: expected one item a frame"),
        (lambda: Tracks.from_boxes([]), "boxes: there are no frames"),
        (lambda: Tracks.from_boxes(detections(0)), "boxes: these are one frame's"),
        (lambda: Tracks.from_boxes(np.ones((9, 4))), "boxes:frame 0: expected Detections"),
        (lambda: Tracks.from_boxes([[[1, 2], [3]]]), "boxes:frame 0: expected Detections"),
        (lambda: Tracks.from_boxes([{}, {"a": [9, 9, 2, 2]}]), "boxes:frame 1, object a: expected"),
        (lambda: Tracks.from_boxes([{"a": [0, 0, 2, np.nan]}]), "boxes:frame 0, object a: a coord"),
        (lambda: Tracks.from_boxes([{"a": "box"}]), "boxes:frame 0, object a: expected a box"),
        (lambda: Tracks.from_boxes([sv.Detections(np.ones((1, 4)))]), "boxes:frame 0: these det"),
        (lambda: Tracks.from_boxes(pd.DataFrame({"frame": [0]})), "boxes: there is no column 'x1'"),
        (lambda: Tracks.from_boxes(BOXES, fps=0), "fps: expected a positive number"),
        (lambda: Tracks.from_boxes(BOXES, fps="fast"), "fps: expected a finite number"),
        (lambda: Tracks.from_boxes(BOXES, size=640), "size: expected (width, height)"),
        (lambda: Tracks.from_boxes(BOXES, names="hand"), "names: expected a list or a dict"),
        (lambda: Tracks.from_boxes(BOXES, names=[7]), "names:0: expected text"),
        (lambda: Tracks.from_masks(np.ones((2, 9, 9))), "masks:frame 0: expected a mask"),
        (lambda: Tracks.from_masks([BLACK]), "masks:frame 0: this looks like a colour image"),
        (
            lambda: Tracks.from_masks([BLACK[..., 0], BLACK[1:, :, 0]]),
            "masks:frame 1: this mask is",
        ),
        (lambda: Tracks.from_masks([detections(0)]), "masks:frame 0: these detections have no m"),
        (lambda: Facts.from_table([1]), "table: expected a data frame"),
        (lambda: facts(arg2=["a"]), "table: there is no column 'arg1'"),
        (lambda: facts(end=[1, 2]), "table: the columns differ in length"),
        (lambda: facts(end=[np.nan]), "table:row 0, end: expected a finite number"),
        (lambda: facts(start=[5]), "table:row 0: the interval [5, 1] is reversed"),
        (lambda: facts(arg1=[None], arg2=["a"]), "table:row 0, arg1: this is empty"),
        (lambda: leonard.recognize(None), "source: expected a path"),
        (lambda: leonard.recognize(pd.DataFrame()), "source: expected a path"),
        (lambda: leonard.recognize([], fps=30), "source: there are no frames"),
        (lambda: leonard.recognize(BLACK, fps=30), "source: this is a single image"),
        (lambda: leonard.recognize(["a.mp4"], fps=30), "source:frame 0: expected an RGB image"),
        (lambda: leonard.recognize([BLACK / 255], fps=30), "source:frame 0: expected an RGB image"),
        (lambda: leonard.recognize([BLACK.T], fps=30), "source:frame 0: expected an RGB image"),
        (lambda: leonard.recognize([BLACK, BLACK[1:]], fps=30), "source:frame 1: this frame is"),
        (lambda: leonard.recognize([BLACK]), "fps: frames in memory have no rate"),
        (lambda: leonard.recognize([BLACK], fps="30"), "the frame rate, fps, must be"),
    ],
)
def test_an_error_names_the_argument(call, message):
    with pytest.raises(InputError, match=f"^{re.escape(message)}"):
        call()


@pytest.mark.parametrize("names", [None, {0: "tongs"}])
def test_ids_choose_agents_and_a_negative_id_is_no_object(names):
    table = {"frame": [0, 0, 0, 1], "id": [0, 1, -1, -1], "x1": [0, 20, 40, 40], "y1": [0] * 4}
    tracks = Tracks.from_boxes(table | {"x2": [9, 29, 49, 49], "y2": [9] * 4}, names=names)
    result = leonard.recognize(tracks, agents=["0"])
    assert ([track.agent for track in result.tracks.objects], tracks.frames) == ([True, False], 2)

"""A hand that carries a block from one base to another, as tracks and as a movie."""

import json

import cv2
import numpy as np

from leonard.report.h264 import write_h264

WIDTH, HEIGHT, FPS, FRAMES = 320, 240, 30, 120
NAMES = ("red", "green", "blue")
HOSTILE = ("</script><script>alert(1)</script>", 'a"b <img src=x> &amp;', "=1+1 $data é积木")
SIDE, FLOOR = 40, 200
BASES = (60, 220)
COUNTER = (10, 290)
"""The row and column of a patch whose grey tells which frame of the movie is on show."""

# Frame, then the top left corner of the hand.
_WAY = np.array(
    [
        (0, 60, 10),
        (15, 60, 80),
        (30, 60, 80),
        (45, 60, 30),
        (65, 220, 30),
        (80, 220, 80),
        (95, 220, 80),
        (110, 220, 10),
    ]
)


def square(x, y):
    return [[x, y], [x + SIDE, y], [x + SIDE, y + SIDE], [x, y + SIDE]]


def outlines(frame):
    """Of the hand, the block that it carries, and the two bases."""

    def hand(at):
        return [round(np.interp(at, _WAY[:, 0], _WAY[:, axis])) for axis in (1, 2)]

    x, y = hand(np.clip(frame, 30, 80))
    return [square(*hand(frame)), square(x, y + SIDE), *(square(x, FLOOR - SIDE) for x in BASES)]


def write_tracks(path, names=NAMES, **more):
    columns = zip(*map(outlines, range(FRAMES)), strict=True)
    objects = [
        {"name": name, "agent": name == "hand", "polygons": polygons}
        for name, polygons in zip(("hand", *names), columns, strict=True)
    ]
    head = {"format": "leonard-tracks/1", "fps": FPS, "width": WIDTH, "height": HEIGHT}
    path.write_text(json.dumps({**head, "frames": FRAMES, "objects": objects, **more}))
    return path


def grey_of(frame):
    return 30 + frame % 10 * 20


def write_movie(path, times=None):
    def picture(frame):
        pixels = np.full((HEIGHT, WIDTH, 3), 150, np.uint8)
        row, column = COUNTER
        pixels[: 2 * row, column - row : column + row] = grey_of(frame)
        colours = (120, 150, 200), (40, 40, 200), (60, 150, 40), (190, 90, 30)
        for outline, colour in zip(outlines(frame), colours, strict=True):
            cv2.fillPoly(pixels, [np.array(outline)], colour)
        return pixels

    times = np.arange(FRAMES) / FPS if times is None else times
    write_h264(path, ((at, picture(frame)) for frame, at in enumerate(times)), FPS)
    return path


def write_facts(path, rounds):
    """The block goes to the other base once in every 60 frames."""

    def during(start, stop, side=None):
        turns = (turn for turn in range(rounds) if side in (None, turn % 2))
        return [[60 * turn + start, 60 * turn + stop] for turn in turns]

    block, *bases = NAMES
    facts = [
        ("attached", ["hand", block], during(15, 45)),
        ("supports", ["hand", block], during(20, 40)),
        *(
            ("supports", [base, block], during(0, 20, side) + during(40, 60, 1 - side))
            for side, base in enumerate(bases)
        ),
    ]
    document = {
        "format": "leonard-facts/1",
        "fps": FPS,
        "objects": [{"name": name, "agent": name == "hand"} for name in ("hand", *NAMES)],
        "facts": [dict(zip(("predicate", "args", "intervals"), f, strict=True)) for f in facts],
    }
    path.write_text(json.dumps(document))
    return path

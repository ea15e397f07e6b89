"""Flat pictures of a hand that moves a red block from a green one to a blue one."""

from dataclasses import dataclass, field

import cv2
import numpy as np

import leonard
from leonard.report.h264 import write_h264

FPS, WIDTH, HEIGHT, SIDE, TABLE = 30, 320, 240, 30, 200
RED, GREEN, BLUE, SKIN = (30, 30, 210), (50, 160, 40), (200, 80, 30), (120, 160, 220)
START, GOAL = (90, TABLE - 45), (220, TABLE - 45)
GRASP, LIFT, LAND, RELEASE, FRAMES = 30, 38, 85, 93, 125
MOVE = [("pick_up", "hand", "red", "green"), ("put_down", "hand", "red", "blue")]


def along(frame, *stops):
    """The point at a frame, on a route of (frame, x, y) stops."""
    frames, xs, ys = zip(*stops, strict=True)
    return round(np.interp(frame, frames, xs)), round(np.interp(frame, frames, ys))


def box(picture, centre, colour, width=SIDE, height=SIDE):
    left, top = centre[0] - width // 2, centre[1] - height // 2
    cv2.rectangle(picture, (left, top), (left + width - 1, top + height - 1), colour, -1)


def with_posters(picture):
    """A bare wall has no corners to steady a picture by."""
    for index in range(12):
        box(picture, (20 + 26 * index, 20 + 17 * (index % 3)), (90 + 9 * index,) * 3, 9, 9)
        box(picture, (14 + 26 * index, 222 + 7 * (index % 2)), (60,) * 3, 5, 5)
    return picture


@dataclass
class Cartoon:
    wall: tuple = (205, 205, 205)
    table: tuple = (110, 115, 120)
    bands: list = field(default_factory=lambda: [RED])
    """The colours of the block that is moved, from left to right."""
    origin: tuple | None = GREEN
    goal: tuple | None = BLUE
    skin: tuple | None = SKIN
    fist: bool = False
    """Whether the hand hides what it holds."""
    arm: bool = True
    """Without one the hand floats, and never leaves the picture."""

    def load(self, frame):
        rise = [(LIFT + 12, START[0], 100), (LAND - 12, GOAL[0], 100)]
        return along(frame, (LIFT, *START), *rise, (LAND, *GOAL))

    def grip(self, frame):
        away = -30 if self.arm else 65
        if frame < GRASP:
            return along(frame, (8, 60, away), (GRASP, *START))
        if frame > RELEASE:
            return along(frame, (RELEASE, *GOAL), (FRAMES - 8, 250, away))
        return self.load(frame)

    def picture(self, frame):
        picture = np.full((HEIGHT, WIDTH, 3), self.wall, np.uint8)
        picture[TABLE - 8 :] = self.table
        for colour, (x, y) in ((self.origin, START), (self.goal, GOAL)):
            if colour:
                box(picture, (x, y + SIDE), colour)
        (x, y), band = self.load(frame), SIDE // len(self.bands)
        for index, colour in enumerate(self.bands):
            box(picture, (x - SIDE // 2 + band * index + band // 2, y), colour, band)
        if self.skin:
            x, y = self.grip(frame)
            box(picture, (x, y - 27), self.skin, 40, 28)
            if self.fist:
                box(picture, (x, y - 6), self.skin, 46, 44)
            if self.arm:
                cv2.line(picture, (x, y - 35), (x - 60, y - 300), self.skin, 22)
        return picture

    def pictures(self):
        return [self.picture(frame) for frame in range(FRAMES)]


def save(path, pictures):
    write_h264(path, ((n / FPS, p) for n, p in enumerate(pictures)), FPS, preset="ultrafast")
    return path


def watch(folder, pictures, settings=None, features=None):
    if settings is not None:
        (folder / "settings.toml").write_text(settings, encoding="utf-8")
        settings = folder / "settings.toml"
    return leonard.recognize(
        save(folder / "movie.mp4", pictures), settings=settings, features=features
    )


def handling(result):
    """The simple events, in order."""
    simple = [e for e in result.events if e.verb in ("pick_up", "put_down", "drop", "push")]
    return [(event.verb, *event.args) for event in sorted(simple, key=lambda event: event.core)]


def names(result):
    return {track.name for track in result.tracks.objects}

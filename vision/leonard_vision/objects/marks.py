"""Apply what the user said about a movie: which things are objects, and which the agent."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.changes.windows import Window
from leonard_vision.colour import Image, Map, Mask
from leonard_vision.errors import VisionError
from leonard_vision.features.key_frames import Floats
from leonard_vision.features.patch_classes import AGENT, OBJECT
from leonard_vision.hints import Mark
from leonard_vision.objects import regions
from leonard_vision.objects.sightings import Sighting, sight
from leonard_vision.patch import Patch, grown
from leonard_vision.video.camera import transformed
from leonard_vision.video.view import View

SAME_COLOUR, VIVID_CHANGE = 9.0, 0.22  # colour steps, and more for each step of vividness
TYPED_COLOUR = 1.6  # times that tolerance, since a typed colour is a guess
SMALLEST_MARKED = 20  # working pixels
MARKED_ODDS = 6.0  # added to the odds that a patch is the agent, if it has all the agent's colour
COLOUR_VIEWS = 4  # key frames of a window in which a colour is looked for


@dataclass
class Marks:
    marks: tuple[Mark, ...]
    view: View
    agent_colours: list[Map] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.agent_colours += [_typed(m.colour) for m in self.marks if m.agent and m.colour]
        for mark in self.marks:
            point = self.view.to_working(np.array(mark.point)) if mark.point else np.zeros(2)
            if (point < 0).any() or (point >= self.view.size).any():
                raise VisionError(f"the point that marks {mark.name!r} is outside the picture")

    def favour_agent(self, window: Window, classes: Floats) -> None:
        """Change the classes of the patches that have a colour which is marked as the agent's."""
        for mark, index, (x, y) in _points(self.marks, self.view, window):
            if mark.agent:
                around = window.samples[index].image[max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2]
                self.agent_colours.append(colour.typical(colour.from_bgr(around).reshape(-1, 3)))
        for key in range(len(classes) if self.agent_colours else 0):
            cells = colour.from_bgr(window.keys.cells[key])
            like = np.any([_like(cells, own) for own in self.agent_colours], axis=0)
            share = cv2.resize(
                like.astype(np.float32), window.keys.grid[::-1], interpolation=cv2.INTER_AREA
            )
            classes[key, ..., AGENT] += MARKED_ODDS * share
            classes[key, ..., OBJECT] -= MARKED_ODDS * share

    def sightings(self, window: Window, classes: Floats) -> Iterator[Sighting]:
        """The marked objects that a window shows, with their names."""

        def named(mark: Mark, key: int, patch: Patch) -> Sighting:
            return replace(sight(window, classes, key, patch, sharp=True), name=mark.name)

        for mark, index, (x, y) in _points(self.marks, self.view, window):
            if not mark.agent:
                patch = _region_at(x, y, colour.from_bgr(window.samples[index].image), mark)
                seen = named(mark, int(window.nearest_keys[index]), patch)
                yield replace(seen, seconds=window.samples[index].seconds)
        keys = window.own[:: len(window.own) // COLOUR_VIEWS + 1]
        for mark in self.marks:
            if mark.colour and not mark.agent:
                own = _typed(mark.colour)
                blobs = [(key, blob) for key in keys for blob in _blobs(window.picture(key), own)]
                if blobs:
                    largest = max(blob.area for _, blob in blobs)
                    yield named(mark, *next(one for one in blobs if one[1].area > 0.7 * largest))


def _points(
    marks: tuple[Mark, ...], view: View, window: Window
) -> Iterator[tuple[Mark, int, list[int]]]:
    """Each mark of a point in the window's own frames, with its sample and its place in that."""
    numbers = [sample.number for sample in window.samples]
    first = numbers.index(window.own_samples[0].number)
    after = numbers.index(window.own_samples[-1].number) + 1
    stop = numbers[after] if after < len(numbers) else window.stop
    for mark in marks:
        if mark.point and numbers[first] <= mark.frame < stop:
            index = int(np.searchsorted(numbers, mark.frame, "right")) - 1
            undone = np.linalg.inv(window.samples[index].pose.to_frame).astype(float)
            point = transformed(view.to_working(np.array(mark.point)), undone)
            yield mark, index, point.clip(0, np.subtract(view.size, 1)).astype(int).tolist()


def _typed(rgb: tuple[int, int, int]) -> Map:
    return np.asarray(colour.from_bgr(np.array([[rgb[::-1]]], np.uint8))[0, 0], np.float32)


def _like(pixels: Image, own: Map, slack: float = 1.0) -> Mask:
    allowed = slack * (SAME_COLOUR + VIVID_CHANGE * float(colour.vividness(own)))
    return colour.distance(pixels, own) < allowed


def _blobs(picture: Image, own: Map) -> Iterator[Patch]:
    like = grown(grown(_like(picture, own, TYPED_COLOUR), -1), 1)
    return (blob for blob in regions.pieces(like, SMALLEST_MARKED) if blob.solidity > 0.6)


def _region_at(x: int, y: int, image: Image, mark: Mark) -> Patch:
    point = Patch(x, y, np.ones((1, 1), bool))
    everywhere = np.ones(image.shape[:2], bool)
    outlined = [p for p in regions.outlined_regions(image, everywhere) if p.filled.shared(point)]
    if outlined:
        return min(outlined, key=lambda patch: patch.area)
    own = cv2.medianBlur(image, 3)[y, x].astype(np.float32)
    for slack in (1.0, 0.6, 0.3, 0.15):
        for blob in regions.pieces(_like(image, own, slack), SMALLEST_MARKED):
            if blob.filled.shared(point):
                return blob
    raise VisionError(f"no object stands out at the point that marks {mark.name!r}")

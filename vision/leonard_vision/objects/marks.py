"""Apply what the user said about a movie: which things are objects, and which the agent."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image, Map, Mask
from leonard_vision.errors import VisionError
from leonard_vision.hints import Mark
from leonard_vision.objects import regions
from leonard_vision.objects.rests import SAME_COLOUR, VIVID_CHANGE
from leonard_vision.objects.sightings import FEWEST_LOOKS, Sighting
from leonard_vision.patch import Patch, grown
from leonard_vision.video.chunks import Chunk, View

TYPED_COLOUR = 1.6  # times the usual tolerance, since a typed colour is a guess
SMALLEST_MARKED = 20  # working pixels


@dataclass
class Marks:
    marks: tuple[Mark, ...]
    view: View
    agent_colours: list[Map] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.agent_colours += [_typed(m.colour) for m in self.marks if m.agent and m.colour]
        width, height = self.view.size
        for mark in self.marks:
            x, y = self.view.to_working(mark.point) if mark.point else (0, 0)
            if not (0 <= x < width and 0 <= y < height):
                raise VisionError(f"the point that marks {mark.name!r} is outside the picture")

    def revise(self, sightings: list[Sighting], chunk: Chunk) -> list[Sighting]:
        """Add the marked objects, and take out whatever has the agent's colour."""
        marked: list[Sighting] = []
        for mark in self.marks:
            if mark.point and chunk.numbers[0] <= mark.frame < chunk.stop:
                step = int(np.searchsorted(chunk.numbers, mark.frame, "right")) - 1
                x, y = self.view.to_working(mark.point)
                if mark.agent:
                    around = chunk.images[step, max(y - 1, 0) : y + 2, max(x - 1, 0) : x + 2]
                    self.agent_colours.append(colour.typical(around.reshape(-1, 3)))
                else:
                    patch = _region_at(x, y, chunk.images[step], mark)
                    marked.append(Sighting(step, patch, 1.0, mark.name))
            elif mark.colour and not mark.agent:
                marked += _of_colour(_typed(mark.colour), mark.name, sightings, chunk)
        return marked + [
            sighting
            for sighting in sightings
            if self.agent(sighting.patch.pixels(chunk.images[sighting.step])).mean() < 0.5
        ]

    def agent(self, pixels: Image) -> Mask:
        """Which pixels have a colour that was marked as the agent's."""
        found = np.zeros(pixels.shape[:-1], bool)
        for own in self.agent_colours:
            found |= _like(pixels, own)
        return found


def _typed(rgb: tuple[int, int, int]) -> Map:
    return np.asarray(colour.from_bgr(np.array([[rgb[::-1]]], np.uint8))[0, 0], np.float32)


def _like(pixels: Image, own: Map, slack: float = 1.0) -> Mask:
    allowed = slack * (SAME_COLOUR + VIVID_CHANGE * float(colour.vividness(own)))
    return colour.distance(pixels, own) < allowed


def _of_colour(own: Map, name: str, sightings: list[Sighting], chunk: Chunk) -> Iterator[Sighting]:
    """The candidates of a colour, or failing those, any compact blob of it."""
    named = [
        replace(sighting, name=name)
        for sighting in sightings
        if _like(sighting.patch.pixels(chunk.images[sighting.step]), own, TYPED_COLOUR).mean() > 0.5
    ]
    for step in [] if named else chunk.samples(FEWEST_LOOKS):
        blobs = regions.pieces(grown(grown(_like(chunk.images[step], own), -1), 1), SMALLEST_MARKED)
        named += [Sighting(step, blob, 1.0, name) for blob in blobs if blob.solidity > 0.6]
    largest = max((sighting.patch.area for sighting in named), default=0)
    return (sighting for sighting in named if sighting.patch.area > 0.7 * largest)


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

"""Parts of one picture that look like objects: compact, of one colour, with a sharp outline."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import cast

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image, Map, Mask
from leonard_vision.patch import Patch, grown

EDGE_LEVELS = (30, 19, 12, 8)  # colour steps over three pixels at which an outline may close
SMALLEST_AREA = 60  # working pixels
LARGEST_SHARE = 0.09  # of the picture
LEAST_SOLIDITY = 0.6  # area over that of the hull
FACES_SOLIDITY = 0.84  # for two regions to be faces of one object
THINNEST = 4.5  # pixels
LONGEST = 10.0  # length over width
COLOUR_SPREAD = 5.0  # chroma steps within one colour
VIVID_SPREAD = 0.2  # more for each step of vividness
SAME_HUE = 0.95  # cosine between the hues of two faces
PALEST_FACE = 0.33  # a face's vividness over that of the next
LEAST_CONTRAST = 8.0  # colour steps between an object and what is around it
CONTRASTING_SHARE = 0.75  # of its surroundings

_SQUARE = np.ones((3, 3), np.uint8)


@dataclass(frozen=True)
class _Face:
    patch: Patch
    colour: Map


def edge_strength(image: Image) -> Image:
    spans = cv2.morphologyEx(image, cv2.MORPH_GRADIENT, _SQUARE)
    return cast(Image, cv2.transform(spans, np.array([[colour.LIGHTNESS_WEIGHT, 0.8, 0.8]])))


def pieces(
    mask: Mask, smallest: float, wanted: Mask | None = None, largest: float = 0
) -> Iterator[Patch]:
    """The connected parts of a mask that could be objects by size, and lie clear of its border."""
    height, width = mask.shape
    count, labels, stats, _ = cv2.connectedComponentsWithStats(
        mask.view(np.uint8), connectivity=4, ltype=cv2.CV_16U
    )
    left, top, wide, high, area = stats.T
    fitting = (left > 0) & (top > 0) & (left + wide < width) & (top + high < height)
    fitting &= (
        (area >= smallest)
        & (area <= (largest or LARGEST_SHARE * mask.size))
        & (area * 5 > wide * high)
    )
    if wanted is not None:
        fitting &= np.bincount(labels[wanted], minlength=count) >= 0.6 * area
    for label in np.flatnonzero(fitting[1:]) + 1:
        x, y = int(left[label]), int(top[label])
        yield Patch(x, y, labels[y : y + high[label], x : x + wide[label]] == label)


def compact(patch: Patch) -> bool:
    if patch.area < SMALLEST_AREA or patch.solidity < LEAST_SOLIDITY:
        return False
    short, long = sorted(cv2.minAreaRect(patch.hull.astype(np.float32))[1])
    return bool(short >= THINNEST and long <= LONGEST * short)


def contrast(patch: Patch, image: Image) -> float:
    """The colour steps by which most of its surroundings differ from a patch."""
    around = patch.filled.ring(2, 4, image.shape).pixels(image)
    steps = np.sort(colour.distance(around, colour.typical(patch.core.pixels(image))))
    return float(steps[int(len(steps) * (1 - CONTRASTING_SHARE))])


def outlined_regions(image: Image, wanted: Mask, largest: float = 0) -> list[Patch]:
    """The largest regions of one colour that an edge encloses, lying mostly in `wanted`."""
    edges = edge_strength(image)
    wanted = wanted.copy()
    faces: list[_Face] = []
    for level in EDGE_LEVELS:
        for inside in pieces(edges < level, SMALLEST_AREA / 3, wanted, largest):
            pixels = inside.pixels(image)
            own = colour.typical(pixels)
            if _of_one_colour(pixels, own) and (face := _out_to_the_edge(inside, own, image)):
                wanted[face.window] &= ~face.mask
                faces.append(_Face(face, own))
    return [
        face.patch
        for face in _join_faces(faces, image.shape)
        if compact(face.patch) and contrast(face.patch, image) >= LEAST_CONTRAST
    ]


def _of_one_colour(pixels: Image, own: Map) -> bool:
    distances = np.hypot(*(pixels[:, 1:] - own[1:]).T)
    allowed = COLOUR_SPREAD + VIVID_SPREAD * float(colour.vividness(own))
    return bool(np.count_nonzero(distances > allowed) < 0.1 * len(pixels))


def _out_to_the_edge(inside: Patch, own: Map, image: Image) -> Patch | None:
    """Add the part of the edge that is nearer the region's colour than the colour beyond."""
    window = inside.surroundings(4, image.shape)
    mask = inside.within(window)
    distance = colour.distance(image[window], own)
    if np.mean(distance[~mask] > LEAST_CONTRAST) < 0.3:
        return None
    similar = (distance < cv2.dilate(distance, np.ones((5, 5), np.uint8)) / 2) | mask
    for _ in range(3):
        mask = grown(mask, 1) & similar
    return Patch.cut_from(mask | grown(grown(mask, 1), -1), window)


def _join_faces(faces: list[_Face], shape: tuple[int, ...]) -> list[_Face]:
    """Neighbours of one hue that are convex together are the faces of one object."""
    joined: list[_Face] = []
    for face in sorted(faces, key=lambda face: -face.patch.area):
        near = face.patch.surroundings(2, shape)
        for index, other in enumerate(joined):
            if other.patch.near(near) and same_paint(face.colour, other.colour):
                both = other.patch.joined(face.patch)
                touching = face.patch.widened(2, shape).shared(other.patch) > 4
                if touching and both.solidity >= min(FACES_SOLIDITY, other.patch.solidity + 0.03):
                    joined[index] = _Face(both, other.colour)
                    break
        else:
            joined.append(face)
    return joined


def same_paint(first: Map, second: Map) -> bool:
    """Whether two colours may be one paint, on a lit and a shaded face."""
    pale, vivid = sorted(float(colour.vividness(own)) for own in (first, second))
    if pale < colour.COLOURED or pale < PALEST_FACE * vivid:
        return False
    return bool((first[1:] - colour.GREY) @ (second[1:] - colour.GREY) >= SAME_HUE * pale * vivid)

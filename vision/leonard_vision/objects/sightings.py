"""A thing as it was seen in one key frame."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.changes.windows import Window
from leonard_vision.colour import Image, Map
from leonard_vision.features.key_frames import Floats, unit
from leonard_vision.features.patch_classes import AGENT
from leonard_vision.objects.outlines import box_overlap
from leonard_vision.patch import Patch, Point
from leonard_vision.perceptron import sigmoid
from leonard_vision.tracks import Polygon
from leonard_vision.video.camera import transformed

KEPT_PIXELS = 150
SAME_PLACE = 0.4  # overlap of two boxes over their union, from which they are of one thing


@dataclass(frozen=True, eq=False)
class Sighting:
    """Places are working pixels of the shot's first frame."""

    seconds: float
    outline: Polygon
    sharp: bool
    """Whether the outline follows edges in the picture, rather than being a rough guess."""
    pixels: Image
    """Some of its own, in vision's colour space."""
    look: Floats
    """The mean of its features, of unit length."""
    classes: Floats
    """The mean log odds of its patches' classes."""
    name: str | None = None
    """The one that the user gave."""

    @property
    def colour(self) -> Map:
        return colour.typical(self.pixels)

    @cached_property
    def box(self) -> Point:
        return np.array([self.outline.min(axis=0), self.outline.max(axis=0)])

    @property
    def centre(self) -> Point:
        return np.asarray(self.box.mean(axis=0))

    @property
    def size(self) -> float:
        return float(np.diff(self.box, axis=0).prod() ** 0.5)

    def moved_to(self, centre: Point) -> "Sighting":
        return replace(self, outline=self.outline + (centre - self.centre))

    def covers(self, point: Point) -> bool:
        return cv2.pointPolygonTest(self.outline.astype(np.float32), point.tolist(), False) > 0

    def coincides(self, other: "Sighting") -> bool:
        return box_overlap(self.box, other.box) > SAME_PLACE


def sight(window: Window, classes: Floats, key: int, patch: Patch, sharp: bool) -> Sighting:
    sample = window.key_sample(key)
    covered = coverage(patch, window)
    weights = covered**2 * (1.01 - sigmoid(classes[key, ..., AGENT]))
    pixels = colour.from_bgr(sample.image[patch.core.spread(KEPT_PIXELS)][None])[0]
    # Through the outer edges of its pixels, not their centres.
    corners = patch.hull + 0.5 + np.sign(np.round(patch.hull - patch.centre)) / 2
    return Sighting(
        seconds=sample.seconds,
        outline=transformed(convex(corners), sample.pose.to_scene),
        sharp=sharp,
        pixels=pixels,
        look=unit(np.tensordot(weights, window.keys.directions[key], 2)),
        classes=np.tensordot(covered / covered.sum(), classes[key], 2),
    )


def coverage(patch: Patch, window: Window) -> Floats:
    """The share of each of the backbone's patches that a region covers."""
    whole = np.zeros(window.samples[0].image.shape[:2], np.float32)
    whole[patch.window] = patch.mask
    return np.asarray(cv2.resize(whole, window.keys.grid[::-1], interpolation=cv2.INTER_AREA))


def convex(points: Polygon) -> Polygon:
    """The hull, with no more corners than its shape needs. If it has no area, it is a box."""
    simple = cv2.approxPolyDP(cv2.convexHull(points.astype(np.float32)), 0.6, True)[:, 0]
    (left, top), (right, bottom) = points.min(axis=0) - 0.5, points.max(axis=0) + 0.5
    square = [(left, top), (right, top), (right, bottom), (left, bottom)]
    return np.array(simple if len(simple) >= 3 else square, np.float64)

"""Things that lie still: what a moved thing stood on, and whatever else stands out."""

from collections.abc import Iterator
from dataclasses import replace

import cv2
import numpy as np

from leonard_vision.changes.windows import Window
from leonard_vision.features.key_frames import Floats, unit
from leonard_vision.features.patch_classes import AGENT, OBJECT
from leonard_vision.objects.outlines import rounded_box
from leonard_vision.objects.regions import outlined_regions
from leonard_vision.objects.sightings import Sighting, coverage, sight
from leonard_vision.patch import Patch, Point

# In sizes of the load.
SEARCH = np.array([[-3.0, -1.5], [3.0, 4.5]])  # the corners of where supports are looked for
GAP = 0.15  # the widest between a thing and what it stands on
LEAST_RISE = 0.25  # of the load's foot above that of its support
FOOTPRINT = {False: (0.52, (1.15, 0.6)), True: (0.2, (1.5, 1.2))}
"""The least that a support, or a container, covers: how far below the load's middle, and sides."""
SHARED_WIDTH = 0.35  # of the narrower, for one thing to be over another
PLAINLY_AGENT = 2.0  # log odds; a thing beside a moving hand may look a little like one
SAME_SURFACE = 0.62  # likeness of a patch to those under the load
WIDEST_SURFACE = 0.15  # of the picture; what reaches further is no outline of a thing


def supports_of(
    load: Patch, hollow: bool, window: Window, classes: Floats, empty: int
) -> list[Sighting]:
    """What is under a thing's place in a key frame without it, and then the tower under that."""
    picture, centre = window.picture(empty), load.box.mean(axis=0)
    (left, top), (right, bottom) = (centre + SEARCH * load.size).clip(0).astype(int)
    wanted = np.zeros(picture.shape[:2], bool)
    wanted[top:bottom, left:right] = True
    regions = outlined_regions(picture, wanted)
    others = [(one, sight(window, classes, empty, one, sharp=True)) for one in regions]
    others = [(one, seen) for one, seen in others if seen.classes[AGENT] < PLAINLY_AGENT]
    tower: list[Sighting] = []
    level = [] if hollow else [load]
    while level := [one for one, _ in others if any(is_under(one.box, up.box) for up in level)]:
        tower += [seen for one, seen in others if one in level]
        others = [(one, seen) for one, seen in others if one not in level]
    edges = [one.box[:, 0] for one in regions if is_under(one.box, load.box)]
    if tower and np.min(edges) < centre[0] < np.max(edges):
        return tower
    sides, (lower, extent) = load.box[1] - load.box[0], FOOTPRINT[hollow]
    footprint = rounded_box(centre + sides * (0, lower), sides * extent, picture.shape)
    # A rough outline takes in some of the room, so its colour is that just under the load.
    seen = sight(window, classes, empty, _surface(footprint, window, empty), sharp=False)
    under = rounded_box(centre + sides * (0, lower + 0.15), sides / 2, picture.shape)
    return [replace(seen, pixels=sight(window, classes, empty, under, sharp=False).pixels)]


def is_under(support: Point, load: Point) -> bool:
    """Whether one box is where it would be if the other stood on it."""
    widths, heights = np.array([support[1] - support[0], load[1] - load[0]]).T
    shared = min(support[1, 0], load[1, 0]) - max(support[0, 0], load[0, 0])
    reaches = support[0, 1] - GAP * heights[1] < load[1, 1]
    rises = support[1, 1] - load[1, 1] > LEAST_RISE * heights.min()
    return bool(shared > SHARED_WIDTH * widths.min() and reaches and rises)


def still_things(window: Window, classes: Floats) -> Iterator[Sighting]:
    """Regions that look like things, and that are the same in two of three key frames."""
    keys = sorted({window.own[0], window.own[len(window.own) // 2], window.own[-1]})
    earlier: list[Sighting] = []
    for key in keys:
        picture = window.picture(key)
        likely = cv2.dilate(classes[key, ..., OBJECT], np.ones((3, 3), np.uint8))
        regions = outlined_regions(picture, cv2.resize(likely, picture.shape[1::-1]) > 0)
        seen = [sight(window, classes, key, one, sharp=True) for one in regions]
        seen = [one for one in seen if one.classes[OBJECT] > max(one.classes[AGENT], 0)]
        yield from (one for one in seen if any(map(one.coincides, earlier)))
        earlier += seen


def _surface(footprint: Patch, window: Window, key: int) -> Patch:
    """The load's footprint, with the patches around it that have the same features."""
    shape, directions = window.samples[0].image.shape, window.keys.directions[key]
    covered = coverage(footprint, window)
    likeness = directions @ unit(np.tensordot(covered**2, directions, 2))
    alike = cv2.resize(likeness, shape[1::-1]) > SAME_SURFACE
    alike[footprint.window] |= footprint.mask
    _, parts = cv2.connectedComponents(alike.view(np.uint8), connectivity=4)
    surface = Patch.cut_from(parts == parts[footprint.window][footprint.mask][0])
    return surface if surface.filled.area < WIDEST_SURFACE * alike.size else footprint

"""The outline of the thing at a change, from the network's box and two pictures of its place."""

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.objects.regions import outlined_regions
from leonard_vision.patch import Patch, Point, grown, window_around

ROOM = 1.45  # times the box, within which the outline may lie
CHANGE = 5.0  # colour steps by which a pixel of the thing differs from the empty place
LEAST_AGREEMENT = 0.35  # overlap of the outline's box and the network's, over their union
FURTHEST_EDGE = 2.2  # sizes of the box from its middle
WHOLE = 0.75  # of what GrabCut finds, that a region has if it is no mere label or face
ROUNDS = 2  # of GrabCut
LARGEST_CROP = 72  # pixels across; a larger one is shrunk for GrabCut


def outline_thing(full: Image, empty: Image, centre: Point, sides: Point) -> tuple[Patch, float]:
    """With how well it agrees with the box. If that is 0, it is the box with rounded corners."""
    boxed = rounded_box(centre, sides, full.shape)
    cut = _grab_cut(full, empty, centre, sides)
    rough = cut or boxed
    # An outline that edges enclose is exact, and may be of a shape that the network did not expect.
    near = window_around(centre, FURTHEST_EDGE * boxed.size, full.shape)
    changed = colour.distance(full[near], empty[near]) > CHANGE
    for region in outlined_regions(full[near], changed, changed.size):
        region = region.shifted(near[1].start, near[0].start)
        if region.area > WHOLE * rough.area and region.shared(rough) > rough.area / 3:
            return region, max(box_overlap(region.box, boxed.box), LEAST_AGREEMENT)
    agreement = box_overlap(cut.box, boxed.box) if cut else 0
    return (cut, agreement) if cut and agreement > LEAST_AGREEMENT else (boxed, 0.0)


def _grab_cut(full: Image, empty: Image, centre: Point, sides: Point) -> Patch | None:
    window = window_around(centre, sides * ROOM / 2 + 5, full.shape)
    crop, height, width = full[window], *full[window].shape[:2]
    y, x = np.mgrid[window]
    reach = np.maximum(abs(x + 0.5 - centre[0]) / sides[0], abs(y + 0.5 - centre[1]) / sides[1]) * 2
    changed = colour.distance(crop, empty[window]) > CHANGE
    labels = np.full(reach.shape, cv2.GC_PR_BGD, np.uint8)
    labels[(reach < 0.85) & changed] = cv2.GC_PR_FGD
    labels[(reach > ROOM) | ((reach > 0.85) & ~grown(changed, 1))] = cv2.GC_BGD
    if max(height, width) > LARGEST_CROP:
        size = [max(side * LARGEST_CROP // max(height, width), 1) for side in (width, height)]
        crop = np.asarray(cv2.resize(crop, size, interpolation=cv2.INTER_AREA))
        labels = np.asarray(cv2.resize(labels, size, interpolation=cv2.INTER_NEAREST_EXACT))
    if not 10 < np.count_nonzero(labels == cv2.GC_PR_FGD) < labels.size - 10:
        return None

    cv2.setRNGSeed(0)  # GrabCut starts from a random clustering
    weighted = cv2.multiply(crop, (0.5, 1, 1, 0))
    cv2.grabCut(weighted, labels, None, None, None, ROUNDS, cv2.GC_INIT_WITH_MASK)  # type: ignore[call-overload]
    mask = cv2.resize((labels == cv2.GC_PR_FGD).astype(np.float32), (width, height)) > 0.5
    count, parts = cv2.connectedComponents(grown(grown(mask, -1), 1).view(np.uint8))
    inside = np.bincount(parts[reach < 0.85], minlength=count)[1:]
    if not inside.any():
        return None
    # Fingers may split a thing in two.
    return Patch.cut_from(np.isin(parts, 1 + np.flatnonzero(inside > inside.max() / 4)), window)


def rounded_box(centre: Point, sides: Point, shape: tuple[int, ...]) -> Patch:
    """As much of it as is in the picture."""
    centre, sides = centre.clip(1, np.array(shape[1::-1]) - 1), sides.clip(4)
    window = window_around(centre, sides / 2, shape)
    y, x = np.mgrid[window]
    offsets = np.abs(np.dstack([x, y]) + 0.5 - centre) / (sides / 2)
    return Patch.cut_from((offsets**4).sum(axis=-1) <= 1, window)


def box_overlap(first: Point, second: Point) -> float:
    """Intersection over union, of boxes given by two corners."""
    shared = (np.minimum(first[1], second[1]) - np.maximum(first[0], second[0])).clip(0).prod()
    return float(shared / (np.diff(first, axis=0).prod() + np.diff(second, axis=0).prod() - shared))

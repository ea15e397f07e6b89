"""Look closely under a resting thing for a support too faint for the first search."""

from collections.abc import Iterator

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.objects import regions
from leonard_vision.objects.rests import rest_of
from leonard_vision.objects.scenery import may_hold
from leonard_vision.objects.sightings import Sighting
from leonard_vision.objects.things import Thing
from leonard_vision.patch import Patch, grown, window_around
from leonard_vision.video.background import Background
from leonard_vision.video.chunks import Chunk

PROBE_DEPTH = 0.35  # sizes below a thing at which its support is sampled
TOLERANCES = (5.0, 3.0, 1.5)  # colour steps within one face of it
AREAS = (0.5, 3.0)  # of the thing's
SOLIDITY = 0.9
OUTLINED_SHARE = 0.85  # of its surroundings that differ by more than that


def faint_supports(things: list[Thing], chunk: Chunk, background: Background) -> Iterator[Thing]:
    known = [rest.patch for thing in things for rest in thing.rests]
    for rest in (rest for thing in things if thing.moves() for rest in thing.rests):
        if not any(may_hold(other, rest.patch) for other in known) and (
            patch := _under(rest.patch, background.image)
        ):
            found = rest_of(Sighting(rest.sighting.step, patch, 1.0), chunk, background)
            found.first, found.last = 0, len(chunk) - 1
            known.append(patch)
            yield Thing.resting(found)


def _under(load: Patch, backdrop: Image) -> Patch | None:
    foot = np.array([load.centre[0], load.window[0].stop + PROBE_DEPTH * load.size])
    window = window_around(foot, 2 * load.size, backdrop.shape)
    probe = Patch(int(foot[0]), int(foot[1]), np.ones((1, 1), bool))
    if probe.margin(backdrop.shape) < 0:
        return None
    smooth = cv2.medianBlur(backdrop[window], 3)
    unlike = colour.distance(smooth, smooth[probe.within(window)])
    least, most = (share * load.area for share in AREAS)
    for tolerance in TOLERANCES:
        for piece in regions.pieces(grown(grown(unlike < tolerance, -1), 1), least, largest=most):
            patch, ring = (
                piece.shifted(window[1].start, window[0].start),
                piece.ring(1, 3, smooth.shape),
            )
            if (
                patch.shared(probe)
                and patch.solidity >= SOLIDITY
                and regions.compact(patch)
                and np.mean(unlike[ring.window][ring.mask] > 1.5 * tolerance) >= OUTLINED_SHARE
                and may_hold(patch, load)
            ):
                return patch
    return None

"""A second look, for things of the colours that the first one found."""

from collections.abc import Iterator

import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Map
from leonard_vision.objects import regions
from leonard_vision.objects.rests import Rest
from leonard_vision.objects.sightings import Sighting, looks, still_parts
from leonard_vision.patch import grown
from leonard_vision.video.background import Background, alike
from leonard_vision.video.chunks import Chunk

DENSER = 2  # looks for each of the first search
LIKENESS = 0.6  # of a pixel to a known thing
KIN_AREAS = (0.5, 1.5)  # of the smallest and the largest view of that thing
KIN_SOLIDITY = 0.8
EXPLAINED = 0.3  # share of a blob that a known rest covers


def find_similar(
    signatures: dict[Rest, Map], scenery: list[Rest], chunk: Chunk, background: Background
) -> Iterator[Sighting]:
    """Still blobs like a known thing in colour and size, where no known thing rests."""
    known = [*signatures, *scenery]
    families: list[list[Rest]] = []
    for rest in signatures:
        family = next((family for family in families if family[0].same_colour(rest)), None)
        if family:
            family.append(rest)
        else:
            families.append([rest])
    for step in looks(chunk, DENSER) if families else []:
        image = chunk.images[step]
        index, changed = colour.bins(image), ~alike(image, background.image)
        here = [rest.patch.filled for rest in known if rest.covers(step)]
        for family in families:
            areas = [rest.patch.area for rest in family]
            blobs = grown(grown((signatures[family[0]].take(index) > LIKENESS) & changed, -1), 1)
            for blob in regions.pieces(blobs, KIN_AREAS[0] * min(areas)):
                if (
                    blob.area <= KIN_AREAS[1] * max(areas)
                    and sum(blob.shared(patch) for patch in here) < EXPLAINED * blob.area
                    and blob.solidity >= KIN_SOLIDITY
                    and still_parts(chunk, step, blob.window)[blob.mask].mean() > 0.6
                ):
                    yield Sighting(step, blob, np.inf, familiar=True)

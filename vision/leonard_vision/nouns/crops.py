"""The clearest pictures of each tracked thing."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from leonard_vision.colour import Image
from leonard_vision.tracks import Track, Tracks
from leonard_vision.video.decoding import Movie

VIEWS = 2  # of each thing, from different parts of its time in view
MARGIN = 1.5  # the side of a crop, over the longer side of its thing
SMALLEST = 48  # pixels along the side of a crop


def crops(things: Sequence[Track], tracks: Tracks, movie: Movie) -> Iterator[tuple[str, Image]]:
    """Each with the name of its thing, in one pass over the movie."""
    boxes = {track.name: _boxes(track) for track in tracks.objects}
    scale = np.tile([movie.width / tracks.width, movie.height / tracks.height], 2)
    wanted = defaultdict(list)
    for thing in things:
        others = [box for name, box in boxes.items() if name != thing.name]
        for frame in _clearest(thing, boxes[thing.name], others):
            wanted[frame].append((thing.name, boxes[thing.name][frame] * scale))
    for number, decoded in zip(range(max(wanted, default=-1) + 1), movie.decode(), strict=False):
        if number in wanted:
            picture = decoded.image((movie.width, movie.height))
            yield from ((name, _square(picture, box)) for name, box in wanted[number])


def _boxes(track: Track) -> NDArray[np.float64]:
    """Left, top, right and bottom in each frame; NaN where it has no outline."""
    absent = np.full(4, np.nan)
    rows = [absent if one is None else [*one.min(0), *one.max(0)] for one in track.polygons]
    return np.reshape(rows, (-1, 4))


def _clearest(
    thing: Track, own: NDArray[np.float64], others: Sequence[NDArray[np.float64]]
) -> Iterator[int]:
    """Frames in which it is at rest and least covered. Outlines are best where it was seen."""
    doubt = np.nan_to_num(np.broadcast_to(thing.evidence.get("carried", 0), len(own)))
    areas = np.maximum(np.prod(own[:, 2:] - own[:, :2], axis=1), 1)
    for other in others:
        shared = np.minimum(own[:, 2:], other[:, 2:]) - np.maximum(own[:, :2], other[:, :2])
        doubt = doubt + np.nan_to_num(np.prod(shared.clip(0), axis=1) / areas)
    for first, stop in thing.hidden:
        doubt = doubt + 2 * (np.arange(len(own)) >= first) * (np.arange(len(own)) < stop)
    for part in np.array_split(np.flatnonzero(~np.isnan(own[:, 0])), VIEWS):
        if len(part):
            best = part[doubt[part] <= doubt[part].min() + 0.05]
            yield int(best[len(best) // 2])


def _square(picture: Image, box: NDArray[np.float64]) -> Image:
    """Around the box, and moved into the picture if it would reach over the edge."""
    size = np.array(picture.shape[1::-1])
    sides = np.minimum(max(MARGIN * (box[2:] - box[:2]).max(), SMALLEST), size).astype(int)
    left, top = np.clip((box[:2] + box[2:] - sides) / 2, 0, size - sides).astype(int)
    return picture[top : top + sides[1], left : left + sides[0]]

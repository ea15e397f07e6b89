"""Follow a seed through the key frames, both ways in time, along its likeliest path."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from leonard_vision import colour
from leonard_vision.features.heads import Floats
from leonard_vision.features.patch_maps import PatchMaps, blurred, resized, stacked
from leonard_vision.objects.seeds import Seed

Cells = NDArray[np.intp]
"""A row and a column of the fine grid for each key; -1 where the thing is out of sight."""

RIDGE = 0.5  # of the mean variance, so that the rarest directions do not decide a likeness
# What a path pays, in log odds. Cross-validation finds little change from half to twice each.
MOVE_COST, CELL_COST, ABSENT_COST, VANISH_COST = 1.0, 0.1, 5.0, 5.0


class Matcher:
    """Compares seeds with each place of a fine grid, of four cells to a patch."""

    def __init__(self, maps: PatchMaps, seed_odds: Floats) -> None:
        self.maps = maps
        self.seed_odds = seed_odds
        self.grid = 2 * maps.grid[0], 2 * maps.grid[1]
        self.cell = np.divide(maps.shape, self.grid)[::-1]
        """Its width and height in working pixels."""
        rows = maps.descriptors[:: 1 + len(maps) // 16].reshape(-1, maps.descriptors.shape[-1])
        self._mean = rows.mean(axis=0)
        spread = np.cov(rows.T, dtype=np.float32)
        ridge = RIDGE * spread.trace() / len(spread) * np.eye(len(spread), dtype=np.float32)
        self._whitening = np.linalg.inv(spread + ridge)
        self._bins = colour.bins(maps.images[:, ::2, ::2])
        self._colours = colour.histogram(self._bins) / self._bins.size

    @cached_property
    def _context(self) -> list[Floats]:
        maps = self.maps
        odds = [maps.odds[head] for head in ("object", "agent", "grip")]
        grip = odds[2] - odds[2].max(axis=(1, 2), keepdims=True)
        history = maps.usualness, *maps.stillness, self.seed_odds, self.seed_odds.max(axis=0)[None]
        return [self._fine(one) for one in (*odds, grip, *history)]

    def centre_of(self, cells: Cells) -> NDArray[np.float64]:
        return np.asarray((cells[..., ::-1] + 0.5) * self.cell - 0.5)

    def cell_at(self, points: NDArray[np.float64]) -> Cells:
        cells = ((points + 0.5) / self.cell)[..., ::-1].astype(np.intp)
        return np.asarray(np.clip(cells, 0, np.subtract(self.grid, 1)))

    def measure(self, seed: Seed) -> Floats:
        """For each key and cell, what bears on whether the thing is centred there."""
        maps, home = self.maps, tuple(self.cell_at(seed.patch.centre))
        box = [int(side) | 1 for side in np.maximum(0.7 * seed.patch.size / self.cell, 1)]
        weights = maps.coverage(seed.patch) ** 2
        look = np.tensordot(weights / weights.sum(), maps.descriptors[seed.key], 2)
        rare = self._whitening @ (look - self._mean)
        painted = self._painted(seed)
        likenesses = [
            blurred(self._fine(maps.descriptors @ look), *box),
            blurred(self._fine(maps.descriptors @ rare - self._mean @ rare), *box),
            blurred(painted, *box),
        ]
        at_home = [max(float(one[seed.key][home]), 1e-3) for one in likenesses]
        likenesses = [one / own for one, own in zip(likenesses, at_home, strict=True)]
        recoloured = colour.distance(maps.colours, maps.colours[seed.key])
        rows, columns = np.indices(self.grid)
        away = np.hypot(rows - home[0], columns - home[1]) * self.cell.mean() / seed.patch.size
        measures = [
            *likenesses,
            *(one - one.max(axis=(1, 2), keepdims=True) for one in likenesses),
            *(one[seed.key] for one in likenesses),
            *(one - blurred(one, 2 * box[0] + 3, 2 * box[1] + 3) for one in likenesses[1:]),
            likenesses[1].max(axis=(1, 2), keepdims=True),
            likenesses[1][:, home[0], home[1], None, None],
            self._fine(maps.sameness[seed.key]),
            np.log1p(blurred(recoloured, *box)),
            np.exp(-2 * away**2),
            *self._context,
            np.log(seed.patch.size),
            at_home[2],
            self._context[1][:, home[0], home[1], None, None],
            seed.odds,
        ]
        return stacked(measures)

    def _painted(self, seed: Seed) -> Floats:
        """The share of each cell that has the thing's colours, rather than the room's."""
        pixels = seed.patch.core.pixels(self.maps.images[seed.key])
        own = colour.histogram(colour.bins(pixels), 0.9, 0.9) / len(pixels)
        return resized((own / (own + 4 * self._colours + 1e-5)).take(self._bins), *self.grid)

    def _fine(self, maps: Floats) -> Floats:
        return resized(maps, *self.grid)


def best_path(odds: Floats, key: int, home: Cells) -> Cells:
    """The path of the greatest total odds that is at `home` at `key`."""
    earlier, later = (_onwards(side, home) for side in (odds[key::-1], odds[key:]))
    return np.concatenate([earlier[:0:-1], later])


def _onwards(odds: Floats, home: Cells) -> Cells:
    """By dynamic programming. A thing may also be out of sight, and come back anywhere."""
    totals, absent = np.full(odds.shape, -1e4, np.float32), np.full(len(odds), -1e4)
    totals[0][tuple(home)] = 0
    for key in range(1, len(odds)):
        last = totals[key - 1]
        come = np.maximum(_spread(last, CELL_COST) - MOVE_COST, absent[key - 1] - VANISH_COST)
        totals[key] = odds[key] + np.maximum(last, come)
        absent[key] = max(absent[key - 1], last.max() - VANISH_COST) - ABSENT_COST

    rows, columns = np.indices(odds.shape[1:])
    path = np.full((len(odds), 2), -1, np.intp)
    onward, from_absent = np.zeros(odds.shape[1:]), 0.0
    for key in reversed(range(len(odds))):
        options = totals[key] - onward
        if options.max() < absent[key] - from_absent:
            onward, from_absent = np.full(odds.shape[1:], VANISH_COST), 0.0
            continue
        path[key] = np.unravel_index(options.argmax(), options.shape)
        way = np.abs(rows - path[key, 0]) + np.abs(columns - path[key, 1])
        onward, from_absent = CELL_COST * way + MOVE_COST * (way > 0), VANISH_COST
    return path


def _spread(totals: Floats, cost: float) -> Floats:
    """The best total from which each cell can be reached, at so much a cell."""
    for _ in range(2):
        slope = cost * np.arange(totals.shape[1], dtype=np.float32)
        from_left = np.maximum.accumulate(totals + slope, axis=1) - slope
        from_right = np.maximum.accumulate((totals - slope)[:, ::-1], axis=1)[:, ::-1] + slope
        totals = np.maximum(from_left, from_right).T
    return totals

"""What kind of thing an outline holds, for the few kinds that a head can tell."""

import numpy as np

from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.patch import Patch


def look_of(maps: PatchMaps, patch: Patch, key: int) -> Floats:
    """The mean descriptor of a region, less what an agent covers."""
    weights = maps.coverage(patch) ** 2 * (1.01 - sigmoid(maps.odds["agent"][key])) + 1e-9
    look = np.tensordot(weights, maps.descriptors[key], 2)
    return np.asarray(look / np.linalg.norm(look), np.float32)


def likeliest_noun(look: Floats, heads: Heads) -> tuple[str, float] | None:
    """With its log odds, if those are above zero."""
    prefix, suffix = "noun:", ".hidden"
    names = [name.removesuffix(suffix) for name in heads.arrays if name.endswith(suffix)]
    odds = {name: float(heads(name, look)) for name in names if name.startswith(prefix)}
    best = max(odds, key=odds.__getitem__, default=None)
    return (best, odds[best]) if best and odds[best] > 0 else None

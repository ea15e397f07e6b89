"""What the network is told of each patch in each key frame.

Most channels say how a patch compares with others, not what it shows, since comparisons carry
over to new rooms. Each is measured towards the past and, in the same way, towards the future. So
a film run backwards only swaps the two groups, and a landing teaches the network about lifts.
"""

from dataclasses import dataclass

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.changes.grouping import SHAPE, measure_groups
from leonard_vision.features.key_frames import Floats, KeyFrames, dot, unit
from leonard_vision.features.patch_classes import AGENT, CLASSES, CONTAINER, OBJECT, SUPPORT
from leonard_vision.perceptron import sigmoid
from leonard_vision.video.sampling import FLOW_CELLS

COMPONENTS = 24  # leading features that are passed on as they are
LAGS = (1, 2, 4, 8, 16)  # key frames
COLOUR_LAGS = (1, 4)
HORIZONS = (3, 8)  # key frames over which flow is followed
RENEWAL = 0.6  # of what is remembered of a place, at each clear view of it
SEARCH = 5  # patches, each way, within which a thing is looked for
SHARPNESS = 25  # log odds of a match, for a unit of likeness
UNCHANGED = 0.93  # likeness above which a place still shows what it did

SHARED = COMPONENTS + len(CLASSES) + 7 + SHAPE + 6
"""Channels that are the same both ways in time. Those of the past and the future follow."""
GROUP_SPEED = SHARED - 2
ONE_WAY = 43
SIDEWAYS = 6
"""The last channels of each way point to the right, as does the last shared one."""

Channels = NDArray[np.float16]


@dataclass(frozen=True)
class _Way:
    channels: list[Floats]
    directions: Floats
    """Of what lay at each place when it was last seen still and clear of the agent."""
    colours: Floats


def measure_channels(keys: KeyFrames, mobile: Floats, classes: Floats) -> Channels:
    """By key frame, row, column and channel."""
    agent = sigmoid(classes[..., AGENT])
    odds = classes.clip(-8, 8) / 4
    flow, patch_flow = keys.flow.astype(np.float32), keys.patch_flow.copy()
    flow[0] = patch_flow[0] = 0
    speed = np.arcsinh(patch_flow[..., 2:] + np.roll(patch_flow[..., 2:], -1, axis=0))
    groups = measure_groups(
        keys.directions, np.concatenate([odds[..., :CONTAINER], speed], axis=-1)
    )
    shape, right, means = np.split(groups, [SHAPE, SHAPE + 1], axis=-1)
    kinds = odds[..., [OBJECT, SUPPORT, CONTAINER]]
    known = np.concatenate([kinds, mobile[..., None], shape, right], axis=-1)
    past = _look_back(keys.directions, keys.colours, known, agent, flow, patch_flow)
    future = _look_back(
        keys.directions[::-1],
        keys.colours[::-1],
        known[::-1],
        agent[::-1],
        -np.roll(flow, -1, axis=0)[::-1],
        np.roll(patch_flow, -1, axis=0)[::-1] * np.array([-1, -1, 1], np.float32),
    )
    usual = unit(np.einsum("tyxd,tyx->yxd", keys.directions, 1.01 - agent))
    steps = np.gradient(keys.seconds) if len(keys) > 1 else np.full(1, 0.2)
    channels = [
        mobile * 2,
        dot(past.directions, future.directions[::-1]) * 2 - 1,
        *_colour_change(past.colours, future.colours[::-1]),
        dot(keys.directions, usual) * 2 - 1,
        np.log(steps.clip(0.05, 0.5) / 0.2)[:, None, None] + np.zeros_like(agent),
        np.log1p(keys.colours[..., 0::3].std(axis=-1)) / 2,
        *np.moveaxis(np.concatenate([shape, means, right], axis=-1), -1, 0),
        np.full_like(agent, 0.5),  # which way time runs, since not all is the same backwards
        *past.channels,
        np.full_like(agent, -0.5),
        *(channel[::-1] for channel in future.channels),
    ]
    parts = (
        keys.directions[..., :COMPONENTS] * 6,
        odds,
        np.moveaxis(np.array(channels, np.float16), 0, -1),
    )
    return np.concatenate(parts, axis=-1, dtype=np.float16)


def _look_back(
    directions: Floats,
    colours: Floats,
    known: Floats,
    agent: Floats,
    flow: Floats,
    patch_flow: Floats,
) -> _Way:
    motion = np.arcsinh(2 * patch_flow)
    clear = ((1 - agent) ** 2 * np.exp(-2 * motion[..., 2])).clip(1e-3, 1)
    lay, lay_colours, lay_known = (_remember(one, clear) for one in (directions, colours, known))
    lay = unit(lay)
    likeness = dot(lay, directions)
    channels = [likeness * 2 - 1, *_colour_change(lay_colours, colours)]
    *lay_channels, lay_right = np.moveaxis(lay_known, -1, 0)
    channels += lay_channels
    for lag in LAGS:
        earlier = (np.arange(len(agent)) - lag).clip(0)
        channels.append(dot(directions, directions[earlier]) * 2 - 1)
        if lag in COLOUR_LAGS:
            channels.append(_colour_change(colours, colours[earlier])[0])
    as_at_first = dot(directions, directions[0])
    channels += [as_at_first * 2 - 1, _colour_change(colours, colours[0])[0]]
    best, right, down, in_agent = _whereabouts(lay, directions, likeness, agent, SEARCH)
    # What is in the fingers was at rest somewhere else in the first key frame, and is gone there.
    first = np.broadcast_to(directions[0], directions.shape)
    vacated = (1 - agent[0]) * (1 - as_at_first)
    match, *home, gone = _whereabouts(directions, first, as_at_first, vacated, np.inf)
    channels += [match * 2 - 1, gone * 2, gone * match * 3, np.log1p(np.hypot(*home)) / 2]
    channels += [np.arcsinh(home[1]) / 2]
    ways = [np.arcsinh(way) for way in _origins(flow)]
    channels += [best * 2 - 1, in_agent, motion[..., 2], down / 2, motion[..., 1]]
    channels += [way[..., 1] for way in ways]
    channels += [
        lay_right,
        np.arcsinh(home[0]) / 2,
        right / 2,
        motion[..., 0],
        *(way[..., 0] for way in ways),
    ]
    return _Way(channels, lay, lay_colours)


def _remember(values: Floats, clear: Floats) -> Floats:
    """Before each key frame, a running mean of the clear views of each place."""
    mean = np.einsum("tyxd,tyx->yxd", values, clear) / clear.sum(axis=0)[..., None]
    memory = mean + (values[0] - mean) * clear[0, ..., None]
    remembered = np.empty(values.shape, np.float32)
    for key, (value, weight) in enumerate(zip(values, clear * RENEWAL, strict=True)):
        remembered[key] = memory
        memory += (value - memory) * weight[..., None]
    return remembered


def _colour_change(first: Floats, second: Floats) -> tuple[Floats, Floats]:
    """The mean over a patch, and a mean that a small thing in one corner dominates."""
    change = np.abs(first - second)
    depth = change.shape[-1]
    mean, squares = np.einsum("...d->...", change) / depth, dot(change, change) / depth
    return np.log1p(mean / 2), np.log1p(squares / (mean + 0.5) / 3)


def _whereabouts(
    wanted: Floats, among: Floats, likeness: Floats, values: Floats, reach: float
) -> Floats:
    """For each patch that is wanted, its best match: their likeness, its offset and its value."""
    keys, rows, columns = likeness.shape
    y, x = np.indices((rows, columns), np.float32).reshape(2, -1)
    far = ((np.abs(x - x[:, None]) > reach) | (np.abs(y - y[:, None]) > reach)) * np.float32(2)
    zero = np.zeros_like(likeness)
    found = np.stack([likeness, zero, zero, values]).reshape(4, keys, -1)
    for key in range(keys):
        changed = np.flatnonzero(likeness[key] < UNCHANGED)
        matches = wanted[key].reshape(len(x), -1)[changed] @ among[key].reshape(len(x), -1).T
        matches -= far[changed]
        best = matches.max(axis=1)
        weights = np.exp((SHARPNESS * (matches - best[:, None])).clip(-20))
        sums = weights @ np.column_stack([x, y, values[key].ravel(), np.ones_like(x)])
        to_x, to_y, value = sums[:, :3].T / sums[:, 3]
        found[:, key, changed] = best, to_x - x[changed], to_y - y[changed], value
    return found.reshape(4, keys, rows, columns)


def _origins(flow: Floats) -> list[Floats]:
    """For each horizon, how far what is now at each place has come, in patches."""
    height, width = flow.shape[1:3]
    cells = np.dstack(np.meshgrid(np.arange(width), np.arange(height))).astype(np.float32)
    sources = cells - flow * FLOW_CELLS
    way, ways = flow, []
    for steps in range(2, max(HORIZONS) + 1):
        further = flow.copy()
        for key in range(1, len(flow)):
            further[key] += cv2.remap(way[key - 1], sources[key], None, cv2.INTER_LINEAR)
        way = further
        if steps in HORIZONS:
            size = width // FLOW_CELLS, height // FLOW_CELLS
            ways.append(np.stack([cv2.resize(w, size, interpolation=cv2.INTER_AREA) for w in way]))
    return ways

"""Channels, maps and networks for a film that is mirrored or run backwards."""

from copy import deepcopy

import numpy as np
import torch

from leonard_vision.changes import maps
from leonard_vision.changes.channels import ONE_WAY, SHARED, SIDEWAYS
from training.examples import Array
from training.network import CHANNELS, Block, Network

_PAST, _FUTURE = np.arange(SHARED, CHANNELS).reshape(2, ONE_WAY)
_CHANNELS_BACKWARDS = np.concatenate([np.arange(SHARED), _FUTURE, _PAST])
_RIGHTWARD = [SHARED - 1, *_PAST[-SIDEWAYS:], *_FUTURE[-SIDEWAYS:]]
_MAPS_BACKWARDS = np.array([maps.ARRIVES, maps.LEAVES, *range(maps.PUSHED, maps.OUTPUTS)])


def reversed_in_time(channels: Array) -> Array:
    shared, past, future = np.split(channels[::-1], [SHARED, SHARED + ONE_WAY], axis=-1)
    return np.concatenate([shared, future, past], axis=-1)


def mirrored(channels: Array) -> Array:
    flipped = channels[:, :, ::-1].copy()
    flipped[..., _RIGHTWARD] *= -1
    return flipped


def reversed_maps(outputs: Array) -> Array:
    return outputs[::-1, ..., _MAPS_BACKWARDS]


def mirrored_maps(outputs: Array) -> Array:
    flipped = outputs[:, :, ::-1].copy()
    flipped[..., maps.OFFSET.start] *= -1
    return flipped


@torch.no_grad()
def turned(network: Network, mirror: bool, backwards: bool) -> Network:
    """A network that says of a film what this one would, if it saw the film turned so."""
    copy = deepcopy(network)
    blocks = [one for one in copy if isinstance(one, Block)]
    first, *_, last = (one for one in copy if isinstance(one, torch.nn.Linear))
    if mirror:
        first.weight[:, _RIGHTWARD] *= -1
        for block in blocks:
            block.space.flip(axis=1)
        for weights in (last.weight, last.bias):
            weights[maps.OFFSET.start] *= -1
    if backwards:
        first.weight[:] = first.weight[:, _CHANNELS_BACKWARDS]
        for block in blocks:
            block.time.flip(axis=0)
        for weights in (last.weight, last.bias):
            weights[:] = weights[_MAPS_BACKWARDS]
    return copy

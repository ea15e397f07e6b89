"""What each key frame shows of a proposed thing and around it: whether it looks held in the air.

Most heads see a look less its mean over the track. That takes away which thing, hand and room
these are, and leaves how they change.
"""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from leonard_vision.features.heads import Floats, Heads, sigmoid
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.objects.seeds import SAME_THING
from leonard_vision.tracking.proposals import Proposal, bridged

Looks = NDArray[np.float16]
"""A descriptor for each key and part."""


class Part(IntEnum):
    CORE = 0
    THING = 1
    """What is like the seed, even if the path is a little off."""
    RIM = 2
    FOOT = 3
    FLOOR = 4
    """What is near, and neither thing nor agent."""
    FINGERS = 5
    HAND = 6
    ARM = 7
    ANY_GRIP = 8
    EMPTY_RIM = 9
    """The rim's place while no agent is in it."""


@dataclass(frozen=True)
class Reading:
    """What one head is shown."""

    parts: tuple[Part, ...]
    relative: bool = True

    def rows(self, looks: Looks) -> Floats:
        rows = looks[:, self.parts].reshape(len(looks), -1).astype(np.float32)
        return np.asarray(rows - self.relative * rows.mean(axis=0), np.float32)


READINGS = {
    "held": Reading((Part.CORE, Part.THING, Part.RIM, Part.FINGERS), relative=False),
    "held by all": Reading(tuple(Part)),
    "held by thing": Reading((Part.CORE, Part.THING)),
    "held by agent": Reading((Part.FINGERS, Part.HAND, Part.ARM, Part.ANY_GRIP)),
    "held by place": Reading((Part.RIM, Part.FOOT, Part.FLOOR, Part.EMPTY_RIM)),
    "changing": Reading(tuple(Part)),
}
"""The last says that a lift or a landing is near, and the others that the thing is in the air."""


def read_looks(looks: Looks, heads: Heads) -> list[Floats]:
    """Log odds at each key. First is the mean of the first two heads, which beats both."""
    odds = [heads(head, reading.rows(looks)) for head, reading in READINGS.items()]
    return [(odds[0] + odds[1]) / 2, *odds]


def measure_looks(proposal: Proposal, maps: PatchMaps) -> Looks:
    size, keys = proposal.patch.size, len(maps)
    offsets = maps.patch_centres - bridged(proposal.centres)[maps.steps, None, None]
    right, down = offsets.reshape(keys, -1, 2).astype(np.float32).transpose(2, 0, 1)
    descriptors = maps.descriptors.reshape(keys, right.shape[1], -1)
    agent_odds, grip_odds = (maps.odds[head].reshape(keys, -1) for head in ("agent", "grip"))
    agent, grip = sigmoid(agent_odds), sigmoid(np.minimum(agent_odds, grip_odds + 2))

    def within(reach: float) -> Floats:
        """A bell round the thing. The reach is in working pixels."""
        return np.asarray(np.exp(-(right**2 + down**2) / reach**2), np.float32)

    core, close = within(0.35 * size + 5), within(size + 10)
    rim = close - 0.99 * within(0.5 * size + 5)
    foot = np.exp(
        -((right / (0.5 * size + 7)) ** 2) - ((down - 0.7 * size - 5) / (0.3 * size + 7)) ** 2
    )
    seed = core[proposal.seed.key] @ descriptors[proposal.seed.key]
    alike = sigmoid(10 * (descriptors @ seed / (np.linalg.norm(seed) + 1e-9) - SAME_THING))
    # With each part's weights goes the total below which it fades, as when no hand is near.
    weights = {
        Part.CORE: (core, 1e-6),
        Part.THING: (alike * close, 0.3),
        Part.RIM: (rim, 1e-6),
        Part.FOOT: (foot, 1e-6),
        Part.FLOOR: ((1 - agent) * (1 - alike) * within(size + 15), 0.3),
        Part.FINGERS: (grip * close, 0.3),
        Part.HAND: (grip * within(size + 35), 0.5),
        Part.ARM: (agent * within(size + 80), 1.0),
        Part.ANY_GRIP: (grip**2, 0.5),
    }
    shares = [one / (one.sum(axis=1, keepdims=True) + least) for one, least in weights.values()]
    seen = np.stack(shares, axis=1, dtype=np.float32) @ descriptors
    empty = shares[Part.RIM] @ maps.without_agent.reshape(descriptors.shape[1:])
    return np.concatenate([seen, empty[:, None]], axis=1, dtype=np.float16)

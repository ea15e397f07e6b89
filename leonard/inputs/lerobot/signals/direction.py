"""Which end of a gripper's range is open. Robots differ, and names are often silent or wrong."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from leonard.inputs.lerobot.signals.closures import (
    LEAST_SWING,
    SETTLING_SECONDS,
    STEADY,
    Recording,
    crossings,
    turning_points,
)

# The votes of each sign. Only their order and rough proportions matter.
BLOCKED = 5.0  # a gripper that holds something rests wider than it is told to be
NAMED = 2.5
RESTS_OPEN = 1.0  # most robots begin an episode open
MORE_IS_WIDER = 0.5  # most readings that are no switch are widths
STOPS_SHORT = (
    2.0  # one that begins shut opens, and then does not get back, as a thing is in the way
)
OPENS_UNDER_WAY = 1.5  # one that begins shut opens as the arm reaches, and closes when it is still
SQUEEZED_HOME = 2.5  # an operator squeezes to the stop, and opens to any width

UNEVEN = 0.05  # of the range: by which the turns of a command spread more at one end
LEAST_BLOCKED_SECONDS = 0.3  # in the mean episode
NEAR_AN_END = 0.05  # of the range; there a gripper may be against its own stop
SHORT = 0.08  # of the range


def opens_upwards(recordings: Sequence[Recording], named: int) -> bool:
    """`named` is 1 if the names say so, -1 if they say the opposite, and otherwise 0."""
    openings = [one.opening if one.state is None else one.state for one in recordings]
    between = np.mean(np.abs(np.concatenate(openings) - 0.5) < 0.5 - NEAR_AN_END)
    votes = NAMED * named + BLOCKED * _blocks(recordings) + MORE_IS_WIDER * bool(between)
    votes += SQUEEZED_HOME * _uneven_end(recordings)
    starts = []
    for recording, opening in zip(recordings, openings, strict=True):
        if len(turns := turning_points(opening)) < 2:
            continue
        begins_open = RESTS_OPEN
        if len(turns) > 3:
            away = abs(opening[turns[1]] - opening[turns[0]])
            begins_open -= STOPS_SHORT * (abs(opening[turns[1]] - opening[turns[2]]) < away - SHORT)
            first, second, *_ = recording.speeds()[list(crossings(opening))]
            begins_open -= OPENS_UNDER_WAY * (bool(between) and first > 2 * second)
        starts.append(begins_open * np.sign(opening[turns[0]] - opening[turns[1]]))
    return bool(votes + (np.mean(starts) if starts else 0) > 0)


def _uneven_end(recordings: Sequence[Recording]) -> int:
    """1 if the command turns at many levels when high and at one when low, -1 for the reverse."""
    peaks: list[float] = []
    valleys: list[float] = []
    for command in (one.command for one in recordings if one.command is not None):
        levels = command[turning_points(command)].tolist()
        for before, level in pairwise(levels[:-1]):
            (peaks if level > before else valleys).append(level)
    if min(len(peaks), len(valleys)) < 3:
        return 0
    high, low = (np.subtract(*np.percentile(turns, (75, 25))) for turns in (peaks, valleys))
    return int(np.sign(high - low)) if abs(high - low) > UNEVEN > min(high, low) else 0


def _blocks(recordings: Sequence[Recording]) -> float:
    """From -1 to 1: on which side of its command the gripper rests, if it ever rests apart."""
    gaps = []
    for one in recordings:
        if one.state is None or one.command is None or not one.gripper.same_scale:
            return 0
        lag, both = one.frames_in(2 * SETTLING_SECONDS), np.stack((one.state, one.command))
        steady = (np.abs(both[:, lag:] - both[:, :-lag]) <= STEADY).all(axis=0)
        state, gap = one.state[lag:], (one.state - one.command)[lag:]
        # At one end it may be blocked all the same, if it never shuts empty.
        free = (np.abs(state - 0.5) < 0.5 - NEAR_AN_END) | (np.abs(gap) > 2 * LEAST_SWING)
        gaps.append(gap[steady & free & (np.abs(gap) >= LEAST_SWING)])
    signs = np.sign(np.concatenate(gaps))
    enough = len(signs) >= LEAST_BLOCKED_SECONDS * recordings[0].fps * len(recordings)
    return float(signs.mean()) if enough else 0

"""When a robot's gripper is too wide open to hold anything.

Robots differ in the name, scale and direction of the reading, and a closed gripper may be empty.
So the reading only ever rules a grasp out, and is not used if anything about it is in doubt.
"""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.episode import Episode, Gripper
from leonard.inputs.lerobot.tables import numbers, read_table

Readings = NDArray[np.float64]

SAMPLED_ROWS = 100_000  # an hour of frames; enough to have seen the gripper at both ends
LEAST_TRAVEL = 0.2  # of the largest reading; a gripper that moves less may never have opened
OUTLIERS = 0.5  # percent of readings at each end that may be glitches
# The rest are shares of the gripper's travel.
WIDE_OPEN = 0.03  # from the widest reading; closing on anything takes it further than this
STEADY = 0.05  # how far a gripper at rest may move in SETTLING_SECONDS
OBEYED = 0.05  # how near to its command a gripper comes if nothing is in the way
BLOCKED = 0.1  # how far short of its command a gripper that holds something stops
SETTLING_SECONDS = 0.3
LEAST_SECONDS = 1.0  # of being blocked, and of being obeyed, to tell the direction by
AGREEMENT = 0.95  # the share of blocked frames that must point one way

_NOT_AN_OPENING = re.compile(
    r"vel|speed|effort|force|torque|current|load|pose|quat|rot|euler|matrix|touch|tactile|command"
    r"|target|action|(?<![a-z])[xyz](?![a-z])"
)


class _Channel(NamedTuple):
    column: str
    place: int
    name: str


def find_gripper(features: Field, tables: Sequence[Path], fps: float) -> Gripper | None:
    """None unless there is one gripper, it moves, and it is clear which end is open."""
    states, commands = (list(_channels(features, kind)) for kind in ("observation", "action"))
    if len(states) != 1:
        return None
    state, *command = _sample(tables, states + commands * (len(commands) == 1))
    if not np.isfinite(state).any():
        return None
    low, high = np.nanpercentile(state, (OUTLIERS, 100 - OUTLIERS))
    travel = float(high - low)
    if not travel > LEAST_TRAVEL * max(abs(low), abs(high)):
        return None
    directions = {_named_direction(states[0].name)}
    if command:
        scaled = ((readings - low) / travel for readings in (state, *command))
        directions.add(_direction_of_blocks(next(scaled), next(scaled), fps))
    directions.discard(0)
    if len(directions) != 1:
        return None
    widest = high if directions == {1} else low
    return Gripper(states[0].column, states[0].place, float(widest), WIDE_OPEN * travel)


def openness(episode: Episode) -> Readings | None:
    """For each frame, 1 if the gripper is wide open and NaN if that is not known."""
    gripper = episode.gripper
    if gripper is None:
        return None
    try:
        table = read_table(episode.root / episode.table, gripper.column.__eq__, episode.rows)
    except InputError as failure:
        warn(
            f"the gripper's readings are not used: {episode.shown(episode.table)}: {failure.cause}"
        )
        return None
    readings = numbers(table, gripper.column, gripper.channel)
    if readings is None:
        return None
    return np.where(abs(readings - gripper.widest) <= gripper.margin, 1.0, np.nan)


def _channels(features: Field, kind: str) -> Iterator[_Channel]:
    for column in features.mapping():
        feature = features[column].mapping()
        if not column.startswith(kind) or not str(feature.get("dtype")).startswith("float"):
            continue
        names = feature.get("names")
        if isinstance(names, dict) and len(names) == 1:  # as in {"motors": [...]}
            (names,) = names.values()
        if feature.get("shape") in ([], [1]):
            names = [f"{column.removeprefix(kind)} {names or ''}"]
        for place, name in enumerate(names if isinstance(names, list) else ()):
            words = f"{column.removeprefix(kind)} {name}".lower()
            if "gripper" in str(name).lower() and not _NOT_AN_OPENING.search(words):
                yield _Channel(column, place, words)


def _sample(tables: Sequence[Path], channels: Sequence[_Channel]) -> list[Readings]:
    columns = {channel.column for channel in channels}
    parts, rows = [np.empty((len(channels), 0))], 0
    for path in tables:
        if rows >= SAMPLED_ROWS:
            break
        with suppress(InputError):  # the episodes in a bad table say so themselves
            table = read_table(path, columns.__contains__).slice(0, SAMPLED_ROWS)
            found = [numbers(table, channel.column, channel.place) for channel in channels]
            unknown = np.full(table.num_rows, np.nan)
            parts.append(np.stack([unknown if one is None else one for one in found]))
            rows += table.num_rows
    sample = np.hstack(parts)
    return list(np.where(np.isfinite(sample), sample, np.nan))


def _named_direction(name: str) -> int:
    """1 if more is wider, -1 if less is, and 0 if the name does not say."""
    return bool(re.search("open|width|aperture", name)) - ("clos" in name)


def _direction_of_blocks(state: Readings, command: Readings, fps: float) -> int:
    """A gripper that holds something rests wider than it is told to be.

    Both readings are scaled so that the state goes from 0 to 1. At either end the gripper may be
    against its own stop instead, so only a block between them counts.
    """
    lag = max(1, round(SETTLING_SECONDS * fps))
    both = np.stack((state, command))
    steady = (abs(both[:, lag:] - both[:, :-lag]) <= STEADY).all(axis=0)
    state, gap = state[lag:][steady], (state - command)[lag:][steady]
    blocked = gap[(abs(gap) >= BLOCKED) & (state > BLOCKED) & (state < 1 - BLOCKED)]
    if len(blocked) < LEAST_SECONDS * fps:
        return 0
    direction = 1 if np.median(blocked) > 0 else -1
    # Obedience at the open end shows that the command is on the same scale as the state.
    obeyed = (abs(gap) <= OBEYED) & (abs(state - (direction > 0)) <= OBEYED)
    agreed = np.mean(np.sign(blocked) == direction) >= AGREEMENT
    return direction if agreed and obeyed.sum() >= LEAST_SECONDS * fps else 0

"""The signals in a data set's tables."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.warning_log import warn
from leonard.inputs.fingerprints import file_states
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.signals.channels import list_channels, numeric_columns
from leonard.inputs.lerobot.signals.closures import Recording
from leonard.inputs.lerobot.signals.discovery import Sample, find_grippers, usual_routines
from leonard.inputs.lerobot.signals.robot import Columns, Series
from leonard.inputs.lerobot.tables import matrix, read_table

SAMPLED_ROWS = 100_000  # an hour of frames; enough to know the robot and its routine
LEAST_KNOWN = 0.5  # the share of a channel's readings that must be numbers


def with_grippers(
    episodes: Sequence[Episode], features: Field, asked: Sequence[str]
) -> list[Episode]:
    """Judged on all the episodes, so that one's result does not depend on which are chosen."""
    names = numeric_columns(features)
    read = list(_sampled(episodes, names))
    if not read:
        if asked:
            raise InputError("--gripper: no table with numbers can be read", episodes[0].dataset)
        return list(episodes)
    # A column that some table lacks, or holds in another width, cannot be compared.
    widths = set.intersection(*({(key, a.shape[1]) for key, a in own.items()} for _, own in read))
    sample = Sample([{key: own[key] for key, _ in widths} for _, own in read], episodes[0].fps)
    channels = list_channels(names, sample.whole)
    grippers = find_grippers(channels, sample, asked, episodes[0].dataset)
    routines = [usual_routines(one, sample, [task for task, _ in read]) for one in grippers]
    by_task = {
        task: tuple(
            replace(gripper, routine=usual.get(task, usual.get(None)))
            for gripper, usual in zip(grippers, routines, strict=True)
        )
        for task in {episode.task for episode in episodes}
    }
    return [replace(episode, grippers=by_task[episode.task]) for episode in episodes]


def _sampled(episodes: Sequence[Episode], wanted: Collection[str]) -> Iterator[tuple[str, Columns]]:
    rows = 0
    for episode in episodes:
        with suppress(InputError):  # the episodes in a bad table say so themselves
            if wanted and not episode.flaw and (columns := _columns(episode, wanted)):
                yield episode.task, columns
                rows += episode.frames
        if rows >= SAMPLED_ROWS:
            return


def recordings(episode: Episode) -> list[Recording]:
    """One for each gripper. Raises if the table does not hold what they need."""
    signals = [signal for gripper in episode.grippers for signal in gripper.signals]
    columns = _columns(episode, {signal.column for signal in signals}) if signals else {}
    for signal in signals:
        if not signal.is_in(columns):
            cause = f"the table has no readings of {signal.column} for the episode"
            raise InputError(cause, episode.root / episode.table)
        if (rows := len(columns[signal.column])) != episode.frames:
            cause = f"the table has {rows} rows for the episode, and not {episode.frames}"
            raise InputError(cause, episode.root / episode.table)
    return [Recording(gripper, columns, episode.fps) for gripper in episode.grippers]


def recordings_if_any(episode: Episode) -> list[Recording]:
    """For an episode whose pictures can do without them."""
    try:
        return recordings(episode)
    except InputError as failure:
        shown = episode.shown(episode.table)
        warn(f"the gripper's readings are not used: {shown}: {failure.cause}")
        return []


def _columns(episode: Episode, wanted: Collection[str]) -> Columns:
    path = episode.root / episode.table
    table = _table(path, frozenset({*wanted, "episode_index"}), tuple(file_states([path])))
    rows: slice | NDArray[np.bool_] = slice(None)
    if episode.shares_table:
        rows = table.get("episode_index", np.empty((0, 1)))[:, 0] == episode.index
    found = {key: table[key][rows] for key in wanted if key in table and len(table[key][rows])}
    return {key: _filled(values) for key, values in found.items() if _mostly_known(values)}


@lru_cache(1)
def _table(path: Path, wanted: frozenset[str], _state: object) -> Columns:
    """Kept, since hundreds of episodes may share it."""
    table = read_table(path, wanted.__contains__)
    found = {key: matrix(table, key) for key in table.column_names}
    return {key: values for key, values in found.items() if values is not None}


def _mostly_known(values: Series) -> bool:
    return bool((np.isfinite(values).mean(axis=0) >= LEAST_KNOWN).any())


def _filled(values: Series) -> Series:
    """A lost reading is taken from its neighbours. A channel with none is taken to keep still."""
    known, frames = np.isfinite(values), np.arange(len(values))
    if known.all():
        return values
    return np.column_stack(
        [
            np.interp(frames, frames[good], channel[good]) if good.any() else np.zeros(len(frames))
            for channel, good in zip(values.T, known.T, strict=True)
        ]
    )

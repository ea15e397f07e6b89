"""A data set's tables with steps as subtask rows, as lerobot 0.7 stores them."""

import json
from collections.abc import Mapping, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from leonard.common.errors import InputError
from leonard.common.warning_log import warn
from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.tables import Table, naming_the_table, numbers, read_table

Subtasks = Sequence[tuple[int, str]]
"""The first frame and the sentence of each."""

PERSISTENT, EVENTS = "language_persistent", "language_events"
FEATURE = {"dtype": "language", "shape": [1], "names": None}
"""What `meta/info.json` says of each of the two columns."""

_WORDS = [(name, pa.string()) for name in ("role", "content", "style")]
_REST = [("camera", pa.string()), ("tool_calls", pa.list_(pa.string()))]
_PERSISTENT_TYPE = pa.list_(pa.struct([*_WORDS, ("timestamp", pa.float32()), *_REST]))
_EVENTS_TYPE = pa.list_(pa.struct([*_WORDS, *_REST]))


def with_subtasks(
    path: Path, subtasks: Mapping[Episode, Subtasks]
) -> tuple[list[Table], set[Episode]]:
    """The table in a file, an episode at a time, and the episodes that were found in it.

    Rows of other styles and episodes are kept.
    """
    table = read_table(path).replace_schema_metadata()  # which lists the columns that it had
    indices, times = numbers(table, "episode_index"), numbers(table, "timestamp")
    if indices is None or times is None:
        raise InputError("the table needs the columns episode_index and timestamp", path)
    # A table of one episode is known by its name: renumbering may have left its rows as they were.
    owner = next((episode for episode in subtasks if not episode.shares_table), None)
    by_index = {episode.index: episode for episode in subtasks}
    parts, found = [], set()
    with naming_the_table(path):
        edges = [0, *np.flatnonzero(np.diff(indices)) + 1, len(indices)]
        for first, stop in pairwise(edges):
            part = table.slice(first, stop - first)
            rows = _existing(part)
            episode = owner or by_index.get(indices[first])
            if episode and episode.frames == stop - first:
                if episode.index != indices[first]:
                    numbered = f"its rows have the episode_index {indices[first]:g}"
                    warn(f"{path}: {numbered}, but get the subtasks of episode {episode.index}")
                found.add(episode)
                steps = [(at, text) for at, text in subtasks[episode] if first + at < stop]
                rows = [row for row in rows if row.get("style") != "subtask"]
                rows += [_row(text, times[first + at]) for at, text in steps]
                rows.sort(key=lambda row: row.get("timestamp") or 0)
            parts.append(_with_rows(part, rows))
    return parts, found


def write_episodes(parts: Sequence[Table], path: Path) -> None:
    """A row group for each, so that a reader can fetch one episode alone."""
    with path.open("wb") as file, parquet.ParquetWriter(file, parts[0].schema) as writer:
        for part in parts:
            writer.write_table(part, row_group_size=part.num_rows)


def _row(sentence: str, seconds: float) -> dict[str, Any]:
    return {"role": "assistant", "content": sentence, "style": "subtask", "timestamp": seconds}


def _existing(part: Table) -> list[dict[str, Any]]:
    """Every frame of an episode has the same rows."""
    rows = (part[PERSISTENT][0].as_py() if PERSISTENT in part.column_names else None) or []
    for row in rows:
        if calls := row.get("tool_calls"):
            row["tool_calls"] = [one if isinstance(one, str) else json.dumps(one) for one in calls]
    return rows


def _with_rows(part: Table, rows: list[dict[str, Any]]) -> Table:
    if PERSISTENT in part.column_names:
        part = part.drop_columns(PERSISTENT)
    part = part.append_column(PERSISTENT, pa.array([rows] * part.num_rows, _PERSISTENT_TYPE))
    if EVENTS not in part.column_names:
        part = part.append_column(EVENTS, pa.array([[]] * part.num_rows, _EVENTS_TYPE))
    return part

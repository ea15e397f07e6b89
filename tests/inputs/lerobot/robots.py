"""Data sets of a made-up robot's signals, with no pictures."""

import json
from pathlib import Path

import numpy as np
import pyarrow as pa
from pyarrow import parquet

from tests.inputs.lerobot.making import FPS, TEMPLATES

# Each row is a frame, the arm's place and height, and the gripper's command and state from 0 for
# shut to 1 for wide open. Between rows they change evenly.
REACH = [(0, 0, 1, 1, 1), (30, 1, 0, 1, 1), (36, 1, 0, 1, 1)]
HOLD = [(40, 1, 0, 0, 0.4), (55, 1, 0, 0, 0.4), (80, 2, 0.6, 0, 0.4)]
PLACE = [(105, 3, 0, 0, 0.4), (116, 3, 0, 0, 0.4), (120, 3, 0, 1, 1), (150, 2, 1, 1, 1)]
CARRY = [*REACH, *HOLD, *PLACE]
MISS = [*REACH, (40, 1, 0, 0, 0), (55, 1, 0, 0, 0), (70, 1, 0.3, 0, 0), (74, 1, 0.3, 1, 1)]
RETRY = [*MISS, *((frame + 60, *rest) for frame, *rest in CARRY[1:])]
DROP = [*REACH, *HOLD, (83, 2.1, 0.6, 0, 0), (116, 3, 0, 0, 0), *PLACE[2:]]
KEEP = [*REACH, *HOLD, (150, 2, 1, 0, 0.4)]
IDLE = [*REACH, (150, 0, 1, 1, 1)]


def play(script):
    """A row for each frame, of place, height, command and state."""
    frames, *channels = np.array(script, float).T
    return np.column_stack([np.interp(np.arange(frames[-1]), frames, one) for one in channels])


def arm(signals):
    return {"x": signals[:, 0], "y": signals[:, 0] / 2, "z": signals[:, 1]}


def usual_columns(signals):
    return {
        "observation.state": arm(signals) | {"gripper": signals[:, 3]},
        "action": arm(signals) | {"gripper": signals[:, 2]},
    }


def write_signals(root, scripts, columns=usual_columns, task="put the pear on the plate"):
    """`columns` gives each column's channels by name. Those with numbers for names have none."""
    root, features, records = Path(root), {}, []
    (root / "meta").mkdir(parents=True)
    (root / "data/chunk-000").mkdir(parents=True)
    for index, signals in enumerate(map(play, scripts)):
        table = {
            "episode_index": [index] * len(signals),
            "timestamp": np.arange(len(signals)) / FPS,
        }
        for key, channels in columns(signals).items():
            table[key] = np.column_stack(list(channels.values())).tolist()
            names = [name for name in channels if isinstance(name, str)] or None
            features[key] = {"dtype": "float32", "shape": [len(channels)], "names": names}
        parquet.write_table(pa.table(table), root / f"data/chunk-000/episode_{index:06d}.parquet")
        records.append({"episode_index": index, "tasks": [task], "length": len(signals)})
    (root / "meta/episodes.jsonl").write_text("".join(json.dumps(r) + "\n" for r in records))
    info = {"codebase_version": "v2.1", "fps": FPS, "data_path": TEMPLATES["v2.1"][0]}
    (root / "meta/info.json").write_text(json.dumps(info | {"features": features}))
    return str(root)

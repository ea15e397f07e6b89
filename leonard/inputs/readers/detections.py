"""A tracker's output, which is a row for each object in each frame, as annotations."""

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from leonard.common.fields import Field
from leonard.common.text_files import read_text
from leonard.common.warning_log import warn
from leonard.inputs.parsing.outlines import convex_outline
from leonard.inputs.readers.annotations import Annotations

FEWEST_STEPS = 3
"""Equal gaps between the frames that have rows, before they are taken for the tracker's stride."""


@dataclass(frozen=True, slots=True)
class Detection:
    place: Field
    frame: int
    identity: str | None
    label: str | None
    points: NDArray[np.float64]
    score: float | None = None


def add_detections(annotations: Annotations, rows: Sequence[Detection], first_frame: int) -> None:
    """Rows with no id are left out, unless none has one: then each label is an object."""
    votes: dict[str, Counter[str]] = defaultdict(Counter)
    for row in rows:
        if row.identity is not None:
            votes[row.identity].update([row.label] if row.label else [])
    # A detector changes its mind about a class now and then.
    labels = {key: max(count, key=count.__getitem__, default=None) for key, count in votes.items()}
    for row in rows:
        annotations.extend_to(row.frame - first_frame + 1)
        if row.identity is None and (labels or row.label is None):
            annotations.leave_out_untracked(row.place)
            continue
        label = row.label if row.identity is None else labels[row.identity]
        track = annotations.track(row.identity, label)
        if row.identity is not None and row.frame - first_frame in track.outlines:
            raise row.place.error(f"id {row.identity} is in frame {row.frame} twice")
        track.note_score(row.score, row.place)
        with annotations.omissions.of_flat_shapes():
            outline = convex_outline(row.points, row.place)
            annotations.add(track, row.frame - first_frame, outline, row.place)
    frames = sorted({row.frame for row in rows})
    if len(frames) > FEWEST_STEPS:
        annotations.step = math.gcd(*(frame - frames[0] for frame in frames))


def name_classes(file: Path, used: Collection[float], first: int) -> dict[float, str]:
    """By a file with a name on each line. They count from `first`, unless the numbers deny it."""
    lines = read_text(file).split("\n") if file.is_file() else []
    names = [Field(line.strip(), file, str(n)) for n, line in enumerate(lines, 1) if line.strip()]
    if not names or not used:
        return {}
    if max(used) == len(names) and (first == 1 or 0 not in used):
        first = 1
    elif 0 in used:
        first = 0
    named: dict[float, str] = {number: name.name() for number, name in enumerate(names, first)}
    if nameless := sorted(number for number in used if number >= 0 and number not in named):
        warn(f"{file}: its {len(names)} lines give no name to class {nameless[0]:g}")
    return named

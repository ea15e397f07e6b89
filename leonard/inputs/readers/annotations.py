"""What other tools' files say, before it is given names and a clock."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from leonard.common.fields import Field
from leonard.inputs.parsing.omissions import Omissions
from leonard.inputs.parsing.outlines import convex_outline
from leonard.inputs.parsing.sizes import check_size
from leonard_vision.tracks import Polygon


@dataclass
class Annotated:
    """One object."""

    identity: str | None
    """Its id in the file, if it has one."""
    label: str | None
    outlines: dict[int, Polygon] = field(default_factory=dict)
    best_score: Field | None = None
    """The highest confidence that a model gave it."""

    def note_score(self, score: float | None, place: Field) -> None:
        """MOT writes -1 for none."""
        best = self.best_score.value if self.best_score else -1
        if score is not None and score >= 0 and score > best:
            self.best_score = place.holding(score)


@dataclass
class Annotations:
    file: Path
    frames: int = 0
    size: tuple[int, int] | None = None
    """Width and height."""
    fps: float | None = None
    frame_names: list[str] = field(default_factory=list)
    """Each frame's file name without its ending, where frames are files."""
    objects: dict[tuple[str | None, str | None], Annotated] = field(default_factory=dict)
    step: int = 1
    """If only every so many frames were looked at, how many."""
    omissions: Omissions = field(default_factory=Omissions)

    def leave_out_untracked(self, place: Field) -> None:
        cause = "the id is negative or missing: these are detections, which must be tracked first"
        self.omissions.add("detection with no track id", place.error(cause))

    def track(self, identity: str | None, label: str | None) -> Annotated:
        """The object with this id and label, which is made if it is new."""
        if (identity, label) not in self.objects:
            self.objects[identity, label] = Annotated(identity, label)
            self.extend_to(self.frames)
        return self.objects[identity, label]

    def extend_to(self, frames: int) -> None:
        self.frames = max(self.frames, frames)
        check_size(Field(None, self.file), len(self.objects), self.frames)

    def add(self, track: Annotated, frame: int, outline: Polygon | None, place: Field) -> None:
        """An object with an id may come in several pieces; without one, they may be two objects."""
        if outline is None:
            return
        if frame >= self.frames:
            self.extend_to(frame + 1)
        if frame in track.outlines:
            if track.identity is None:
                raise place.error(
                    f"two shapes in one frame are labelled {track.label!r} and have no id, so "
                    "they cannot be followed; give each object its own label, track id or group id"
                )
            outline = convex_outline(np.concatenate((track.outlines[frame], outline)), place)
        previous = track.outlines.get(frame - 1)
        if previous is not None and np.array_equal(previous, outline):
            outline = previous
        track.outlines[frame] = outline

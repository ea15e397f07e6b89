"""The outlines of one object in one shot, as arrays over its frames."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from leonard.physics.bodies import Body, Floats, areas_and_centres, padded, separations
from leonard.reconstruction.measure import thresholds
from leonard.reconstruction.runs import Flags, frames_in, median_of_three, runs, shifted

TABLE = "table"

LEFT, TOP, RIGHT, FOOT = range(4)
"""The columns of a box."""


class Outlines:
    """Each distinct outline is a pose. Boxes and centres are NaN where the object is absent."""

    def __init__(
        self,
        name: str,
        agent: bool,
        polygons: Sequence[Floats | None],
        fps: float,
        picture: tuple[float, float],
        evidence: Mapping[str, Floats] | None = None,
    ) -> None:
        self.name = name
        self.agent = agent and name != TABLE
        self.thing = not agent and name != TABLE
        self.evidence = evidence or {}
        """By cue, a grade for each frame; NaN where it is unknown."""
        self._picture = picture
        self._polygons, self.poses = _distinct(polygons)
        self._corners = padded(self._polygons)
        self._bodies: dict[int, Body] = {-1: Body(name)}
        self.pose_areas, centres = areas_and_centres(self._corners)
        boxes = np.hstack([self._corners.min(axis=1), self._corners.max(axis=1)])
        # Pose -1, for absence, finds the last row.
        self.pose_boxes = np.vstack([boxes, np.full(4, np.nan)])
        self.pose_centres = np.vstack([centres, np.full(2, np.nan)])

        seen = self.poses[self.poses >= 0]
        self.size = max(float(np.sqrt(np.median(self.pose_areas[seen]))), 1e-6)
        height = float(np.median(boxes[seen, FOOT] - boxes[seen, TOP]))
        self.height = max(height, thresholds.FLAT * self.size)
        self.hidden = self.poses < 0
        self._bridge_gaps(fps)
        self.present = self.poses >= 0
        self.hidden &= self.present
        self.boxes = median_of_three(self.pose_boxes[self.poses])
        self.centres = (self.boxes[:, :2] + self.boxes[:, 2:]) / 2
        self._stride = frames_in(thresholds.STRIDE, fps, len(self.poses))

    @cached_property
    def steps(self) -> Floats:
        """The motion in each frame, in sizes, taken over a stride so that jitter adds little."""
        before, after = shifted(self.boxes, -self._stride), shifted(self.boxes, self._stride)
        return np.nan_to_num(displacement(before, after)) / (2 * self._stride * self.size)

    @cached_property
    def tips(self) -> Floats:
        """The middle of the lowest part of the outline in each frame."""
        feet = self.pose_boxes[:-1, FOOT]
        lowest = self._corners[..., 1] >= feet[:, None] - thresholds.TOLERANCE * self.size
        across = np.where(lowest, self._corners[..., 0], np.nan)
        middles = (np.nanmin(across, axis=1) + np.nanmax(across, axis=1)) / 2
        return np.vstack([np.column_stack([middles, feet]), np.full(2, np.nan)])[self.poses]

    def stride(self, points: Floats) -> Floats:
        """The motion of a point in each frame, in pixels, over the same stride as `steps`."""
        return (shifted(points, self._stride) - shifted(points, -self._stride)) / (2 * self._stride)

    @property
    def crossings(self) -> Flags:
        """The frames in which it comes into view over the picture's edge, or goes out."""
        margins = np.hstack([self.boxes[:, :2], self._picture - self.boxes[:, 2:]]).min(axis=1)
        absent = np.pad(~self.present, 1)
        crossing: Flags = (absent[:-2] | absent[2:]) & (margins < thresholds.AT_EDGE * self.size)
        return crossing

    def cue(self, name: str) -> Floats:
        return self.evidence.get(name, np.full(len(self.poses), np.nan))

    @cached_property
    def may_be_carried(self) -> bool:
        """By its cues."""
        return bool((self.cue("carried") > 0).any())

    @property
    def backdrop(self) -> bool:
        """A rough outline of a support, which matters only under what may be carried."""
        return self.thing and not self.may_be_carried and bool((self.cue("sharp") < 0.5).any())

    def covers(self, points: Floats) -> Flags:
        """Whether its outline is around a point in each frame."""
        corners = self._corners[self.poses] - points[:, None]
        following = np.roll(corners, -1, axis=1)
        turns = corners[..., 0] * following[..., 1] - corners[..., 1] * following[..., 0]
        around: Flags = ((turns >= 0).all(axis=1) | (turns <= 0).all(axis=1)) & self.present
        return around

    def body(self, frame: int) -> Body:
        pose = int(self.poses[frame])
        if pose not in self._bodies:
            self._bodies[pose] = Body(self.name, self._polygons[pose])
        return self._bodies[pose]

    def gaps(self, other: "Outlines", reach: float) -> Floats:
        """The gap in each frame: below zero for overlap, and only rough beyond `reach`."""
        mine, theirs = self.pose_boxes[self.poses], other.pose_boxes[other.poses]
        gaps: Floats = np.maximum(mine[:, :2] - theirs[:, 2:], theirs[:, :2] - mine[:, 2:]).max(1)
        close = gaps <= reach
        if close.any():
            count = len(other._corners)
            pairs, back = np.unique((self.poses * count + other.poses)[close], return_inverse=True)
            exact, _ = separations(self._corners[pairs // count], other._corners[pairs % count])
            gaps[close] = exact[back]
        return gaps

    def _bridge_gaps(self, fps: float) -> None:
        """Keep the object in being through a dropout, or while it is hidden in one place."""
        for start, stop in runs(self.poses < 0):
            if start == 0 or stop == len(self.poses):
                continue
            # A gap in the cues too says that the thing was lost, and may have changed its state.
            if "carried" in self.evidence and np.isnan(self.cue("carried")[start:stop]).all():
                continue
            before, after = self.poses[start - 1], self.poses[stop]
            moved = shift(self.pose_boxes[before], self.pose_boxes[after]) / self.size
            if stop - start <= thresholds.DROPOUT * fps or (
                not self.agent and moved < thresholds.PLACE
            ):
                middle = (start + stop) // 2
                self.poses[start:middle], self.poses[middle:stop] = before, after


def displacement(start: Floats, end: Floats) -> Floats:
    """How far boxes have moved. Where one edge alone moves, something has covered a part."""
    change = end - start
    one, other = change[..., :2], change[..., 2:]
    moved: Floats = np.clip(0, np.minimum(one, other), np.maximum(one, other))
    return moved


def shift(start: Floats, end: Floats) -> Floats:
    return length(displacement(start, end))


def length(vectors: Floats) -> Floats:
    return np.hypot(vectors[..., 0], vectors[..., 1])


def _distinct(polygons: Sequence[Floats | None]) -> tuple[list[Floats], NDArray[np.int64]]:
    distinct: list[Floats] = []
    poses = []
    last, last_bytes = None, b""
    for polygon in polygons:
        if polygon is not None and polygon is not last:
            last, content = polygon, polygon.tobytes()
            if content != last_bytes:
                distinct.append(np.asarray(polygon, dtype=np.float64))
                last_bytes = content
        poses.append(-1 if polygon is None else len(distinct) - 1)
    return distinct, np.array(poses, dtype=np.int64)

"""The shapes that blocks and agents are built from, and the camera that draws them."""

from dataclasses import dataclass
from typing import Protocol

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard.report.h264 import Picture

Vector = NDArray[np.float64]
UP = np.array([0.0, 1.0, 0.0])
TOWARDS = np.array([0.0, 0.0, 1.0])
SUBPIXEL_BITS = 4
AMBIENT = 0.62  # the share of a colour that shows on a face turned from the light


def unit(vector: Vector) -> Vector:
    return vector / float(np.linalg.norm(vector))


def fixed_point(pixels: Vector) -> NDArray[np.int32]:
    return np.asarray(np.rint(pixels * 2**SUBPIXEL_BITS), np.int32)


class Camera:
    """A pinhole aimed at `target`, where one block size spans `scale` pixels."""

    DISTANCE = 16.0

    def __init__(
        self, size: tuple[int, int], scale: float, target: Vector, pitch: float, yaw: float
    ) -> None:
        back = np.array([np.sin(yaw) * np.cos(pitch), np.sin(pitch), np.cos(yaw) * np.cos(pitch)])
        right = unit(np.cross(UP, back))
        self.size = size
        self.position = target + self.DISTANCE * back
        self.axes = np.array([right, np.cross(right, back), -back])
        self.focal = scale * self.DISTANCE
        self.centre = np.array(size) / 2

    def project(self, points: Vector) -> tuple[Vector, Vector]:
        """Where points appear, and how many pixels a block size spans at each."""
        seen = (points - self.position) @ self.axes.T
        scales = self.focal / np.maximum(seen[:, 2], 1.0)
        return self.centre + seen[:, :2] * scales[:, None], scales

    def rays(self) -> Vector:
        """The direction that each pixel looks in."""
        x, y = np.meshgrid(*(np.arange(extent) - extent / 2 for extent in self.size))
        return np.asarray(np.dstack([x, y, np.full_like(x, self.focal)]) @ self.axes)


@dataclass(frozen=True, eq=False)
class Prism:
    """An upright box, or with more sides a cylinder."""

    centre: Vector
    size: Vector
    colour: Vector
    sides: int = 4
    yaw: float = 0.0

    def corners(self) -> Vector:
        """The lower ring, then the upper."""
        angles = (np.arange(self.sides) + 0.5) * 2 * np.pi / self.sides
        ring = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
        ring *= self.size / 2 / np.cos(np.pi / self.sides)
        cos, sin = np.cos(self.yaw), np.sin(self.yaw)
        ring = ring @ np.array([[cos, 0, sin], [0, 1, 0], [-sin, 0, cos]]) + self.centre
        return np.concatenate([ring - UP * self.size / 2, ring + UP * self.size / 2])

    def draw(self, picture: Picture, camera: Camera, light: Vector) -> None:
        corners, n = self.corners(), self.sides
        pixels = fixed_point(camera.project(corners)[0])
        walls = [[i, (i + 1) % n, (i + 1) % n + n, i + n] for i in range(n)]
        for face in [*walls, list(range(n)), list(range(n, 2 * n))]:
            middle = corners[face].mean(axis=0)
            normal = unit(middle - self.centre)
            if normal @ (camera.position - middle) > 0:
                colour = self.colour * (AMBIENT + 0.5 * max(float(normal @ light), 0))
                cv2.fillConvexPoly(
                    picture, pixels[face], colour.tolist(), cv2.LINE_AA, SUBPIXEL_BITS
                )


@dataclass(frozen=True, eq=False)
class Limb:
    """A rounded rod that may taper."""

    start: Vector
    end: Vector
    radii: tuple[float, float]
    colour: Vector

    @property
    def centre(self) -> Vector:
        return (self.start + self.end) / 2

    def corners(self) -> Vector:
        spokes = np.concatenate([np.eye(3), -np.eye(3)])
        return np.concatenate(
            [self.start + spokes * self.radii[0], self.end + spokes * self.radii[1]]
        )

    def draw(self, picture: Picture, camera: Camera, light: Vector) -> None:
        ends, scales = camera.project(np.array([self.start, self.end]))
        radii = (scales * self.radii)[:, None, None]
        angles = np.linspace(0, 2 * np.pi, 14, endpoint=False)
        circle = np.column_stack([np.cos(angles), np.sin(angles)])
        lit_side = camera.axes[:2] @ light
        # Ever thinner and brighter copies, shifted towards the light, make it look round.
        for width, brightness in ((1.0, 0.72), (0.85, 0.84), (0.65, 0.94), (0.4, 1.02)):
            rim = ends[:, None] + radii * (circle * width + lit_side * (1 - width) * 0.7)
            outline = cv2.convexHull(fixed_point(rim.reshape(-1, 2)))
            colour = (self.colour * brightness).tolist()
            cv2.fillConvexPoly(picture, outline, colour, cv2.LINE_AA, SUBPIXEL_BITS)


class Solid(Protocol):
    @property
    def centre(self) -> Vector: ...

    def corners(self) -> Vector: ...

    def draw(self, picture: Picture, camera: Camera, light: Vector) -> None: ...

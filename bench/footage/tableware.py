"""Fruit, and the bowls and plates that it is put in."""

from dataclasses import dataclass
from itertools import pairwise, product
from random import Random

import cv2
import numpy as np

from bench.footage.cast import PAINTS, WHITE, Block, any_colour
from bench.footage.solids import (
    AMBIENT,
    SUBPIXEL_BITS,
    TOWARDS,
    UP,
    Camera,
    Limb,
    Solid,
    Vector,
    fixed_point,
    unit,
)
from bench.labels import ANY_OBJECT
from leonard.report.h264 import Picture

STALK = np.array([25.0, 45, 70])
FLOOR = 0.1  # the thickness of a dish, in block sizes
SIDES, RINGS = 28, 7  # of the facets of a round thing


@dataclass(frozen=True, eq=False)
class Shell:
    """One side of a surface that is turned about an upright axis."""

    centre: Vector
    """Says only when it is drawn."""
    foot: Vector
    radii: Vector
    heights: Vector
    colour: Vector
    inner: bool = False

    def rings(self) -> Vector:
        angles = np.linspace(0, 2 * np.pi, SIDES + 1)
        circle = np.column_stack([np.cos(angles), 0 * angles, np.sin(angles)])
        rings = self.radii[:, None, None] * circle + self.heights[:, None, None] * UP
        return np.asarray(rings + self.foot)

    def corners(self) -> Vector:
        return self.rings().reshape(-1, 3)

    def draw(self, picture: Picture, camera: Camera, light: Vector) -> None:
        rings = self.rings()
        pixels = fixed_point(camera.project(self.corners())[0]).reshape(len(rings), -1, 2)
        normals = np.cross(rings[1:, 1:] - rings[:-1, :-1], rings[:-1, 1:] - rings[1:, :-1])
        normals *= (-1 if self.inner else 1) / np.linalg.norm(normals, axis=2, keepdims=True)
        facing = (normals * (camera.position - rings[1:, 1:])).sum(axis=2) > 0
        shades = AMBIENT + 0.42 * np.maximum(normals @ light, -0.3)
        for (low, high), (left, right) in product(*(pairwise(range(n)) for n in rings.shape[:2])):
            if facing[low, left]:
                facet = pixels[[low, low, high, high], [left, right, right, left]]
                colour = (self.colour * shades[low, left]).tolist()
                cv2.fillConvexPoly(picture, facet, colour, cv2.LINE_AA, SUBPIXEL_BITS)


class Fruit(Block):
    def solids(self, centre: Vector) -> list[Solid]:
        angles = np.linspace(0, np.pi, 2 * RINGS)
        radii = np.sin(angles) * (1 - 0.15 * np.cos(angles)) * self.size[0] / 2
        heights = -(np.cos(angles) - 0.12 * np.cos(angles) ** 15) * self.size[1] * 0.54
        top = centre + UP * self.size * 0.45
        stalk = Limb(top, top + unit(UP + 0.4) * 0.2, (0.025, 0.035), STALK)
        return [Shell(centre, centre, radii, heights, self.colours[0]), stalk]


@dataclass(frozen=True, eq=False)
class Dish(Block):
    """Its size is that of its floor, so that things are put down on that."""

    depth: float

    def solids(self, centre: Vector) -> list[Solid]:
        angles = np.linspace(0, np.pi * 0.45, RINGS)
        radii = np.append(0, 0.35 + 0.65 * np.sin(angles)) * self.size[0] / 2
        heights = np.append(0, 1 - np.cos(angles)) * self.depth
        reach = TOWARDS * self.size[0] / 2
        return [
            Shell(centre - reach, centre, radii, heights, self.colours[0], inner=True),
            Shell(centre + reach, centre, radii, heights, self.colours[1]),
        ]


def choose_fruit(random: Random) -> Fruit:
    name = random.choice(["red", "green", "orange", "yellow"])
    size = np.array([1, random.uniform(0.9, 1.1), 1]) * random.uniform(0.9, 1.15)
    return Fruit(name, size, (np.array(PAINTS[name]) * any_colour(random, 0.95, 1.1),), SIDES, 0)


def choose_dish(random: Random, rough: bool) -> Dish:
    width, white = random.uniform(2.2, 2.7), np.array(WHITE, float)
    outside = any_colour(random, 40, 230) if rough else white
    colours = random.choice([white, outside]), outside
    depth = random.uniform(0.2, 1.4) if rough else 0.9
    name = ANY_OBJECT if rough else "white|grey"
    return Dish(name, np.array([width, FLOOR, width]), colours, SIDES, 0, depth)

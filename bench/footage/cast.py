"""Blocks, hands and grippers: how each is chosen, and the solids it is made of."""

from dataclasses import dataclass
from random import Random

import numpy as np

from bench.footage.solids import TOWARDS, UP, Limb, Prism, Solid, Vector, unit
from bench.labels import ANY_OBJECT

PAINTS = {  # BGR, as are all colours here
    "red": (35, 35, 200),
    "orange": (20, 115, 235),
    "yellow": (35, 205, 230),
    "green": (60, 150, 40),
    "blue": (195, 85, 30),
    "purple": (160, 55, 120),
}
WHITE, BLACK, WOOD = (232, 235, 236), (38, 36, 36), (110, 165, 205)
DARKEST_SKIN, LIGHTEST_SKIN = np.array([42.0, 58, 92]), np.array([178.0, 200, 242])


def any_colour(random: Random, low: float, high: float) -> Vector:
    return np.array([random.uniform(low, high) for _ in range(3)])


@dataclass(frozen=True, eq=False)
class Block:
    name: str
    size: Vector
    colours: tuple[Vector, ...]
    """Of its bands, from the bottom."""
    sides: int
    yaw: float

    def solids(self, centre: Vector) -> list[Solid]:
        bands = len(self.colours)
        size = self.size / (1, bands, 1)
        return [
            Prism(centre + UP * size * (band - (bands - 1) / 2), size, colour, self.sides, self.yaw)
            for band, colour in enumerate(self.colours)
        ]


def choose_block(random: Random, paint: str, rough: bool, width: float | None = None) -> Block:
    name, paints = paint, [PAINTS[paint]]
    if rough and random.random() < 0.25:
        other = random.choice([colour for colour in PAINTS.values() if colour != PAINTS[paint]])
        name, paints = ANY_OBJECT, random.choice([[WHITE], [WOOD], [PAINTS[paint], other]])
    spread = 0.25 if rough else 0.1
    side, height = (random.uniform(1 - spread, 1 + spread) for _ in range(2))
    shade = any_colour(random, 0.94, 1.06) * random.uniform(0.85, 1.05)
    return Block(
        name,
        np.array([width, 0.5, side] if width else [side, height, side]),
        tuple(np.array(colour) * shade for colour in paints),
        sides=20 if rough and not width and random.random() < 0.3 else 4,
        yaw=0 if width else random.uniform(-2, 2) * spread,
    )


@dataclass(frozen=True, eq=False)
class Hand:
    skin: Vector
    sleeve: Vector | None
    approach: Vector
    """The direction from the fingers to the shoulder."""
    thumb_in_front: bool

    def solids(self, grip: Vector, gap: float) -> list[Solid]:
        """The fingers close on `grip` from before and behind, `gap` apart."""
        along = unit(self.approach * 14 - grip * (1, 0.3, 0))
        across = np.cross(along, TOWARDS)
        side = -TOWARDS if self.thumb_in_front else TOWARDS
        wrist = grip + along * 2.5 + UP * 0.25
        elbow = wrist + along * 5
        parts: list[Solid] = [
            Limb(wrist, elbow, (0.36, 0.56), self.skin),
            Limb(elbow, elbow + along * 12, (0.56, 0.7), self.skin),
            Limb(grip + along * 1.55 + UP * 0.2, wrist, (0.52, 0.36), self.skin),
        ]
        if self.sleeve is not None:
            cuff = wrist + along * 0.9 + TOWARDS * 0.1
            parts.append(Limb(cuff, cuff + along * 16, (0.52, 1.0), self.sleeve))
        for offset, facing in ((-0.36, 1), (-0.12, 1), (0.12, 1), (0.36, 1), (0.1, -1)):
            out = side * facing
            knuckle = grip + along * 1.4 + across * offset * 1.1 + out * 0.25 + UP * 0.2
            tip = grip + along * (0.1 + offset**2 * 2) + across * offset * gap * 0.85
            tip = tip + out * (gap / 2 + 0.1)
            joint = (knuckle + tip) / 2 + out * 0.2 + UP * 0.12
            radius = 0.125 if facing > 0 else 0.17
            parts.append(Limb(knuckle, joint, (radius * 1.15, radius), self.skin))
            parts.append(Limb(joint, tip, (radius, radius * 0.85), self.skin))
        return parts


@dataclass(frozen=True, eq=False)
class Gripper:
    body: Vector
    fingers: Vector
    arm: Vector
    approach: Vector
    yaw: float
    """At 0 the fingers are left and right; turned, one hides part of what they hold."""

    def solids(self, grip: Vector, gap: float) -> list[Solid]:
        across = np.array([np.cos(self.yaw), 0, np.sin(self.yaw)]) * (gap / 2 + 0.11)
        wrist, finger = grip + UP * 3.2, np.array([0.22, 1.3, 0.45])
        elbow = wrist + self.approach * 3.5 - TOWARDS * 1.5
        return [
            Prism(grip + UP * 0.45 - across, finger, self.fingers, yaw=self.yaw),
            Prism(grip + UP * 0.45 + across, finger, self.fingers, yaw=self.yaw),
            Prism(grip + UP * 1.45, np.array([2.3, 0.75, 0.8]), self.body, yaw=self.yaw),
            Prism(grip + UP * 2.0, np.array([0.8, 0.35, 0.8]), np.array([110.0] * 3), 12),
            Prism(grip + UP * 2.7, np.array([1.05, 1.05, 1.05]), self.arm, 12),
            Limb(wrist, elbow, (0.58, 0.68), self.arm),
            Limb(elbow, self.approach * 22 - TOWARDS * 3, (0.7, 0.8), self.arm),
        ]


Agent = Hand | Gripper


def choose_agent(random: Random, rough: bool) -> Agent:
    robot = rough and random.random() < 0.5
    angle = random.uniform(-1, 1) * (0.6 if robot else 1.15)
    approach = np.array([np.sin(angle), np.cos(angle), 0])
    if robot:
        body, fingers, arm = (np.array(random.choice([WHITE, BLACK]), float) for _ in range(3))
        return Gripper(body, fingers, arm, approach, random.choice([0, 0, 0.5, 1.1]))
    skin = DARKEST_SKIN + (LIGHTEST_SKIN - DARKEST_SKIN) * random.random()
    sleeve = any_colour(random, 25, 210) if rough and random.random() < 0.7 else None
    return Hand(skin, sleeve, approach, random.random() < 0.4)

"""The room, its light and the camera's faults."""

from collections.abc import Iterable, Sequence
from random import Random

import cv2
import numpy as np

from bench.footage.cast import WOOD, Block, any_colour
from bench.footage.solids import SUBPIXEL_BITS, UP, Camera, Prism, Solid, Vector, fixed_point, unit
from leonard.report.h264 import Picture

WALL = -4.5  # its z
SHADOW_SHRINK = 3  # shadows are soft, so they are drawn small
NOISE_FRAMES = 7


class Studio:
    def __init__(
        self, random: Random, rough: bool, size: tuple[int, int], from_above: bool = False
    ) -> None:
        self.random, self.rough = random, rough
        self.generator = np.random.default_rng(random.getrandbits(32))
        scale = min(size[0] / 9, size[1] / 7) / random.uniform(1, 1.9 if rough else 1.2)
        target = np.array([random.uniform(-0.5, 0.5), random.uniform(1.9, 2.4), 0])
        pitch = np.radians(random.uniform(3, 45) if rough else random.uniform(0, 14))
        if from_above:
            pitch, target = np.radians(25) + pitch / 2, target - UP
        yaw = random.uniform(-1, 1) * (0.3 if rough else 0.1)
        self.camera = Camera(size, scale, target, pitch, yaw)
        self.light = unit(np.array([random.uniform(-0.9, 0.9), 1, random.uniform(0.3, 1.1)]))
        self.shadow_depth = random.uniform(0.15, 0.45)
        self.shadow_softness = random.uniform(0.6, 3 if rough else 1.2)
        self.room, self.on_table = self.paint_room()
        if rough:
            self.room = self.draw(self.clutter())
        grain = random.uniform(1, 5 if rough else 3)
        noise = self.generator.standard_normal((NOISE_FRAMES, size[1], size[0], 3), np.float32)
        self.noise = np.rint(noise * grain).astype(np.int8)
        self.defocus = random.uniform(0.4, 1.2 if rough else 0.7)
        self.drift = random.uniform(0, 0.12 if rough else 0.02)
        self.shake = random.choice([0, 0, 0.002]) * size[0] * rough
        self.caption = rough and random.random() < 0.25

    def mottle(self, u: Vector, v: Vector) -> Vector:
        """Smooth noise of about unit strength over a surface."""
        tile = self.generator.standard_normal((64, 64), np.float32)
        u32, v32 = (np.asarray(axis % 64, np.float32) for axis in (u, v))
        mottled = cv2.remap(tile, u32, v32, cv2.INTER_CUBIC, borderMode=cv2.BORDER_WRAP)
        return np.asarray(mottled, float)[..., None]

    def paint_room(self) -> tuple[Picture, Picture]:
        """The empty room, and a small mask of the table."""
        random, eye, rays = self.random, self.camera.position, self.camera.rays()
        to_wall = (WALL - eye[2]) / rays[..., 2]
        to_table = -eye[1] / np.minimum(rays[..., 1], -1e-9)
        on_table = to_table < to_wall
        x, y, z = np.moveaxis(eye + rays * np.minimum(to_wall, to_table)[..., None], 2, 0)
        wall = any_colour(random, 0.93, 1.07) * random.uniform(50 if self.rough else 110, 225)
        table = any_colour(random, 0.96, 1.04) * random.uniform(60, 215 if self.rough else 160)
        grain = 0.02
        finish = random.choice(["plain", "coloured", "wooden"]) if self.rough else "plain"
        if finish == "coloured":
            table = any_colour(random, 50, 170)
        elif finish == "wooden":
            table, grain = np.array(WOOD) * (0.8, 0.95, 1) * random.uniform(0.55, 1), 0.06
        room = np.where(
            on_table[..., None],
            table * (1 + grain * self.mottle(x * 0.4, z * 7)),
            wall * (1 + 0.015 * self.mottle(x * 2, y * 2)),
        )
        room *= 1 + 0.04 * self.mottle(x * 0.15, (y + z) * 0.15)
        if self.rough and random.random() < 0.3:
            lamp = np.exp(-((x - random.uniform(-5, 5)) ** 2 + (y - 1) ** 2 + (z - WALL) ** 2))
            room += lamp[..., None] * any_colour(random, 0, 255)
        mask = on_table[::SHADOW_SHRINK, ::SHADOW_SHRINK].astype(np.uint8)
        return room.clip(0, 255).astype(np.uint8), mask

    def clutter(self) -> list[Solid]:
        """Things along the wall and on it, which nobody touches."""
        random = self.random
        things: list[Solid] = []
        for _ in range(random.randrange(7)):
            size, hung = any_colour(random, 0.4, 2.2), random.random() < 0.4
            size[2] = 0.05 if hung else min(size[0], 1)
            height = size[1] / 2 + hung * random.uniform(1.5, 4)
            centre = np.array([random.uniform(-9, 9), height, WALL + size[2]])
            sides = 4 if hung else random.choice([4, 16])
            things.append(Prism(centre, size, any_colour(random, 30, 220), sides))
        return things

    def shadows(self, solids: Iterable[Solid]) -> Picture:
        """The light that is left at each pixel, out of 255."""
        table, wall = np.zeros_like(self.on_table), np.zeros_like(self.on_table)
        for solid in solids:
            corners = solid.corners()
            for mask, axis, level in ((table, 1, 0.0), (wall, 2, WALL)):
                cast = corners - np.outer((corners[:, axis] - level) / self.light[axis], self.light)
                outline = cv2.convexHull(fixed_point(self.camera.project(cast)[0] / SHADOW_SHRINK))
                cv2.fillConvexPoly(mask, outline, [255], cv2.LINE_AA, SUBPIXEL_BITS)
        shade = cv2.GaussianBlur(np.where(self.on_table, table, wall), (0, 0), self.shadow_softness)
        left = cv2.convertScaleAbs(shade, alpha=-self.shadow_depth, beta=255)
        return np.asarray(cv2.cvtColor(cv2.resize(left, self.camera.size), cv2.COLOR_GRAY2BGR))

    def draw(self, solids: Sequence[Solid]) -> Picture:
        picture = np.asarray(cv2.multiply(self.room, self.shadows(solids), scale=1 / 255), np.uint8)
        # Back to front, and in one tower from the bottom up.
        for solid in sorted(solids, key=lambda solid: solid.centre[2] + 0.05 * solid.centre[1]):
            solid.draw(picture, self.camera, self.light)
        return picture

    def box_of(self, block: Block, centre: Vector) -> list[float]:
        """Left, top, right and bottom, as shares of the picture."""
        corners = np.concatenate([solid.corners() for solid in block.solids(centre)])
        shares = (self.camera.project(corners)[0] / self.camera.size).clip(0, 1)
        return [round(float(share), 3) for share in (*shares.min(axis=0), *shares.max(axis=0))]

    def develop(self, picture: Picture, seconds: float) -> Picture:
        """What the camera makes of a perfect picture."""
        seen = cv2.GaussianBlur(picture, (0, 0), self.defocus)
        if self.shake:
            dx, dy = self.shake * np.sin(seconds * np.array([[2.3, 3.1], [7.9, 6.1]])).mean(axis=0)
            shift = np.array([[1, 0, dx], [0, 1, dy]])
            seen = cv2.warpAffine(seen, shift, self.camera.size, borderMode=cv2.BORDER_REPLICATE)
        seen = cv2.convertScaleAbs(seen, alpha=1 + self.drift * np.sin(seconds * 0.9))
        seen = cv2.add(seen, self.noise[self.random.randrange(NOISE_FRAMES)], dtype=cv2.CV_8U)
        if self.caption:
            text, height = f"trial 7   {seconds:04.1f} s", self.camera.size[1]
            corner = (height // 20, height // 10)
            cv2.putText(seen, text, corner, cv2.FONT_HERSHEY_SIMPLEX, height / 500, (40, 230, 250))
        return np.asarray(seen, np.uint8)

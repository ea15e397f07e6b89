"""Act out a scene tick by tick, noting each event as it happens."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from bench.footage.cast import PAINTS, Block, Gripper, choose_agent, choose_block
from bench.footage.solids import TOWARDS, UP, Vector
from bench.footage.tableware import Dish
from bench.labels import AGENT, TABLE, Label

TICKS_PER_SECOND = 120
OPEN_GAP = 1.7
GRIP_HEIGHT = 0.65  # as a share of the block's
OUT_OF_VIEW = 15.0
GRAVITY = 245.0  # block sizes per second squared, for blocks of 4 cm


@dataclass(frozen=True, eq=False)
class Pose:
    grip: Vector
    gap: float
    centres: dict[Block, Vector]


class Script:
    """Scenarios first set blocks out with `tower`, then call the actions."""

    def __init__(self, random: Random, rough: bool) -> None:
        self.random, self.rough = random, rough
        self.agent = choose_agent(random, rough)
        self.pace = random.uniform(0.6, 2.0) if rough else random.uniform(0.8, 1.25)
        self.paints = random.sample(list(PAINTS), len(PAINTS))
        self.places = [
            np.array([x + random.uniform(-0.2, 0.2), 0, random.uniform(-1, 1) * (0.3 + rough)])
            for x in random.sample([-2.5, 0, 2.5], 3)
        ]
        self.outside = UP * 3 + self.agent.approach * OUT_OF_VIEW
        waits_in_view = rough and random.random() < (0.3 + 0.5 * isinstance(self.agent, Gripper))
        self.home = UP * 4.2 + self.agent.approach if waits_in_view else self.outside
        self.pose = Pose(self.home, OPEN_GAP, {})
        self.poses: list[Pose] = []
        self.held: Block | None = None
        self.from_above = False
        self.under: dict[Block, list[Block | None]] = {}
        self.events: list[tuple[str, tuple[Block | None, ...], int]] = []
        """Verb, objects (None for the table) and tick."""

    def block(self, width: float | None = None) -> Block:
        return choose_block(self.random, self.paints.pop(), self.rough, width)

    def set_out(self, block: Block, foot: Vector, under: list[Block | None]) -> None:
        self.pose = replace(
            self.pose, centres={**self.pose.centres, block: foot + UP * block.size / 2}
        )
        self.under[block] = under

    def tower(self, height: int) -> list[Block]:
        """New blocks on a free place, from the bottom up."""
        blocks = [self.block() for _ in range(height)]
        for block, below in zip(blocks, [None, *blocks], strict=False):
            self.set_out(block, self.spot_on(below), [below])
        return blocks

    def spot_on(self, below: Block | None) -> Vector:
        if below is None:
            return self.places.pop()
        askew = np.array([self.random.uniform(-0.12, 0.12), 0, 0])
        return np.asarray(self.pose.centres[below] + UP * below.size / 2 + askew)

    def wait(self, seconds: float = 0.25) -> None:
        dawdles = self.rough and self.random.random() < 0.08
        seconds = seconds * self.pace * self.random.uniform(0.7, 1.3) + 2 * dawdles
        self.poses += [self.pose] * round(seconds * TICKS_PER_SECOND)

    def go(self, grip: Vector, seconds: float, gap: float | None = None) -> None:
        """Move the agent, and what it holds, smoothly."""
        start = self.pose
        ticks = round(seconds * self.pace * self.random.uniform(0.85, 1.2) * TICKS_PER_SECOND)
        for share in (1 - np.cos(np.linspace(0, np.pi, ticks))) / 2:
            shift = (grip - start.grip) * share
            centres = dict(start.centres)
            if self.held:
                centres[self.held] = centres[self.held] + shift
            widening = 0 if gap is None else (gap - start.gap) * share
            self.pose = Pose(start.grip + shift, start.gap + widening, centres)
            self.poses.append(self.pose)

    def grip_for(self, block: Block, foot: Vector) -> Vector:
        return np.asarray(foot + UP * block.size * GRIP_HEIGHT)

    def grip_on(self, block: Block) -> Vector:
        return self.grip_for(block, self.pose.centres[block] - UP * block.size / 2)

    def travel(self, to: Vector) -> None:
        """Go to a point by way of a height that clears every block."""
        if not self.poses:
            self.wait(0.4)
        standing = [at[1] for block, at in self.pose.centres.items() if block is not self.held]
        clear = max([height + 1.9 for height in standing if height < 4] + [to[1] + 1])
        if self.pose.grip[1] < clear - 0.3:
            self.go(self.pose.grip + UP * (clear - self.pose.grip[1]), 0.3)
        self.go(to + UP * (clear - to[1]), 0.7)
        self.go(to, 0.45)

    def grasp(self, block: Block) -> None:
        self.travel(self.grip_on(block))
        self.go(self.pose.grip, 0.15, gap=block.size[2])
        self.held = block
        self.wait()

    def release(self) -> None:
        self.held = None
        self.go(self.pose.grip, 0.15, gap=OPEN_GAP)
        self.go(self.pose.grip + UP * 1.3, 0.35)

    def leave(self) -> None:
        self.go(self.home, 0.7)

    def fetch(self) -> Block:
        """Get a new block from out of view."""
        if self.poses:
            self.go(self.outside, 0.6)
        block = self.held = self.block()
        self.pose = replace(self.pose, grip=self.outside, gap=block.size[2])
        self.set_out(block, self.outside - UP * block.size * GRIP_HEIGHT, [])
        self.wait()
        return block

    def take_away(self) -> None:
        self.go(self.outside, 0.7)
        kept = {block: at for block, at in self.pose.centres.items() if block is not self.held}
        self.pose, self.held = Pose(self.outside, OPEN_GAP, kept), None

    def pick_up(self, block: Block) -> None:
        self.grasp(block)
        for below in self.under[block]:
            self.note("pick_up", block, below)
            if isinstance(below, Dish):
                self.note("take_out", block, below)
            for base in self.under[below] if below and not isinstance(below, Dish) else []:
                self.note("unstack", block, below, base)
            for top in dict.fromkeys(self.loads(block, "unstack")):
                self.note("disassemble", top, block, below)
        self.go(self.pose.grip + UP * self.random.uniform(1.1, 1.6), 0.45)

    def put_down(self, block: Block, below: Block | None, foot: Vector | None = None) -> None:
        self.travel(self.grip_for(block, self.spot_on(below) if foot is None else foot))
        self.note("put_down", block, below)
        if isinstance(below, Dish):
            self.note("put_into", block, below)
        for origin in self.under[block]:
            if origin is not below:
                self.note("move", block, origin, below)
        for base in self.under[below] if below and not isinstance(below, Dish) else []:
            again = block in self.loads(below, "stack")
            self.note("stack", block, below, base)
            if not again and any(event[:2] == ("put_down", (below, base)) for event in self.events):
                self.note("assemble", block, below, base)
        self.under[block] = [below]
        self.wait()
        self.release()

    def drop(self, block: Block) -> None:
        self.go(self.spot_on(None) + UP * self.random.uniform(2.8 - self.rough, 3.6), 0.6)
        self.wait()
        self.held = None
        self.note("drop", block)
        start, floor = self.pose.centres[block], block.size[1] / 2
        for tick in range(TICKS_PER_SECOND // 3):
            fall = min(GRAVITY / 2 * (tick / TICKS_PER_SECOND) ** 2, start[1] - floor)
            centres = {**self.pose.centres, block: start - UP * fall}
            self.pose = Pose(self.pose.grip, min(self.pose.gap + 0.08, OPEN_GAP), centres)
            self.poses.append(self.pose)

    def push(self, block: Block, way: Vector | None = None) -> None:
        """Slide a block along the table, by default away from the agent's shoulder."""
        way = np.array([-np.sign(self.agent.approach[0]), 0, 0]) if way is None else way
        self.pose = replace(self.pose, gap=0.3)
        beside = self.grip_on(block) - way * (np.abs(way) @ block.size / 2 + 0.25)
        self.travel(beside - way * 0.5)
        self.go(beside, 0.25)
        self.held, began = block, len(self.poses)
        self.go(beside + way * self.random.uniform(1.3, 2), 0.8)
        self.events.append(("push", (block,), (began + len(self.poses)) // 2))
        self.held = None
        self.wait()
        self.go(self.pose.grip - way * 0.6 + UP * 1.5, 0.4)

    def pass_before(self, block: Block) -> None:
        """Sweep between a block and the camera."""
        middle, sweep = self.grip_on(block) + TOWARDS * 2 + UP * 0.4, np.array([2.0, 0, 0])
        self.travel(middle - sweep)
        self.go(middle + sweep, 1.0)

    def note(self, verb: str, *objects: Block | None) -> None:
        self.events.append((verb, objects, len(self.poses)))

    def loads(self, block: Block | None, verb: str) -> list[Block | None]:
        """What has been stacked on a block, or unstacked from it, since it was last put down."""
        loads: list[Block | None] = []
        for done, objects, _ in self.events:
            if done == "put_down" and objects[0] is block:
                loads = []
            elif done == verb and objects[1] is block:
                loads.append(objects[0])
        return loads

    def labels(
        self, fps: float, box_of: Callable[[Block, Vector], list[float]] | None = None
    ) -> list[Label]:
        """`box_of` says where in the picture a block with some centre is."""
        labels = []
        for verb, objects, tick in self.events:
            names = [block.name if block else TABLE for block in objects]
            frame = round(tick * fps / TICKS_PER_SECOND)
            labels.append(Label(verb=verb, args=[AGENT, *names], frame=frame))
            if verb in ("pick_up", "put_down") and isinstance(objects[1], Dish):
                labels[-1].update({"onto": "dish", "into": True})
            if box_of and objects[0] and verb in ("pick_up", "put_down", "drop", "push"):
                labels[-1]["box"] = box_of(objects[0], self.poses[tick - 1].centres[objects[0]])
        return labels

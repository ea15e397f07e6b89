"""Made-up tracks of a hand and boxes, with their true cues, to fit the path model on.

Lengths are in sizes of the thing that is moved. A place is across, away from the camera, and up.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from leonard_vision.tracks import Cue, Polygon, Track, Tracks

Vector = NDArray[np.float64]

PIXELS = 40  # to a size
UP = np.array([0.0, 0, 1])
GRAVITY = 120, 350  # sizes a second squared
SQUARE = np.array([[-0.5, -0.5], [0.5, -0.5], [0.5, 0.5], [-0.5, 0.5]])


@dataclass(frozen=True)
class Pose:
    thing: Vector
    hand: Vector
    turn: float = 0
    state: str = "resting"
    """Or `carried`, `falling`, `pushed` or `gripped`, as the cues are named."""
    on_thing: bool = False


@dataclass(frozen=True)
class Prop:
    """A thing that never moves."""

    foot: Vector
    width: float
    height: float
    hollow: bool = False


class Story:
    """One thing is carried, pushed, dropped or nudged a few times, among props."""

    ASKEW = 0.25
    """Of a prop's width: the deviation of a thing's place from the middle of its top."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.fps = float(self.random.choice([10, 15, 30, 30]))
        self.side_on = self.chance(0.22)
        self.pitch = 0.0 if self.side_on else np.radians(self.between(2, 55))
        self.pace, self.eased = self.spread(0.5, 4), self.chance(0.55)
        self.pauses = self.between(0, 0.8)
        self.width = self.spread(0.5, 2.5) if self.chance(0.5) else 1.0
        self.height = 1 / self.width
        self.hand_size = self.spread(0.4, 2), self.spread(1, 4)
        self.props: list[Prop] = []
        self.hovers: list[int] = []
        foot, on_thing = self._support(np.zeros(3))
        self.poses = [Pose(foot, foot + self._far(), on_thing=on_thing)]
        self.wait(self.between(0.2, 0.8))
        self.act()
        for _ in range(self.random.integers(3)):
            self._bystander()

    def act(self) -> None:
        actions: list[Callable[[], None]] = [self.carry, self.push, self.nudge, self.topple]
        for _ in range(self.random.choice([1, 1, 2, 3])):
            actions[self.random.choice(4, p=[0.63, 0.3, 0.04, 0.03])]()
            self.wait(self.spread(0.2, 1.5))

    def chance(self, share: float) -> bool:
        return bool(self.random.random() < share)

    def between(self, low: float, high: float) -> float:
        return float(self.random.uniform(low, high))

    def spread(self, low: float, high: float) -> float:
        """Even in the logarithm."""
        return float(np.exp(self.between(np.log(low), np.log(high))))

    def wait(self, seconds: float) -> None:
        self.poses += [self.poses[-1]] * round(seconds * self.fps)

    def become(self, state: str, on_thing: bool | None = None) -> None:
        now = self.poses[-1]
        on_thing = now.on_thing if on_thing is None else on_thing
        self.poses.append(replace(now, state=state, on_thing=on_thing))

    def go(self, way: Vector, held: bool = True, arc: Vector | float = 0, turn: float = 0) -> None:
        """Move the hand, and the thing too if it is held. The way bulges by `arc`."""
        seconds = self.pace * (0.15 + 0.08 * np.linalg.norm(way)) * self.spread(0.7, 1.5)
        shares, now = np.linspace(0, 1, max(round(seconds * self.fps), 2) + 1)[1:], self.poses[-1]
        for share in (1 - np.cos(np.pi * shares)) / 2 if self.eased else shares:
            step = way * share + arc * np.sin(np.pi * share)
            moved = now.thing + held * step, now.hand + step, now.turn + turn * share
            self.poses.append(Pose(*moved, now.state, now.on_thing))

    def carry(self) -> None:
        aside = self.random.choice([-1, 0, 0, 0, 1]) * self._abreast() * self.between(0.5, 1)
        grip = self.between(0, 0.5) if aside else self.between(0.5, 1)
        # A hand that comes from the front reaches below a thing, if the table is not in the way.
        low = self.chance(0.2 if self.poses[-1].on_thing or aside else 0.02) * self.between(0, 1.2)
        self._reach(np.array([aside, 0, self.height * grip - low]))
        if self.chance(0.06):
            self.go(self._level_way(0.4, 1.5))
        while True:
            goal, on_thing = self._goal()
            self.become("carried")
            if on_thing and self.chance(0.12):  # it hovers, which may be the end of the movie
                self._fly(goal + UP * self.between(0.4, 1.8) / np.cos(self.pitch))
                self.wait(self.spread(0.3, 2.5))
                self.hovers.append(len(self.poses) - 1)
                self.go(goal - self.poses[-1].thing + UP * self.between(0.5, 2))
            if self.chance(0.25):
                self._let_fall(goal, on_thing)
                break
            self._fly(goal)
            touches_only = self.chance(0.12)
            self.become("gripped" if touches_only else "resting", on_thing)
            self.wait(self.spread(0.2, 0.8) * self.pace**0.5)
            if not touches_only:
                break
        self._withdraw()

    def push(self) -> None:
        way = self._level_way(0.8, 6)
        if self.poses[-1].on_thing:
            way = np.array([np.sign(way[0]) * self.between(0.8, 3), 0, 0])
        behind = -way / np.linalg.norm(way) * (self._abreast(), 0.3 / self._slant(), 0)
        behind *= (1, self.spread(0.6, 2.5), 1)
        drags = self.chance(0.5 if way[1] <= 0 else 0.1)
        self._reach(UP * self.height * 0.8 if drags else behind)
        self.become("pushed")
        start = self.poses[-1]
        if start.on_thing:
            top = start.thing + way / 2
            self.props.append(Prop(top * (1, 1, 0), abs(way[0]) + 1.5, top[2]))
        bend = np.array([0, self.between(-0.15, 0.15) * abs(way[0]) / self._slant(), 0])
        bend *= not (start.on_thing or self.side_on)
        if self.chance(0.5):
            self.go(way, arc=bend * self.chance(0.5))
        else:
            self.go(way / 2 + bend)
            self.wait(self.spread(0.1, 0.7) * self.chance(self.pauses))
            self.go(way / 2 - bend)
        if start.on_thing and self.chance(0.4):
            self.go(np.sign(way) * (0.8 + self.width / 2))
            self._fall(self.poses[-1].thing * (1, 1, 0), "falling", on_thing=False)
        self.become("resting")
        self.wait(self.spread(0.1, 0.6))
        if self.chance(0.8):
            self._withdraw()

    def nudge(self) -> None:
        self._reach(UP * self.height * 0.8)
        self.go(self._level_way(0.1, 0.5))
        self.wait(0.3)
        self._withdraw()

    def topple(self) -> None:
        now, side = self.poses[-1], self.random.choice([-1, 1])
        if now.on_thing or now.turn:
            return
        self._reach(np.array([-side * self._abreast(), 0, self.height * 0.6]))
        self.become("pushed")
        self.go(np.array([side * (self.width + self.height) / 2, 0, 0]), turn=side * np.pi / 2)
        self.become("resting")
        self._withdraw()

    def _fly(self, goal: Vector, sinks: bool = True) -> None:
        """To a place by way of the air: in an arc, or up, across and down."""
        way = goal - self.poses[-1].thing
        clear = max(way[2], 0) + self.spread(0.35, 4) / np.cos(self.pitch) * sinks
        across = way * (1, 1, 0)
        if sinks and self.chance(0.2):
            self.go(way, arc=UP * max(clear, 0.2 * abs(way[0])))
            return
        # It may rise and sink at a slant, but more steeply than a slide bends.
        most = min(0.6, 2 * (clear - max(way[2], 0)) * np.cos(self.pitch) / (abs(way[0]) + 0.1))
        early, late = (self.between(0.2, 1) * most * self.chance(0.4) for _ in range(2))
        steps = [UP * clear + across * early]
        sway = UP * min(self.random.normal(0, 0.3) * clear, 2) * self.chance(0.3)
        steps.append(across * (1 - early - late) + np.maximum(sway, (max(way[2], 0) - clear) / 2))
        down = way - sum(steps)
        hovers = self.chance(0.2 if goal[2] else 0.03)
        steps += (
            [down * (share := self.between(0.3, 0.7)), down * (1 - share)] if hovers else [down]
        )
        tilt = self.random.normal(0, 0.8) * self.chance(0.15)
        for number, step in enumerate(steps):
            self.go(step, turn={1: tilt, 2: -tilt}.get(number, 0))
            if number < len(steps) - 1 and (number == 2 or self.chance(self.pauses)):
                self.wait(self.spread(0.2, 2) * (5 if self.chance(0.07) else 1))

    def _let_fall(self, goal: Vector, on_thing: bool) -> None:
        """A short fall is part of putting a thing down, the more so if something catches it."""
        height, aside = (
            self.spread(0.5, 4) / np.cos(self.pitch),
            self._level_way(0, 1.3) * self.chance(0.3),
        )
        aside *= not on_thing
        self._fly(goal + UP * height + aside, sinks=self.chance(0.7 if on_thing else 0.15))
        self.wait(self.spread(0.1, 0.8))
        hollow = on_thing and self.props[-1].hollow
        longest = np.inf if hollow else 1.6 if on_thing else 0.5
        drop = height * np.cos(self.pitch) > longest
        self._fall(goal, "falling" if drop else "carried", on_thing)
        self.wait(self.spread(0.1, 0.8))

    def _fall(self, goal: Vector, state: str, on_thing: bool) -> None:
        now = self.poses[-1]
        way = goal - now.thing
        seconds = np.sqrt(2 * abs(way[2]) / self.spread(*GRAVITY)) * (6 if self.chance(0.1) else 1)
        for share in np.linspace(0, 1, max(round(seconds * self.fps), 1) + 1)[1:]:
            step = way * (share, share, share**2)
            self.poses.append(replace(now, thing=now.thing + step, state=state))
        self.become("resting", on_thing)

    def _reach(self, grip: Vector) -> None:
        self.go(self.poses[-1].thing + grip - self.poses[-1].hand, held=False)
        self.wait(self.spread(0.15, 0.7) * self.pace**0.5)

    def _withdraw(self) -> None:
        self.go(self._far() * (self.between(0.1, 0.4) if self.chance(0.15) else 1), held=False)

    def _far(self) -> Vector:
        return np.asarray(UP * self.between(2, 4.5) + self._level_way(0, 4) * self.chance(0.5))

    def _abreast(self) -> float:
        """How far to the side a hand is, when it touches the thing."""
        return (self.width + self.hand_size[0]) / 2 - self.between(0, 0.2)

    def _level_way(self, least: float, most: float) -> Vector:
        """On the table, and so long in the picture."""
        angle = self.between(-np.pi, np.pi) if self.chance(0.6) else np.pi * self.chance(0.5)
        depth = 0 if self.side_on else np.sin(angle) / self._slant()
        across = np.sign(np.cos(angle)) if self.side_on else np.cos(angle)
        return np.asarray(np.array([across, depth, 0]) * self.between(least, most))

    def _slant(self) -> float:
        """The share of a way into the distance that shows in the picture, if that is much."""
        return max(float(np.sin(self.pitch)), 0.4)

    def _goal(self) -> tuple[Vector, bool]:
        """Back where the thing was, or else clear of all props."""
        now = self.poses[-1]
        spot = now.thing * (1, 1, 0) + self._level_way(0, 7) * self.chance(0.9)
        for prop in self.props:
            if (np.abs(self._seen(prop.foot - spot)) < (prop.width + 0.5, prop.height + 1)).all():
                return now.thing, now.on_thing
        return self._support(spot)

    def _support(self, spot: Vector) -> tuple[Vector, bool]:
        """A place to rest over a spot on the table, and whether it is on a thing."""
        if self.chance(0.55):
            ledge = self.side_on and self.chance(0.2)  # which has no outline
            return spot + UP * self.between(1, 4) * ledge, False
        hollow = self.chance(0.25)
        width = self.width * (self.between(1.6, 3.5) if hollow or self.chance(0.3) else 1)
        height = self.spread(1, 2) if hollow else self.spread(0.3, 2.5)
        askew = np.array([np.clip(self.random.normal(0, self.ASKEW), -0.48, 0.48) * width, 0, 0])
        self.props.append(Prop(spot + askew, width, height, hollow))
        return spot + UP * (0.3 if hollow else height), True

    def _bystander(self) -> None:
        """Anywhere on the table, or where the thing at some time seems to be on it."""
        foot = self._level_way(2, 7)
        if self.pitch > 0.2 and self.chance(0.15):
            pose = self.poses[self.random.integers(len(self.poses))]
            depth = (self._seen(pose.thing)[1] - self.between(0.3, 1.2)) / np.sin(self.pitch)
            foot = np.array([pose.thing[0] + self.random.normal(0, 0.9), depth, 0])
        self.props.append(Prop(foot, self.spread(0.6, 2), self.spread(0.6, 2)))

    def _seen(self, places: Vector) -> Vector:
        return np.asarray(
            places @ np.array([[1, 0], [0, np.sin(self.pitch)], [0, np.cos(self.pitch)]])
        )

    def _outlines(self, feet: Vector, width: float, height: float, turns: Vector) -> Vector:
        """In pixels. Seen from above, the top of a box adds to its height."""
        tall = height * np.cos(self.pitch) + min(width, 1.5) * np.sin(self.pitch)
        cos, sin = np.cos(turns)[:, None], np.sin(turns)[:, None]
        x, y = (SQUARE * (width, tall)).T
        corners = np.stack([x * cos + y * sin, y * cos - x * sin], axis=-1)
        corners[..., 1] -= corners[..., 1].min(axis=1, keepdims=True)
        return np.asarray((corners + self._seen(feet)[:, None]) * (PIXELS, -PIXELS) + 1000)

    def _excerpt(self) -> list[Pose]:
        """A movie may begin or end in the middle of things, and most often at a pause."""
        hands = np.array([pose.hand for pose in self.poses])
        pauses = np.flatnonzero(np.diff(np.diff(hands, axis=0).any(axis=1), prepend=True))
        lead = round(self.spread(0.25, 1.5) * self.fps)
        first, last = np.sort(self.random.choice(pauses, 2))
        states = [pose.state for pose in self.poses]
        if "carried" in states and self.chance(0.25):  # just after a grasp, or before a release
            first = states.index("carried") - 1
            last = len(states) - states[::-1].index("carried") if self.chance(0.5) else last
        if self.hovers:
            last = self.hovers[0]
            first = max([0, *pauses[pauses < last][-self.random.integers(2, 7) :][:1]])
        poses = self.poses[first * self.chance(0.45) : last + 1 if self.chance(0.5) else None]
        poses = poses if poses[1:] else self.poses
        return [poses[0]] * lead * self.chance(0.8) + poses + [poses[-1]] * lead * self.chance(0.8)

    def tracks(self) -> Tracks:
        poses = self._excerpt()
        states, frames = np.array([pose.state for pose in poses]), len(poses)
        if self.chance(0.15) and not np.isin(states, ("falling", "pushed")).any():
            poses, states = poses[::-1], states[::-1]
        cues: dict[str, Cue] = {
            one: 1.0 * (states == one) for one in ("falling", "pushed", "gripped")
        }
        cues["carried"] = np.isin(states, ("carried", "falling")).astype(float)
        cues["on_thing"] = np.array([float(pose.on_thing) for pose in poses])
        feet, hands = (
            np.array([getattr(one, part) for one in poses]) for part in ("thing", "hand")
        )
        turns = np.array([pose.turn for pose in poses])
        thing = self._outlines(feet, self.width, self.height, turns)
        hand = self._outlines(hands, *self.hand_size, 0 * turns)
        if self.chance(0.35):
            thing += self.random.normal(0, self.between(0, 1), thing.shape)
        seen: list[Polygon | None] = list(thing)
        if self.chance(0.2):  # it may be carried out of the picture
            top = self.between(2, 4)
            seen = [one if foot[2] < top else None for one, foot in zip(seen, feet, strict=True)]
        objects = [
            Track("thing", False, seen, evidence=cues),
            Track("hand", True, self._flawed(hand)),
        ]
        for number, prop in enumerate(self.props):
            outline = self._outlines(prop.foot[None], prop.width, prop.height, np.zeros(1))[0]
            hollow = {"container": 1.0} if prop.hollow else {}
            covered = self.random.integers(frames) // 4 * self.chance(0.15)
            shown = ([None] * covered + [outline] * (frames - covered))[
                :: self.random.choice([1, -1])
            ]
            objects.append(Track(f"prop_{number}", False, shown, evidence=hollow))
        if self.side_on:
            table = self._outlines(-UP[None], 60, 1, np.zeros(1))[0]
            objects.append(Track("table", False, [table] * frames))
        return Tracks(self.fps, 2000, 2000, frames, tuple(objects))

    def _flawed(self, hand: Vector) -> list[Polygon | None]:
        """An agent's outline is at times lost, or lacks its fingers."""
        outlines: list[Polygon | None] = list(hand)
        for _ in range(self.random.choice([0, 0, 0, 1, 2])):
            start = self.random.integers(len(hand))
            lost, rise = self.chance(0.4), self.between(0.3, 1.5) * PIXELS
            for frame in range(len(hand))[start : start + round(self.spread(0.3, 2) * self.fps)]:
                outlines[frame] = None if lost else hand[frame] - (0, rise)
        return outlines


class Vignette(Story):
    """One short action whose path alone is ambiguous, and which long stories seldom isolate."""

    ASKEW = 0.4

    def act(self) -> None:
        actions = [self.slip, self.tumble, self.prod, self.drag] + [self.carry_only] * 3
        actions += [self.raise_] * 4
        actions[self.random.integers(len(actions))]()

    def slip(self) -> None:
        """It slides out from between the fingers, which stay beside it."""
        start = self.poses[-1]
        self._reach(np.array([self._abreast(), 0, 0]))
        self.become("carried")
        self.go(self._up(0.6, 1.5))
        self.wait(self.spread(0.2, 0.8))
        self._fall(start.thing, "carried" if start.on_thing else "falling", start.on_thing)
        self.wait(self.spread(0.3, 1))

    def tumble(self) -> None:
        """It is let go over a prop, and falls off."""
        self._reach(UP * self.height * 0.8)
        spot = self.poses[-1].thing * (1, 1, 0) + (self.between(3, 5), 0, 0)
        self.props.append(Prop(spot, self.width, height := self.spread(0.7, 1.5)))
        self.become("carried")
        self._fly(spot + UP * height + self._up(0.1, 0.5))
        self.wait(self.spread(0.2, 0.8))
        self._fall(spot + np.array([self.width + self.between(0, 0.5), 0, 0]), "falling", False)
        self.wait(self.spread(0.3, 1))

    def prod(self) -> None:
        """A rod pushes it away from the camera, perhaps until the movie ends."""
        if self.pitch < 0.2 or self.poses[-1].on_thing:
            return self.raise_()
        away = np.array([0, 1 / np.sin(self.pitch), 0])
        self.hand_size = self.spread(0.2, 0.7), self.spread(2, 5)
        self._reach(-away * self.between(0.15, 0.7))
        self.become("pushed")
        self.go(away * self.between(1, 3) + (self.random.normal(0, 0.3), 0, 0))
        return None

    def drag(self) -> None:
        """It is slid round a bend by a hand on its top."""
        if self.pitch < 0.2 or self.poses[-1].on_thing:
            return self.carry_only()
        half = np.array([self.between(1, 3), 0, 0])
        bend = half[[1, 0, 2]] * self.between(0.05, 0.27) / np.sin(self.pitch)
        self._reach(UP * self.height * 0.8)
        self.become("pushed")
        self.go(half + bend)
        self.go(half - bend)
        self.become("resting")
        self.wait(self.spread(0.2, 0.8))
        return self._withdraw()

    def carry_only(self) -> None:
        """The movie ends before the release."""
        self._grasp()
        goal, on_thing = self._goal()
        self.become("carried")
        self._fly(goal)
        self.become("resting", on_thing)
        self.wait(self.spread(0.2, 1))

    def raise_(self) -> None:
        """It is lifted, perhaps at a slant, and is still in the air at the end."""
        self._grasp()
        self.become("carried")
        rise = self._up(0.55, 1.3) if self.chance(0.4) else self._up(1, 3)
        aside = rise[2] * np.cos(self.pitch) * self.between(0, 1.8) * self.chance(0.6)
        self.go(rise + np.array([aside, 0, 0]))
        self.wait(self.spread(0.2, 1.5))
        if self.chance(0.3):  # on, and perhaps towards the camera, which is down the picture
            self.go(np.array([self.between(2.5, 5), 0, -rise[2] * self.between(0, 0.9)]))
            self.wait(self.spread(0.2, 1))

    def _grasp(self) -> None:
        """The movie may begin after it."""
        low = self.between(0.2, 1.5) * (self.poses[-1].on_thing and self.chance(0.4))
        grip = self.between(0, self.height) - low
        self._reach(np.array([self.random.normal(0, 0.3), 0, grip]))
        if self.chance(0.5):
            self.poses = self.poses[-1:]
            self.wait(self.spread(0.25, 1))

    def _up(self, least: float, most: float) -> Vector:
        """So far in the picture."""
        return np.asarray(UP * self.between(least, most) / np.cos(self.pitch))

    def _excerpt(self) -> list[Pose]:
        return self.poses

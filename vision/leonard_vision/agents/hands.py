"""Hands and grippers: the working ends of whatever looks like an arm."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import cv2
import numpy as np

from leonard_vision import colour
from leonard_vision.changes.windows import Window
from leonard_vision.colour import Map, Mask
from leonard_vision.features.key_frames import Floats
from leonard_vision.features.patch_classes import AGENT, GRIP
from leonard_vision.objects.sightings import convex
from leonard_vision.patch import Point, grown
from leonard_vision.tracks import Polygon
from leonard_vision.video.camera import transformed

# Hands are outlined in pictures of half the working size.
SMALLEST_LIMB = 60  # pixels of those
HAND_LENGTH = 26  # pixels from the tip
SUREST_PATCH, SUREST_COLOUR = 3.0, 4.0  # log odds; so an arm's edge goes by its colour
ABOVE_ROOM = 3.0  # log odds by which a limb must beat most of the picture, such as a pink wall
COLOUR_VIEWS = 10  # key frames from which the agent's colours are learnt
REACH_ODDS = 8.0  # added at the point of a limb that is furthest from where it enters the picture
MOST_HANDS = 2
FURTHEST_STEP = 120  # working pixels that a hand may go between key frames
COMPANY = 0.15  # of the busier hand's activity, that a second must have to be no mere shadow


@dataclass(frozen=True, eq=False)
class Hand:
    outline: Polygon
    tip: Point
    activity: float
    """How much its limb moves."""


def find_hands(window: Window, classes: Floats) -> Iterator[tuple[float, list[Hand]]]:
    """For each of the window's own key frames: its seconds, and its hands, the busiest first."""
    size = window.halves[0].shape[1::-1]
    by_colour = _colour_odds(window, classes, size)
    for key in window.own:
        sample, bins = window.key_sample(key), window.bins[window.key_samples[key]]
        by_patch = cv2.resize(classes[key, ..., AGENT].clip(-2 * SUREST_PATCH, SUREST_PATCH), size)
        odds = by_patch + by_colour.take(bins)
        limbs = grown(grown(odds > max(np.median(odds[::4, ::4]) + ABOVE_ROOM, 0), -1), 1)
        if limbs.sum() < SMALLEST_LIMB:  # nothing stands out so far
            limbs = grown(grown(odds > 0, -1), 1)
        count, parts, stats, _ = cv2.connectedComponentsWithStats(grown(limbs, 2).view(np.uint8))
        grip = np.asarray(cv2.resize(classes[key, ..., GRIP], size), np.float32)
        speed = cv2.resize(window.keys.patch_flow[max(key - 2, 0) : key + 3, ..., 2].mean(0), size)
        hands = []
        for part in range(1, count):
            if stats[part, cv2.CC_STAT_AREA] < SMALLEST_LIMB:
                continue
            limb = (parts == part) & limbs
            if limb.sum() >= SMALLEST_LIMB and by_patch[limb].max() > 0:
                outline, tip = _hand_of(limb, grip)
                outline, tip = (
                    transformed(2 * one + 1, sample.pose.to_scene) for one in (outline, tip)
                )
                hands.append(Hand(outline, tip, float((speed[limb] + 0.01).sum())))
        yield sample.seconds, sorted(hands, key=lambda hand: -hand.activity)[:MOST_HANDS]


def follow_hands(found: Sequence[tuple[float, list[Hand]]]) -> list[list[Hand | None]]:
    """For each agent, its hand in each key frame. Each keeps to the nearest one."""
    agents: list[list[Hand | None]] = [[] for _ in range(MOST_HANDS)]
    tips: list[Point | None] = [None] * MOST_HANDS
    first, second = (sum(hands[n].activity for _, hands in found if hands[n:]) for n in (0, 1))
    count = MOST_HANDS if second > COMPANY * first else 1

    def cost(order: tuple[int, ...], hands: list[Hand]) -> float:
        return sum(
            FURTHEST_STEP + agent
            if (tip := tips[agent]) is None
            else float(np.linalg.norm(tip - hand.tip))
            for agent, hand in zip(order, hands, strict=True)
        )

    for _, seen in found:
        hands = seen[:count]
        orders = (
            one for one in product(range(count), repeat=len(hands)) if len(set(one)) == len(one)
        )
        for agent in agents:
            agent.append(None)
        for index, hand in zip(min(orders, key=lambda one: cost(one, hands)), hands, strict=True):
            agents[index][-1], tips[index] = hand, hand.tip
    return [agent for agent in agents if any(agent)]


def _colour_odds(window: Window, classes: Floats, size: tuple[int, ...]) -> Map:
    """By histogram bin, how much commoner a colour is on the agent than elsewhere."""
    keys = np.unique(np.linspace(0, len(window.keys) - 1, COLOUR_VIEWS).astype(int))
    bins = np.array([window.bins[window.key_samples[key]] for key in keys])
    odds = np.array([cv2.resize(classes[key, ..., AGENT], size) for key in keys])
    shares = [
        colour.histogram(bins[side]) / max(side.sum(), 1) + 1e-6 for side in (odds > 1, odds < -1)
    ]
    return np.asarray(np.log(shares[0] / shares[1]).clip(-SUREST_COLOUR, SUREST_COLOUR) - 0.5)


def _hand_of(limb: Mask, grip: Map) -> tuple[Polygon, Point]:
    points = np.argwhere(limb)[:, ::-1].astype(float)
    odds = grip[limb]
    entering = ((points < 3) | (points >= np.array(limb.shape[::-1]) - 3)).any(axis=1)
    if entering.any():
        reach = np.linalg.norm(points - points[entering].mean(axis=0), axis=1)
        odds = odds + REACH_ODDS * reach / reach.max()
    tip = points[odds.argmax()]
    near = points[np.linalg.norm(points - tip, axis=1) < HAND_LENGTH]
    return convex(near), tip

"""Hands and grippers: the part of whatever else moves that is nearest the things it moves."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from itertools import pairwise

import cv2
import numpy as np
from numpy.typing import NDArray

from leonard_vision.agents.foreground import Foreground
from leonard_vision.colour import Mask
from leonard_vision.objects.things import MOVED, SEEN_SHARE, Thing
from leonard_vision.patch import Patch, Point, grown
from leonard_vision.threads import at_each

HAND_REACH = 2.0  # object sizes from the fingertips that count as the hand
DEFAULT_SIZE = 25.0  # working pixels, where there is no object to measure by
RIM = 2  # pixels around an object that are its blurred edge
BRIDGE = 3  # pixels by which a limb is grown, to rejoin fingers and to reach over the rim
SMALLEST_LIMB = 0.45  # of an object's area
FINGER = 450  # working pixels; so much is a limb however large the objects are
MINOR_LIMB = 0.15  # of the largest limb in view; smaller ones count only beside a moving thing
GRIP = 0.5  # object sizes within which a limb may be what moves it
LEAST_MOVER = 1.0  # area of a limb that joins no arm, over that of a thing it moves
MOSTLY_HELD = 0.6  # of the way of moving things, for the agent to count as seen
LONGEST_LEAP = 1.0  # object sizes from the fingertips to another part of the hand
ONE_LOAD = 1.8  # object sizes between the centres of two things that one hand may move
PARTNER = 0.4  # area of one arm over the other's, for them to be two

Points = NDArray[np.int32]


@dataclass(frozen=True, eq=False)
class _Limb:
    outline: Points
    area: float
    enters: frozenset[str]
    """The edges of the picture that it crosses."""

    def gaps(self, point: Point) -> NDArray[np.float64]:
        offsets = self.outline - point
        return np.hypot(offsets[:, 0], offsets[:, 1])


@dataclass(frozen=True, eq=False)
class _Carry:
    """Steps in which a thing is on its way; `middle` is one at which it is far from both ends."""

    thing: Thing
    first: int
    middle: int
    last: int


@dataclass(eq=False)
class Hand:
    outlines: dict[int, NDArray[np.float64]] = field(default_factory=dict)
    """By step."""
    limbs: dict[int, _Limb] = field(default_factory=dict)
    carries: list[_Carry] = field(default_factory=list)


def find_hands(things: list[Thing], steps: range, views: Sequence[Foreground]) -> list[Hand]:
    """One hand does everything, unless two arms are seen or two things move apart at once.

    A grey gripper before a grey wall passes for a shadow, so the first of the views in which
    something holds the things that move is taken.
    """
    carries = sorted(
        (c for thing in things for c in _carries(thing, steps)), key=lambda c: c.middle
    )
    sizes = [carry.thing.size for carry in carries] or [thing.size for thing in things]
    size = float(np.median(sizes or [DEFAULT_SIZE]))

    # What the background holds is no foreground, and whatever is seen in its place is before it.
    cut_out = [t for t in things if t.moves() or not t.best_view.in_background]

    def limbs_in(view: Foreground) -> Callable[[int], list[_Limb]]:
        return cache(lambda step: _limbs(view(step), cut_out, step, size))

    searches = [limbs_in(view) for view in views]
    limbs = max(searches, key=lambda search: min(_held(carries, search), MOSTLY_HELD))
    at_each(steps, limbs)  # fills its cache
    hands: list[Hand] = []
    for carry in carries:
        mover = _limb_at(carry, limbs(carry.middle))
        if not _in_reach(carry, limbs):
            continue
        hand = next((hand for hand in hands if _is_free(hand, carry, mover)), None)
        if hand is None:
            hands.append(hand := Hand())
        if not any(_overlap(carry, other) for other in hand.carries):
            since = (hand.carries[-1].last + carry.first) // 2 if hand.carries else steps.start
            hand.carries.append(carry)
            _trace(hand, mover, range(carry.middle, since - 1, -1), limbs, things, size)
            later = [c.middle for c in carries if c.middle > carry.last]
            until = range(carry.middle, min(later, default=steps.stop - 1) + 1)
            _trace(hand, mover, until, limbs, things, size)
    hands = hands or [Hand()]
    for hand in hands:
        rest = range(max(hand.limbs, default=steps.start), steps.stop)
        _trace(hand, hand.limbs.get(rest.start), rest, limbs, things, size)
    for step in steps:
        _part_idle_hands(hands, step)
    return [hand for hand in hands if hand.outlines]


def _carries(thing: Thing, steps: range) -> list[_Carry]:
    if not thing.moves():
        return []
    centres = thing.centres()
    bounds = [steps.start, *(end for r in thing.rests for end in (r.first, r.last)), steps.stop - 1]
    carries = []
    for first, last in list(pairwise(bounds))[::2]:
        known = np.flatnonzero(~np.isnan(centres[first : last + 1, 0])) + first
        start, end = (np.hypot(*(centres[known] - centres[at]).T) for at in known[[0, -1]])
        under_way = MOVED * thing.size
        if start.max() > under_way and end.max() > under_way:
            leaves, arrives = known[start > under_way / 2][0], known[end > under_way / 2][-1]
            middle = known[np.argmax(np.minimum(start, end))]
            carries.append(_Carry(thing, *(int(s) for s in sorted((leaves, middle, arrives)))))
    return carries


def _limbs(foreground: Mask, things: list[Thing], step: int, size: float) -> list[_Limb]:
    for thing in things:
        if place := thing.places[step]:
            cv2.fillConvexPoly(foreground.view(np.uint8), place.hull.astype(np.int32), (0,))
            cv2.polylines(
                foreground.view(np.uint8), [place.hull.astype(np.int32)], True, (0,), 2 * RIM
            )
    solid = grown(grown(foreground, -1), 1 + BRIDGE).view(np.uint8)
    contours, nesting = cv2.findContours(solid, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_NONE)
    height, width = solid.shape
    limbs = []
    for index, contour in enumerate(contours):
        area = cv2.contourArea(contour)
        if nesting[0, index, 3] >= 0 or area < min(SMALLEST_LIMB * size**2, FINGER):
            continue
        holes = [contours[hole] for hole in np.flatnonzero(nesting[0, :, 3] == index).tolist()]
        left, top, wide, high = cv2.boundingRect(contour)
        edges = {
            "left": left,
            "top": top,
            "right": width - left - wide,
            "bottom": height - top - high,
        }
        outline = np.concatenate([contour, *holes])[::2, 0].astype(np.int32)
        limbs.append(_Limb(outline, area, frozenset(e for e, gap in edges.items() if gap <= 0)))
    return limbs


def _limb_at(carry: _Carry, limbs: list[_Limb]) -> _Limb | None:
    """The largest limb in reach of a thing on its way, or else the nearest."""
    place = carry.thing.places[carry.middle]
    if place is None:
        return None
    reach = (0.5 + GRIP) * place.size
    return min(
        limbs,
        key=lambda limb: (max(limb.gaps(place.centre).min(), reach), -limb.area),
        default=None,
    )


def _in_reach(carry: _Carry, limbs: Callable[[int], list[_Limb]]) -> bool:
    """Whether anything could be moving it, as nothing moves the digits of a caption."""
    return any(
        _could_move(limbs(step), place, 2 * GRIP)
        for step in (carry.first, carry.middle, carry.last)
        if (place := carry.thing.places[step])
    )


def _could_move(limbs: list[_Limb], place: Patch, reach: float) -> bool:
    """Whether a sizeable limb is within so many sizes of a thing."""
    return any(
        limb.gaps(place.centre).min() < (0.5 + reach) * place.size
        for limb in limbs
        if limb.enters or limb.area > LEAST_MOVER * place.area
    )


def _held(carries: list[_Carry], limbs: Callable[[int], list[_Limb]]) -> float:
    """The share of their way on which a sizeable limb is at the things that move."""
    held = [
        _could_move(limbs(step), place, GRIP)
        for carry in carries
        for step in np.linspace(carry.first, carry.last, 5).astype(int).tolist()
        if (place := carry.thing.places[step])
    ]
    return float(np.mean(held or [True]))


def _overlap(first: _Carry, second: _Carry) -> bool:
    shared = min(first.last, second.last) - max(first.first, second.first)
    return shared > min(first.last - first.first, second.last - second.first) / 3


def _is_free(hand: Hand, carry: _Carry, mover: _Limb | None) -> bool:
    for other in hand.carries:
        if _overlap(carry, other):
            step = min(max(carry.middle, other.first), other.last)
            ours, theirs = carry.thing.places[step], other.thing.places[step]
            if (
                not (ours and theirs)
                or min(carry.thing.shown[step], other.thing.shown[step]) < 2 * SEEN_SHARE
            ):
                return True
            gap = np.linalg.norm(ours.centre - theirs.centre)
            return bool(gap < ONE_LOAD * (ours.size + theirs.size) / 2)
    own = hand.limbs.get(carry.middle)
    if own is None or mover is None or own is mover or not (own.enters and mover.enters):
        return True
    return min(own.area, mover.area) < PARTNER * max(own.area, mover.area)


def _trace(
    hand: Hand,
    limb: _Limb | None,
    steps: range,
    limbs: Callable[[int], list[_Limb]],
    things: list[Thing],
    size: float,
) -> None:
    """Follow a hand from limb to limb, drawing it around its point nearest the things it moves."""
    tip: Point | None = None
    for step in steps:
        held = [c.thing for c in hand.carries if c.first <= step <= c.last]
        wanted = held or [c.thing for c in hand.carries[-1:]] or things
        targets = [place.centre for thing in wanted if (place := thing.places[step])]
        if step != steps.start or limb is None:
            limb = _next_limb(limbs(step), tip, targets[0] if held and targets else None, size)
        if limb is None:
            tip = None
            continue
        aims = targets or [limb.outline.mean(axis=0) if tip is None else tip]
        tip = limb.outline[np.min([limb.gaps(aim) for aim in aims], axis=0).argmin()].astype(float)
        near = limb.outline[limb.gaps(tip) <= HAND_REACH * size]
        if len(hull := cv2.convexHull(near)) >= 3:
            hand.outlines[step], hand.limbs[step] = hull[:, 0].astype(np.float64), limb


def _next_limb(
    limbs: list[_Limb], tip: Point | None, load: Point | None, size: float
) -> _Limb | None:
    largest = max((limb.area for limb in limbs), default=0)

    def cost(limb: _Limb) -> float:
        minor = size * (limb.area < MINOR_LIMB * largest)
        from_load = 0 if load is None else max(limb.gaps(load).min() - (0.5 + GRIP) * size, 0)
        return float(3 * from_load + from_tip(limb) + minor)

    def from_tip(limb: _Limb) -> float:
        return -size * limb.area / largest if tip is None else float(limb.gaps(tip).min())

    at_the_tip = [limb for limb in limbs if tip is not None and from_tip(limb) < GRIP * size]

    def counts(limb: _Limb) -> bool:
        if limb in at_the_tip:
            return True
        # A hand does not leap after what it drops, to a shadow on the table.
        if at_the_tip and not limb.enters and from_tip(limb) > LONGEST_LEAP * size:
            return False
        return load is not None or limb.area >= MINOR_LIMB * largest

    return min(filter(counts, limbs), key=cost, default=None)


def _part_idle_hands(hands: list[Hand], step: int) -> None:
    """A hand that carries nothing and shares a limb with another has left the picture."""

    def idle_for(hand: Hand) -> int:
        return min((max(c.first - step, step - c.last, 0) for c in hand.carries), default=0)

    def at_work(hand: Hand, other: Hand) -> bool:
        """It touches one of its things, away from the other hand. A torso joins both arms."""
        outline = hand.outlines[step].astype(np.float32)
        return any(
            -cv2.pointPolygonTest(outline, place.centre.tolist(), True) < place.size
            and np.hypot(*(other.outlines[step] - place.centre).T).min() > place.size
            for carry in hand.carries
            if (place := carry.thing.places[step])
        )

    owners: dict[_Limb, Hand] = {}
    for hand in sorted((hand for hand in hands if step in hand.limbs), key=idle_for):
        owner = owners.setdefault(hand.limbs[step], hand)
        if owner is not hand and idle_for(hand) and not at_work(hand, owner):
            del hand.outlines[step]

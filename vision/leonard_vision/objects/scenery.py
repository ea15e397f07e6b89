"""Of all that never moves, the little that takes part: what things rest on, and their like."""

import numpy as np

from leonard_vision import colour
from leonard_vision.colour import Image
from leonard_vision.objects.appearance import (
    CRISPEST,
    PLAIN_TO_SEE,
    REGULAR,
    SMALLEST_MOVER,
    STRIKING,
)
from leonard_vision.objects.things import Thing
from leonard_vision.patch import Patch
from leonard_vision.video.background import CHROMA_NOISE, DEEPEST_SHADOW

VIVID = 18.0  # chroma steps, for a bystander to be worth naming
BYSTANDER_SIZES = (0.3, 4.0)  # its area over that of a thing that moves
BYSTANDER_MARGIN = 8  # working pixels; nearer the picture's edge it may be a sleeve or a logo
MOST_BYSTANDERS = 10
SUPPORT_AREAS = (0.3, 12.0)  # over that of what rests on it; anything larger is the table
TALLEST_RIM = 1.0  # sizes by which the far side of a plate or bowl is above what it holds
TOUCH = 0.2  # sizes between a thing and what it may rest on
STILL_STEPS = 3  # in one place, for a thing to be resting there


def taking_part(things: list[Thing], backdrop: Image) -> list[Thing]:
    """The things that move, first; then what is under them; then striking things nearby."""
    chosen = [t for t in things if t.moves() or t.marked]
    others = [t for t in things if t not in chosen and not _is_a_shadow(t, backdrop)]
    bystanders = _bystanders(others, [thing.best_view.patch.area for thing in chosen], backdrop)
    for thing in chosen:
        places = _resting_places(thing)
        under = [
            other
            for other in filter(_is_distinct, others)
            if any(may_hold(other.best_view.patch, place) for place in places)
        ]
        chosen += under
        others = [other for other in others if other not in under]
    return chosen + [thing for thing in bystanders if thing in others]


def _is_distinct(thing: Thing) -> bool:
    """The grain of a table and the clutter behind it are both faint and ragged."""
    view = thing.best_view
    return view.contrast >= PLAIN_TO_SEE or view.patch.solidity >= CRISPEST


def _resting_places(thing: Thing) -> list[Patch]:
    places = [place for place in thing.places if place]
    stays = zip(places, places[STILL_STEPS - 1 :], strict=False)
    return [*{first for first, last in stays if first is last}, *places[:1], *places[-1:]]


def may_hold(below: Patch, above: Patch) -> bool:
    return bool(
        SUPPORT_AREAS[0] <= below.area / above.area <= SUPPORT_AREAS[1]
        and below.window[0].stop > above.window[0].stop
        and below.top > above.top - TALLEST_RIM * above.size
        and above.filled.shifted(0, int(TOUCH * above.size) + 2).shared(below.filled)
        > 0.02 * above.area
    )


def _bystanders(things: list[Thing], areas: list[int], backdrop: Image) -> list[Thing]:
    least, most = BYSTANDER_SIZES
    low, high = (least * min(areas), most * max(areas)) if areas else (SMALLEST_MOVER, np.inf)
    striking = [
        thing
        for thing in things
        if (view := thing.best_view).contrast >= STRIKING
        and colour.vividness(view.colour) >= VIVID
        and view.patch.solidity >= REGULAR
        and low <= view.patch.area <= high
        and view.patch.margin(backdrop.shape) > BYSTANDER_MARGIN
    ]
    return sorted(striking, key=lambda thing: -thing.best_view.contrast)[:MOST_BYSTANDERS]


def _is_a_shadow(thing: Thing, backdrop: Image) -> bool:
    """Whether it is merely darker than the surface around it."""
    view = thing.best_view
    around = view.patch.filled.ring(2, 5, backdrop.shape).pixels(backdrop).astype(np.float32)
    darker = around[:, 0] - view.colour[0]
    tint = np.hypot(*(around[:, 1:] - view.colour[1:]).T)
    allowed = CHROMA_NOISE + 0.25 * colour.vividness(around)
    return bool(np.mean((darker > 0) & (darker < DEEPEST_SHADOW * 1.3) & (tint < allowed)) > 0.5)

"""Find room beside each outline for its name and its ground symbol."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

Point = tuple[int, int]
Size = tuple[int, int]
Outline = tuple[Point, ...]
Box = tuple[float, float, float, float]
"""Left, top, right, bottom."""

# All in ems, the height of the lettering.
TAG_HEIGHT = 1.35
TAG_PADDING = 0.4
TAG_GAP = 0.45
GROUND_WIDTH = 1.8
ROOMY = 4.5  # an outline this many tags high has its tag inside
STICKINESS = 0.3  # the share of a tag that may be covered before it changes sides
TAG_WEIGHT, OWN_WEIGHT = 3.0, 0.4  # covering a tag, or its own object, against covering another

RIGHT, LEFT, ABOVE, BELOW, INSIDE = range(5)


class Tag(NamedTuple):
    x: int
    y: int
    width: int
    side: int
    ground: tuple[int, int, int]
    """Where a ground symbol would be fixed, and whether it points right (1) or left (-1)."""


def place_tags(
    outlines: Mapping[str, Outline],
    widths: Mapping[str, float],
    before: Mapping[str, Tag],
    size: Size,
    em: float,
) -> dict[str, Tag]:
    """Each tag takes the side on which it covers least, preferring the one that it had."""
    height = TAG_HEIGHT * em
    bounds = {name: _bounds(outline, size) for name, outline in outlines.items()}
    roomy = {
        name
        for name, (left, top, right, bottom) in bounds.items()
        if right - left > widths[name] + 3 * GROUND_WIDTH * em and bottom - top > ROOMY * height
    }
    placed: list[Box] = []
    tags = {}
    for name in sorted(outlines, key=roomy.__contains__):
        width, (_, top, _, bottom) = widths[name], bounds[name]
        middle = (top + bottom) / 2
        left, right = (min(max(x, 0), size[0]) for x in _extent_at(outlines[name], middle))
        centre, sideways, upwards = (left + right) / 2, width / 2, height / 2
        centres = {INSIDE: (centre, middle)} if name in roomy else {}
        centres[RIGHT] = right + TAG_GAP * em + sideways, middle
        centres[LEFT] = left - TAG_GAP * em - sideways, middle
        centres[ABOVE] = centre, top - TAG_GAP * em - upwards
        centres[BELOW] = centre, bottom + TAG_GAP * em + upwards
        centres[INSIDE] = centre, middle  # in a pile, better on its own object than on another
        others = [box for other, box in bounds.items() if other != name and other not in roomy]
        had = before[name].side if name in before and name not in roomy else None
        options = []
        for side in sorted(centres, key=lambda side: side != had):
            x, y = centres[side]
            x, y = _within(x, sideways, size[0]), _within(y, upwards, size[1])
            box = x - sideways, y - upwards, x + sideways, y + upwards
            covered = _covered(box, others) + TAG_WEIGHT * _covered(box, placed)
            if name not in roomy:
                covered += OWN_WEIGHT * _covered(box, [bounds[name]])
            cost = covered / (width * height) - STICKINESS * (side == had)
            options.append((cost, side, box))
            if cost <= 0:  # none of the others can do better
                break
        _, side, box = min(options, key=lambda option: option[0])
        placed.append(box)
        ground = _ground(box, side, size[0], GROUND_WIDTH * em)
        tags[name] = Tag(round(box[0]), round(box[1]), round(width), side, ground)
    return tags


def _ground(box: Box, side: int, picture_width: int, needed: float) -> tuple[int, int, int]:
    """On the tag's outer end. On the outline, it could be taken for a neighbour's."""
    left, top, right, bottom = box
    on_right = right + needed <= picture_width if side == RIGHT else left < needed
    return round(right if on_right else left), round((top + bottom) / 2), 1 if on_right else -1


def _within(centre: float, half: float, extent: int) -> float:
    return max(half, min(centre, extent - half))


def _bounds(outline: Outline, size: Size) -> Box:
    """Of the part that is in the picture."""
    xs, ys = zip(*outline, strict=True)
    return max(min(xs), 0), max(min(ys), 0), min(max(xs), size[0]), min(max(ys), size[1])


def _extent_at(outline: Outline, y: float) -> tuple[float, float]:
    """From where to where a level line runs inside an outline."""
    edges = zip(outline, outline[1:] + outline[:1], strict=True)
    crossings = [
        x0 + (x1 - x0) * (y - y0) / (y1 - y0)
        for (x0, y0), (x1, y1) in edges
        if (y0 < y) != (y1 < y)
    ] or [x for x, _ in outline]
    return min(crossings), max(crossings)


def _covered(box: Box, others: Iterable[Box]) -> float:
    left, top, right, bottom = box
    return sum(
        (min(right, x1) - max(left, x0)) * (min(bottom, y1) - max(top, y0))
        for x0, y0, x1, y1 in others
        if x0 < right and left < x1 and y0 < bottom and top < y1
    )

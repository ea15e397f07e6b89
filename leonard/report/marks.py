"""What is drawn on each frame, and where. The overlay movie and the report both draw these.

The marks are those of the paper's Figure 7: a ground symbol, solid and hollow joints, and a
number for each layer.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

import numpy as np
import shapely

from leonard.report.lettering import shortened, text_width
from leonard.report.tags import TAG_HEIGHT, TAG_PADDING, Outline, Point, Size, Tag, place_tags
from leonard.values.models import Model
from leonard_vision.tracks import Track, Tracks

EMS_ACROSS = 40  # the longer side of the picture, in heights of the lettering
UNCROWDED = 8  # objects whose tags fit at that size
MOST_SHRINKING = 1.6  # smaller lettering could not be read
LONGEST_NAME = 24  # characters in a tag
OUT_OF_SIGHT = 8  # pictures' widths; corners further out would overflow OpenCV's drawing
JOINT_RADIUS = 0.36  # ems
GROUND_STROKES = (  # in ems from where it is fixed, for a symbol that points right
    ((0.0, 0.0), (1.05, 0.0)),
    ((1.05, 0.0), (1.05, 0.55)),
    ((0.4, 0.55), (1.7, 0.55)),
    ((0.65, 0.92), (1.45, 0.92)),
    ((0.9, 1.29), (1.2, 1.29)),
)

Scale = tuple[float, float]


class Figure(NamedTuple):
    """One object, in the picture's pixels."""

    outline: Outline
    hidden: bool
    tag: Tag
    layer: int | None
    grounded: bool


class JointMark(NamedTuple):
    at: Point
    rigid: bool


class Marks(NamedTuple):
    figures: Mapping[str, Figure]
    joints: tuple[JointMark, ...]


NO_MARKS = Marks({}, ())


def em_of(tracks: Tracks, size: Size) -> float:
    """The height of the lettering, which is smaller where many objects are in view at once."""
    seen = sum(polygon is not None for track in tracks.objects for polygon in track.polygons)
    crowding = math.sqrt(seen / tracks.frames / UNCROWDED)
    return max(size) / EMS_ACROSS / min(max(crowding, 1), MOST_SHRINKING)


def tag_text(name: str) -> str:
    return shortened(name, LONGEST_NAME)


def number_layers(models: Sequence[Model]) -> list[dict[str, int]]:
    """Each object's layer in each model.

    Layers keep their numbers, or they would flicker. Where they part or merge, the number stays
    with what is not held.
    """
    numbered: list[dict[str, int]] = []
    for model in models:
        before, now = numbered[-1] if numbered else {}, dict[str, int]()
        held = {name for joint in model.joints for name in (joint.first, joint.second)}
        for layer in sorted(model.layers, key=lambda layer: -len(set(layer) - held)):
            taken = set(now.values())
            had = (before[name] for name in sorted(layer, key=held.__contains__) if name in before)
            kept = [number for number in had if number not in taken]
            reserved = taken | set(before.values())
            fresh = next(number for number in count() if number not in reserved)
            now.update(dict.fromkeys(layer, max(kept, key=kept.count, default=fresh)))
        numbered.append(now)
    return numbered


def marks_by_frame(tracks: Tracks, models: Sequence[Model], size: Size) -> Iterator[Marks]:
    """Frames in which nothing changes share one value."""
    em = em_of(tracks, size)
    names = [track.name for track in tracks.objects]
    widths = {name: text_width(tag_text(name), em) + 2 * TAG_PADDING * em for name in names}
    scale = size[0] / tracks.width, size[1] / tracks.height
    looks = [_looks(track, scale, OUT_OF_SIGHT * max(size)) for track in tracks.objects]
    marks, last = NO_MARKS, None
    for now in zip(_accounts(models, tracks.frames), *looks, strict=True):
        if now != last:
            (model, layers), *seen = last = now
            present = {name: look for name, look in zip(names, seen, strict=True) if look}
            outlines = {name: outline for name, (outline, _) in present.items()}
            tags = place_tags(
                outlines,
                {name: widths[name] + (name in layers) * TAG_HEIGHT * em for name in present},
                {name: figure.tag for name, figure in marks.figures.items()},
                size,
                em,
            )
            grounded = model.grounded if model else ()
            figures = {
                name: Figure(outline, hidden, tags[name], layers.get(name), name in grounded)
                for name, (outline, hidden) in present.items()
            }
            marks = Marks(figures, tuple(_joints(model, outlines, scale)) if model else ())
        yield marks


def _accounts(models: Sequence[Model], frames: int) -> list[tuple[Model | None, Mapping[str, int]]]:
    accounts: list[tuple[Model | None, Mapping[str, int]]] = [(None, {})] * frames
    for model, layers in zip(models, number_layers(models), strict=True):
        accounts[model.start : model.stop] = [(model, layers)] * (model.stop - model.start)
    return accounts


def _looks(track: Track, scale: Scale, reach: int) -> Iterator[tuple[Outline, bool] | None]:
    """The outline in each frame, and whether it is inferred rather than seen."""
    hidden = np.zeros(len(track.polygons), bool)
    for first, stop in track.hidden:
        hidden[first:stop] = True
    drawn, outline = None, Outline()
    for polygon, inferred in zip(track.polygons, hidden.tolist(), strict=True):
        if polygon is not None and polygon is not drawn:
            corners = np.rint(polygon * scale).clip(-reach, reach).astype(int).tolist()
            drawn, outline = polygon, tuple((x, y) for x, y in corners)
        yield None if polygon is None else (outline, inferred)


def _joints(model: Model, outlines: Mapping[str, Outline], scale: Scale) -> Iterator[JointMark]:
    for joint in model.joints:
        ends = [outlines[name] for name in (joint.first, joint.second) if name in outlines]
        if joint.point:
            x, y = np.multiply(joint.point, scale).tolist()
        elif len(ends) == 2:
            first, second = (shapely.multipoints(end).convex_hull for end in ends)
            meeting = first.intersection(second) or shapely.shortest_line(first, second)
            x, y = meeting.centroid.coords[0]
        elif ends:  # joined to something out of view
            x, y = np.mean(ends[0], axis=0).tolist()
        else:
            continue
        yield JointMark((round(x), round(y)), joint.rigid)

"""The format leonard-tracks/1."""

import numpy as np

from leonard.common.errors import InputError
from leonard.common.fields import Field
from leonard.common.limits import MAX_FRAME_SIDE
from leonard.inputs.parsing import documents
from leonard.inputs.parsing.number_pairs import read_pairs
from leonard.inputs.parsing.omissions import Omissions
from leonard.inputs.parsing.outlines import convex_outline
from leonard.inputs.parsing.sizes import check_size, read_side
from leonard_vision.tracks import Cue, Polygon, Track, Tracks


def read_tracks(document: Field) -> Tracks:
    items = document["objects"].items()
    frames = document["frames"].whole()
    check_size(document, len(items), frames)
    width, height = read_side(document["width"]), read_side(document["height"])
    omissions = Omissions()
    objects = tuple(
        Track(
            name,
            agent,
            _read_polygons(item, frames, omissions),
            _read_hidden(item, frames),
            _read_evidence(item, frames),
            noun=documents.read_noun(item),
        )
        for item, (name, agent) in zip(items, documents.read_objects(items).items(), strict=True)
    )
    outlines = (polygon for track in objects for polygon in track.polygons)
    omissions.report(anything_kept=any(polygon is not None for polygon in outlines))
    tolerance = document.get("tolerance")
    if tolerance:
        tolerance.limit(tolerance.number(), MAX_FRAME_SIDE, "pixels of tolerance")
    documents.repeat_warnings(document)
    return Tracks(
        fps=documents.read_fps(document),
        width=width,
        height=height,
        frames=frames,
        objects=objects,
        tolerance=tolerance.number(least=0) if tolerance else None,
        times=documents.read_times(document, frames),
        cuts=tuple(sorted({_read_frame(cut, frames) for cut in document.items_of("cuts")} - {0})),
    )


def _read_frame(field: Field, frames: int) -> int:
    if field.whole() > frames:
        raise field.error(f"frame {field.whole()} is past the end of the {frames} frames")
    return field.whole()


def _read_polygons(item: Field, frames: int, omissions: Omissions) -> list[Polygon | None]:
    field = item["polygons"]
    listed = field.sequence()
    if len(listed) != frames:
        raise field.error(
            f"{item['name'].value!r} has {len(listed)} polygons, but there are {frames} frames; "
            "write null where it is not seen"
        )
    polygons: list[Polygon | None] = []
    for frame, corners in enumerate(listed):
        if corners is None:
            polygons.append(None)
        elif frame and corners == listed[frame - 1] and polygons[-1] is not None:
            polygons.append(polygons[-1])
        else:
            place = field.item(frame)
            polygons.append(None)
            with omissions.of_flat_shapes():
                try:
                    polygons[-1] = convex_outline(read_pairs(place), place)
                except InputError as error:
                    cause = f"{error.cause} ({item['name'].value!r} in frame {frame})"
                    raise type(error)(cause, error.file, error.place) from None
    return polygons


def _read_hidden(item: Field, frames: int) -> tuple[tuple[int, int], ...]:
    ranges = []
    for field in item.items_of("hidden"):
        first, stop = (_read_frame(bound, frames) for bound in field.items(2))
        if stop < first:
            raise field.error(f"the range [{first}, {stop}] is reversed")
        ranges.append((first, stop))
    return tuple(ranges)


def _read_evidence(item: Field, frames: int) -> dict[str, Cue]:
    evidence = item.get("evidence")
    if evidence is None:
        return {}
    cues = {name: evidence.get(name) for name in evidence.mapping()}
    return {name: _read_cue(cue, frames) for name, cue in cues.items() if cue}


def _read_cue(field: Field, frames: int) -> Cue:
    if not isinstance(field.value, list):
        return _read_grade(field)
    if len(field.value) != frames:
        raise field.error(
            f"{len(field.value)} values are given for {frames} frames; "
            "write null where it is unknown, or one number for all frames"
        )
    return np.array([np.nan if one.value is None else _read_grade(one) for one in field.items()])


def _read_grade(field: Field) -> float:
    if not 0 <= field.number() <= 1:
        raise field.expected("a number from 0 to 1")
    return field.number()

"""The things of one shot: those that move, those that may have, and those that lie still."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from leonard_vision.features.patch_classes import OBJECT
from leonard_vision.objects.sightings import Sighting, convex
from leonard_vision.objects.supports import is_under
from leonard_vision.patch import Point
from leonard_vision.perceptron import sigmoid
from leonard_vision.tracking.assignment import Candidate
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.paths import SHORTEST_STATE, Path, Seconds, doubtful_path, path_of

WORTH_A_CUE, WORTH_A_TRACK = 0.05, 0.3  # chances of an unlikely change
MOST_BYSTANDERS = 6  # things that take no part in any change; each one slows the theory
ROOMY = 1.3  # times the size of a thing, for another to have room for it
MOSTLY = 0.6  # of a box that others cover, for it to show nothing new


def arrange(
    chains: Sequence[Sequence[Candidate]],
    unlikely: Sequence[Candidate],
    stills: Sequence[Sighting],
    times: Seconds,
) -> list[Path]:
    """`stills` with a name are those that the user marked."""
    paths = [path_of(chain, times) for chain in chains]
    moved = list(paths)

    def path_for(view: Sighting) -> Path:
        if not (path := _find(view, paths)):
            paths.append(path := Path.lying_still(times, view))
        return path

    for view in (one for one in stills if one.name):
        if view.name not in (path.name for path in paths):
            path_for(view).name = view.name
    for own, chain in zip(moved, chains, strict=True):
        for change in (one.change for one in chain if one.change.supports):
            paths += _new_supports(change, [path for path in paths if path is not own], times)
    for candidate in sorted(unlikely, key=lambda one: -one.chance):
        change = candidate.change
        if candidate.chance > WORTH_A_CUE and not (change.before and change.after):
            known = _find(replace(change.thing, seconds=change.seconds), moved)
            if not known and candidate.chance > WORTH_A_TRACK:
                known = _find(change.thing, paths)
                if not known:
                    paths.append(known := doubtful_path(candidate, times))
            if known:
                known.offer(candidate)
    most = len(paths) + MOST_BYSTANDERS
    for view in sorted(stills, key=lambda one: -one.classes[OBJECT]):
        seen = (path.at(view.seconds) for path in paths)
        # Like things in a tower get one outline, which only all of them together cover.
        if len(paths) < most and sum(_covered(view.box, one.box) for one in seen if one) < MOSTLY:
            path_for(view)
    for path in paths:
        if path.contents:
            path.cues["container"] = float(sigmoid(np.mean(path.contents)))
    return paths


def _find(view: Sighting, paths: Iterable[Path]) -> Path | None:
    """The thing that is in a view's place at its time."""
    return next((p for p in paths if (seen := p.at(view.seconds)) and seen.coincides(view)), None)


def _new_supports(change: Change, others: list[Path], times: Seconds) -> list[Path]:
    """Those that are not yet known. The one just under the thing is told what it holds."""
    views = [replace(view, seconds=change.seconds) for view in change.supports]
    # The two were seen at different times, so a shaking camera may leave a gap between them.
    if (gap := views[0].box[0, 1] - change.thing.box[1, 1]) > 0:
        taller = np.concatenate([views[0].outline, views[0].outline - (0, gap)])
        views[0] = replace(views[0], outline=convex(taller))
    bearers = (p for p in others if (seen := p.at(change.seconds)) and _bears(seen, change))
    if not views[0].sharp and (bearer := next(bearers, None)):
        bearer.contents.append(change.in_container)
        return []
    found = [_find(view, others) or Path.lying_still(times, view) for view in views]
    found[0].contents.append(change.in_container)
    if found[0].still and not found[0].best_view.sharp:
        # Each rough outline is a part of the support, and all of them are under some load.
        corners = np.concatenate([found[0].best_view.outline, views[0].outline])
        found[0].best_view = replace(found[0].best_view, outline=convex(corners))
        found[0].show(-np.inf, np.inf, found[0].best_view)
    elif found[0].still and not is_under(found[0].shapes[-1].box, change.thing.box):
        # The camera has drifted, or the support has been nudged, since it was first seen.
        found[0].show(change.begins - SHORTEST_STATE, np.inf, views[0])
    return [path for path in found if path not in others]


def _bears(support: Sighting, change: Change) -> bool:
    load, (low, high) = change.thing, support.box
    if support.covers(load.centre) and support.size > ROOMY * load.size:
        return True
    over = low[0] < load.centre[0] < high[0] and is_under(support.box, load.box)
    return bool(over and change.in_container < 0)


def _covered(box: Point, other: Point) -> float:
    shared = (np.minimum(box[1], other[1]) - np.maximum(box[0], other[0])).clip(0)
    return float(shared.prod() / (box[1] - box[0]).prod())

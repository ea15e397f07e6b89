"""From a chunk's pixels to the things and hands of each of its shots."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from leonard_vision.agents.foreground import foregrounds
from leonard_vision.agents.hands import Hand, find_hands
from leonard_vision.evidence import Evidence, Inventory
from leonard_vision.features.backbone import Backbone
from leonard_vision.features.heads import Heads, shipped_heads
from leonard_vision.features.key_frames import choose_key_frames, keys_within
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.features.reuse import describe_shot
from leonard_vision.memory import release_freed
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.seeds import find_seeds
from leonard_vision.objects.things import Thing
from leonard_vision.tracking.by_features import Matcher
from leonard_vision.tracking.colour_shots import ColourShot, follow_colours
from leonard_vision.tracking.context import Glance
from leonard_vision.tracking.cues import course_of
from leonard_vision.tracking.motion import Motion
from leonard_vision.tracking.proposals import propose
from leonard_vision.tracking.selection import judge, select
from leonard_vision.tracking.sequence import read_cues
from leonard_vision.video.chunks import Chunk


@dataclass(frozen=True)
class Shot:
    """Steps of a chunk with no cut among them."""

    steps: range
    things: list[Thing]
    hands: list[Hand]
    evidence: dict[Thing, Evidence]


def analyse(chunk: Chunk, marks: Marks, backbone: Backbone | None) -> Iterator[Shot]:
    shots = list(follow_colours(chunk, marks))
    if backbone is None:
        yield from (with_hands(chunk, shot, marks, None, {}) for shot in shots)
        return
    heads, keys = shipped_heads(), choose_key_frames(chunk)
    for shot in shots:
        if own := keys_within(keys, shot.steps):
            maps = _maps(chunk, keys[own], backbone, heads)
            release_freed()
            yield with_hands(chunk, shot, marks, maps, _learned_things(chunk, shot, maps, heads))
        else:
            yield with_hands(chunk, shot, marks, None, {})


def _maps(chunk: Chunk, steps: NDArray[np.int64], backbone: Backbone, heads: Heads) -> PatchMaps:
    release_freed()
    projected = heads.project(describe_shot(backbone, chunk.images[steps]))
    return PatchMaps.of(chunk, steps, projected, heads)


def _learned_things(
    chunk: Chunk, shot: ColourShot, maps: PatchMaps, heads: Heads
) -> dict[Thing, Evidence]:
    seeds, odds = find_seeds(maps, heads)
    proposals = propose(seeds, shot.things, Matcher(maps, odds), chunk.seconds, heads)
    motion = Motion(chunk, shot.steps)
    courses = (course_of(one, maps, motion).with_looks(heads) for one in proposals)
    glances = [Glance.of(course, read_cues(course, heads), heads) for course in courses]
    chosen = select(judge(proposals, glances, heads))
    return Inventory(chunk, shot, maps, heads, motion.seconds).take(chosen)


def with_hands(
    chunk: Chunk,
    shot: ColourShot,
    marks: Marks,
    maps: PatchMaps | None,
    evidence: dict[Thing, Evidence],
) -> Shot:
    things = list(evidence) if maps else shot.things
    hands = find_hands(things, shot.steps, foregrounds(chunk, shot, marks, maps))
    return Shot(shot.steps, things, hands, evidence)

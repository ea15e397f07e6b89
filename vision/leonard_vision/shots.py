"""From a chunk's pixels to the things and hands of each of its shots."""

from collections.abc import Iterator
from dataclasses import dataclass

from leonard_vision.agents.foreground import foregrounds
from leonard_vision.agents.hands import Hand, find_hands
from leonard_vision.evidence import Evidence, Inventory
from leonard_vision.features.backbone import Backbone
from leonard_vision.features.heads import Heads, shipped_heads
from leonard_vision.features.key_frames import KEYS_TO_COMPARE, choose_key_frames, keys_within
from leonard_vision.features.patch_maps import PatchMaps
from leonard_vision.features.reuse import describe_frames
from leonard_vision.memory import release_freed
from leonard_vision.objects.marks import Marks
from leonard_vision.objects.seeds import find_seeds
from leonard_vision.objects.things import Thing
from leonard_vision.threads import begin
from leonard_vision.tracking.by_features import Matcher
from leonard_vision.tracking.colour_shots import ColourShot, follow_colours
from leonard_vision.tracking.context import Glance
from leonard_vision.tracking.cues import course_of
from leonard_vision.tracking.looks import measure_looks, read_looks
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
    if backbone is None or len(chunk) < KEYS_TO_COMPARE:
        yield from (with_hands(chunk, one, marks, None, {}) for one in follow_colours(chunk, marks))
        return
    by_pixels = begin(lambda: _follow_pixels(chunk, marks))
    heads, keys = shipped_heads(), choose_key_frames(chunk)
    projected = heads.project(describe_frames(backbone, chunk.images[keys]))
    for shot, motion in by_pixels.result():
        if own := keys_within(keys, shot.steps):
            maps = PatchMaps.of(chunk, keys[own], projected[own], heads)
            release_freed()
            evidence = _learned_things(chunk, shot, maps, motion, heads)
            yield with_hands(chunk, shot, marks, maps, evidence)
        else:
            yield with_hands(chunk, shot, marks, None, {})


def _follow_pixels(chunk: Chunk, marks: Marks) -> list[tuple[ColourShot, Motion]]:
    """All that needs no features, and so can run beside the backbone."""
    shots = list(follow_colours(chunk, marks))
    release_freed()
    return [(shot, Motion(chunk, shot.steps)) for shot in shots]


def _learned_things(
    chunk: Chunk, shot: ColourShot, maps: PatchMaps, motion: Motion, heads: Heads
) -> dict[Thing, Evidence]:
    seeds, odds = find_seeds(maps, heads)
    proposals = propose(seeds, shot.things, Matcher(maps, odds), chunk.seconds, heads)
    courses = (
        course_of(one, maps, motion).with_looks(read_looks(measure_looks(one, maps), heads))
        for one in proposals
    )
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

"""Nouns from an episode's task, given by the part that each object plays."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from leonard.inputs.lerobot.episode import Episode
from leonard.inputs.lerobot.pictures import open_episode
from leonard.inputs.lerobot.source import naming_the_episode
from leonard.inputs.lerobot.tasks import Move
from leonard.inputs.options import InputOptions
from leonard.inputs.pictured_nouns import pictured_nouns
from leonard.values.facts import Facts
from leonard.values.wording import COLOUR, SOMEWHERE, TARGET, without_number
from leonard_vision.tracks import Tracks


class _Handling(NamedTuple):
    """From the first frame in which an agent has a thing, until after the last."""

    start: float
    stop: float


def task_nouns(
    facts: Facts, tracks: Tracks, episode: Episode, options: InputOptions
) -> dict[str, str]:
    plan, handled = episode.plan, _handled(facts)
    seen = {track.name: track for track in tracks.objects if track.name in handled}
    roles = _plain_roles(list(handled), seen, episode)
    if plan.moves and (unclear := [track for name, track in seen.items() if name not in roles]):
        with naming_the_episode(episode):
            found = pictured_nouns(unclear, tracks, open_episode(episode), plan.nouns, options)
        moves = {move.thing: move for move in plan.moves}
        roles |= {name: moves.get(noun, Move(noun)) for name, noun in found.items()}
    nouns = {name: move.thing for name, move in roles.items()}
    for name, move in roles.items():
        for noun, frame in ((move.target, handled[name].stop), (move.source, handled[name].start)):
            for support in _supports(facts, name, frame):
                if noun and support not in ("table", SOMEWHERE):
                    nouns.setdefault(support, noun)
    if plan.delivery and plan.delivery.target:
        nouns.setdefault(TARGET, plan.delivery.target)
    return nouns


def _handled(facts: Facts) -> dict[str, _Handling]:
    """The things that agents carry or push, in order."""
    agents = {item.name for item in facts.objects if item.agent}
    found: dict[str, _Handling] = {}
    for (predicate, args), rows in facts.occurrences.items():
        if predicate in ("moves", "supports") and len(args) == 2 and args[0] in agents:
            start, stop = found.get(args[1], (rows[0, 0], rows[-1, 1]))
            found[args[1]] = _Handling(min(start, rows[0, 0]), max(stop, rows[-1, 1]))
    return dict(sorted(found.items(), key=lambda item: item[1]))


def _plain_roles(names: list[str], seen: Mapping[str, object], episode: Episode) -> dict[str, Move]:
    """The move that each thing makes, where that is plain without the image-text model."""
    moves, routines = episode.plan.moves, [gripper.routine for gripper in episode.grippers]
    colours = {
        found[0]: noun for noun in episode.plan.nouns if (found := COLOUR.match(noun)) is not None
    }
    by_colour = {
        name: colours[without_number(name)] for name in names if without_number(name) in colours
    }
    if len(moves) == 1:
        # If the robot usually grasps once, a second carry is another try at the same thing.
        once = bool(routines) and all(routines) and sum(r.grasps for r in routines if r) <= 1
        if len(names) == 1 or once or moves[0].several:
            thing = moves[0].thing
            return {name: moves[0] for name in names if by_colour.get(name, thing) == thing}
    roles = {name: move for move in moves for name in by_colour if by_colour[name] == move.thing}
    if len(names) == len(moves):
        roles |= {name: move for name, move in zip(names, moves, strict=True) if name not in seen}
    return roles


def _supports(facts: Facts, thing: str, frame: float) -> Iterator[str]:
    for (predicate, args), rows in facts.occurrences.items():
        holds = ((rows[:, 0] <= frame) & (frame <= rows[:, 1])).any()
        if predicate == "rests_on" and len(args) == 2 and args[0] == thing and holds:
            yield args[1]

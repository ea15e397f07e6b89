"""The verb of `inference_inputs.VERB` in other tools, from the same file.

Each is given the stretches or the frames at which something changes, never every frame.
"""

import json
from collections import defaultdict
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path

import clingo
import portion
import reelay

Occurrence = tuple[float, float]
"""The frames at which its second and third phases begin."""

_RULES = """
rises(P, T) :- stretch(P, T, _).
falls(P, T) :- stretch(P, _, T).
holds(P, T) :- rises(P, T).
holds(P, U) :- holds(P, T), next(T, U), not falls(P, U).

lift(U, V) :- next(T, U), next(U, V),
    holds(s, T), not holds(a, T), holds(s, U), holds(a, U), holds(a, V), not holds(s, V).
#show lift/2.
"""

_PATTERN = "{a} and not {s} and pre({s} and {a} and pre({s} and not {a}))"
_MONITOR = reelay.discrete_timed_monitor(pattern=_PATTERN, condense=False)
"""Compiled once, like our lexicon. Each run ends with both false, which resets it."""


def with_portion(facts: Path) -> list[Occurrence]:
    s, a = (
        portion.Interval(*(portion.closedopen(*stretch) for stretch in stretches))
        for stretches in _read(facts).values()
    )
    first_ends = {phase.upper for phase in s - a}
    third_starts = {phase.lower for phase in a - s}
    return [
        (phase.lower, phase.upper)
        for phase in s & a
        if phase.lower in first_ends and phase.upper in third_starts
    ]


def with_reelay(facts: Path) -> list[Occurrence]:
    changes: dict[int, dict[str, bool]] = defaultdict(dict)
    for name, stretches in _read(facts).items():
        for start, stop in stretches:
            changes[start][name], changes[stop][name] = True, False
    state, previous = {"s": False, "a": False}, 0
    found: list[Occurrence] = []
    for frame in sorted(changes):
        state |= changes[frame]
        if _MONITOR.update(state)["value"]:
            found.append((previous, frame))
        previous = frame
    return found


def with_clingo(facts: Path) -> list[Occurrence]:
    listed = [(name, start, stop) for name, rows in _read(facts).items() for start, stop in rows]
    frames = sorted({frame for _, start, stop in listed for frame in (start, stop)})
    program = [_RULES, *(f"stretch({name},{start},{stop})." for name, start, stop in listed)]
    program += [f"next({frame},{following})." for frame, following in pairwise(frames)]
    control = clingo.Control()
    control.add("\n".join(program))
    control.ground([("base", [])])
    with control.solve(yield_=True) as models:
        shown = next(iter(models)).symbols(shown=True)
    pairs = (atom.arguments for atom in shown)
    found: list[Occurrence] = [(first.number, second.number) for first, second in pairs]
    return sorted(found)


def _read(facts: Path) -> dict[str, list[list[int]]]:
    return {
        fact["predicate"]: fact["intervals"] for fact in json.loads(facts.read_bytes())["facts"]
    }


PEERS: dict[str, Callable[[Path], list[Occurrence]]] = {
    "a join written with portion": with_portion,
    "Reelay": with_reelay,
    "plain clingo rules": with_clingo,
}

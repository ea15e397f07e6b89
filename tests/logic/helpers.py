"""Facts and events in a line or two."""

import json
from pathlib import Path

import numpy as np
from hypothesis import HealthCheck, Phase, settings

from leonard.logic import infer, parse_lexicon
from leonard.values.facts import Facts, Object

FIGURES = Path(__file__).parent / "figures"


def facts_of(listing, objects=(), frames=100, agents=("hand",)):
    """From {"supports green red": [(0, 14)], ...}."""
    occurrences = {}
    for atom, stretches in listing.items():
        predicate, *args = atom.split()
        occurrences[predicate, tuple(args)] = np.array(stretches, dtype=float).reshape(-1, 2)
    names = sorted({*objects, *(name for _, args in occurrences for name in args)})
    return Facts(30, frames, tuple(Object(name, name in agents) for name in names), occurrences)


def figure(name):
    listed = json.loads((FIGURES / name).read_text())["facts"]
    return facts_of({" ".join([f["predicate"], *f["args"]]): f["intervals"] for f in listed})


def events_of(text, listing, objects=()):
    return infer(parse_lexicon(text), facts_of(listing, objects))


def nodes(reason):
    yield reason
    for child in reason.children:
        yield from nodes(child)


def seeded(examples):
    return settings(
        max_examples=examples,
        derandomize=True,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )

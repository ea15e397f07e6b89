"""The heads that give a thing a noun, set so that nine in ten are right on unseen sources."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from sklearn.linear_model import LogisticRegression

from leonard_vision.features.heads import Heads
from leonard_vision.objects.nouns import likeliest_noun
from leonard_vision.objects.supports import is_under
from training.examples import Example
from training.folds import Folds
from training.held_out import take_inventory
from training.labels import Array
from training.models import Arrays
from training.workers import for_each

SYNONYMS = {"cube": "block", "die": "block", "wooden block": "block", "mug": "cup"}
SYNONYMS |= {"saucer": "plate", "pan": "pot"}
FEWEST_SOURCES = 4
SURE = 0.9  # the grade from which a step uses a noun, and the share of those that must be right
HEAD_START = 20.0  # log odds, so that every look has a likeliest noun while the bar is being set


def fit_noun_heads(folds: Folds) -> None:
    filmed = [one for one in folds.examples if "fold" in one.recording.clip]
    found = for_each(lambda one: list(_labelled_looks(one, folds)), filmed)
    rows = [(one, *pair) for one, pairs in zip(filmed, found, strict=True) for pair in pairs]
    sources = defaultdict(set)
    for example, _, noun in rows:
        sources[noun].add(example.recording.clip["source_repo"])
    words = sorted(noun for noun in sources if len(sources[noun]) >= FEWEST_SOURCES)
    if not words:
        return
    looks, nouns = np.array([row[1] for row in rows]), np.array([row[2] for row in rows])
    places = np.array([example.recording.fold for example, _, _ in rows])
    fitted = [
        _fit(looks[places != fold], nouns[places != fold], words)
        for fold in range(len(folds.arrays))
    ]
    guesses = [
        likeliest_noun(look, Heads(fitted[fold])) or ("", 0.0)
        for look, fold in zip(looks, places, strict=True)
    ]
    odds = np.array([value for _, value in guesses])
    order = np.argsort(-odds)
    right = (np.array([name for name, _ in guesses]) == np.char.add("noun:", nouns))[order]
    enough = np.flatnonzero(right.cumsum() / np.arange(1, len(right) + 1) >= SURE)
    if not len(enough):
        return
    last = np.flatnonzero(right[: enough[-1] + 1])[-1]
    print(f"nouns {words}: {right[: last + 1].sum()} right of {last + 1} given, of {len(rows)}")
    shift = np.log(SURE / (1 - SURE)) - odds[order[last]]
    for arrays, heads in zip(folds.arrays, fitted, strict=True):
        arrays |= {
            name: values + np.float32(shift) if name.endswith("output_bias") else values
            for name, values in heads.items()
        }


def _fit(looks: Array, nouns: Array, words: list[str]) -> Arrays:
    """Each is linear: a perceptron whose one unit is never cut off."""
    arrays: Arrays = {}
    for word in (word for word in words if word in nouns):
        model = LogisticRegression(C=30).fit(looks, nouns == word)
        reach = np.linalg.norm(model.coef_)
        parts = {
            "hidden": model.coef_.T,
            "hidden_bias": [reach],
            "output": [1],
            "output_bias": model.intercept_ - reach + HEAD_START,
        }
        arrays |= {f"noun:{word}.{part}": np.array(v, np.float32) for part, v in parts.items()}
    return arrays


def _labelled_looks(example: Example, folds: Folds) -> Iterator[tuple[Array, str]]:
    """Those of the things that vision outlines in, or under, a labelled box."""
    inventory, named = take_inventory(example, folds), {}
    times = example.recording.times
    ontos = {times[label["frame"]]: label.get("onto") for label in example.recording.clip["events"]}
    for event in example.events:
        step = int(np.abs(example.bare_chunk.seconds - event.second).argmin())
        places = {thing: place for thing in inventory.evidence if (place := thing.places[step])}
        moved = (thing for thing in places if thing.moves() and event.holds(places[thing].centre))
        if load := next(moved, None):
            named[load] = event.thing
            under = [t for t in places if t is not load and is_under(places[t], places[load])]
            if (onto := ontos[event.second]) and under:
                named[max(under, key=lambda thing: places[thing].area)] = onto
    for thing, noun in named.items():
        yield inventory.looks[thing], SYNONYMS.get(noun, noun)

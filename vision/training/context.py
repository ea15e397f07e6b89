"""Fit the small models that link changes, and judge them, their supports and their falls."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from leonard_vision.perceptron import Perceptron
from leonard_vision.shots import Shot
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.falls import may_end_fall, measure_plunge
from leonard_vision.tracking.footing import measure_footing
from leonard_vision.tracking.links import Links, measure_in_context, measure_links
from training.clips import FOLDS, Clip, Event
from training.examples import Array
from training.perceptrons import fit_linear, fit_perceptron
from training.truth import identities, match_events, verb_of

RENDERED_WEIGHT = 0.5  # of a change in a rendered clip, on which the network was trained
FALL_WEIGHT = 1.5  # of a fall, beside a landing; set by eye, as most falls are missed
# What is expected of the weights of the linear models: standard deviations, in log odds for one of
# the input's. Odds from another model may count for much, and each of many measures for little.
ODDS, MEASURE, HISTORY, PLUNGE = 0.6, 0.17, 0.07, 0.7
FEATURE = 0.85  # for a unit of a feature, so that the leading components count for most

Rows = tuple[Array, Array, Array]
"""Inputs, labels and weights."""


@dataclass(frozen=True)
class Judged:
    """The changes of one shot, with their labels."""

    clip: Clip
    changes: list[Change]
    events: list[Event | None]
    links: Links

    @classmethod
    def of(cls, clip: Clip, shot: Shot, times: Sequence[float]) -> "Judged":
        changes = sorted(shot.changes, key=lambda change: change.seconds)
        return cls(clip, changes, match_events(clip, shot, changes, times), measure_links(changes))

    @property
    def weights(self) -> Array:
        verbs = self.clip.label.get("verbs")
        counts = [
            not (event and event.optional) and (not verbs or verb_of(change) in verbs)
            for change, event in zip(self.changes, self.events, strict=True)
        ]
        return np.where(counts, 1 if self.clip.filmed else RENDERED_WEIGHT, 0)

    def link_rows(self) -> Rows:
        numbers = identities(self.clip.events)
        things = [numbers[event] if event else None for event in self.events]
        following = [
            things.index(thing, place + 1)
            if thing is not None and thing in things[place + 1 :]
            else -1
            for place, thing in enumerate(things)
        ]
        a, b = self.links.earlier, self.links.later
        linked, real = np.array(following)[a] == b, np.array([bool(one) for one in self.events])
        # The pairs of a busy clip would otherwise outnumber all the rest.
        weight = np.where(linked, 1, np.minimum(8 / (b - a), 1)) * self.weights.max()
        weights = np.column_stack([weight, weight * (real[a] & real[b])])
        return self.links.measures, np.column_stack([linked, linked]), weights

    def look_rows(self) -> Rows:
        labels = [
            (1, bool(one.on_thing), one.in_container) if one else (0, 0, 0) for one in self.events
        ]
        known = self.weights * [bool(one and one.on_thing is not None) for one in self.events]
        looks = np.array([change.looks for change in self.changes])
        return looks, np.array(labels), np.column_stack([self.weights, known, known])

    def change_rows(self, linker: Perceptron, looker: Perceptron) -> Rows:
        looks, labels, weights = self.look_rows()
        odds = linker(self.links.measures)
        rows = measure_in_context(self.changes, self.links, odds, looker(looks))
        return rows, labels[:, :1], weights[:, :1]

    def footing_rows(self, looker: Perceptron) -> Rows:
        looks, labels, weights = self.look_rows()
        return measure_footing(self.changes, looker(looks)), labels[:, 1:], weights[:, 1:]

    def fall_rows(self) -> Rows | None:
        rows = [
            (measure_plunge(change)[1], [event.verb == "drop"])
            for change, event in zip(self.changes, self.events, strict=True)
            if event and may_end_fall(change)
        ]
        if not rows:
            return None
        measures, labels = map(np.array, zip(*rows, strict=True))
        weight = 1 if self.clip.filmed else RENDERED_WEIGHT
        return measures, labels, weight * np.where(labels, FALL_WEIGHT, 1)


def fit_context(shots: Sequence[Judged]) -> list[dict[str, Perceptron]]:
    """The models for each fold, fitted without it, and last those fitted on all.

    Two thousand changes can fit no more than a linear model. Their pairs are many more.
    """

    def fit(
        rows_of: Callable[[Judged], Rows | None],
        method: Callable[[Array, Array, Array], Perceptron],
    ) -> list[Perceptron]:
        rows = [(shot.clip.fold, found) for shot in shots if (found := rows_of(shot))]
        parts = ([one for its, one in rows if its != fold] for fold in range(FOLDS + 1))
        return [method(*map(np.concatenate, zip(*part, strict=True))) for part in parts]

    def linear(odds: int, usual: float, history: int = 0) -> Callable[..., Perceptron]:
        """For rows that begin with so many odds, and end with so much history."""

        def method(rows: Array, labels: Array, weights: Array) -> Perceptron:
            prior = np.repeat(
                [ODDS, usual, HISTORY], [odds, rows.shape[1] - odds - history, history]
            )
            return fit_linear(rows, labels, weights, prior / (rows.std(axis=0) + 1e-3))

        return method

    perceptron = partial(fit_perceptron, hidden=24, steps=2000, noise=0.1, decay=0.1, members=4)
    links = fit(Judged.link_rows, perceptron)
    first = shots[0].changes[0]
    looks = fit(Judged.look_rows, partial(fit_linear, prior=np.full(len(first.looks), FEATURE)))
    models = {
        "links": links,
        "looks": looks,
        "changes": fit(
            lambda shot: shot.change_rows(links[shot.clip.fold], looks[shot.clip.fold]),
            linear(2, MEASURE, first.history.size),
        ),
        "footing": fit(lambda shot: shot.footing_rows(looks[shot.clip.fold]), linear(4, MEASURE)),
        "falls": fit(Judged.fall_rows, linear(0, PLUNGE)),
    }
    return [{name: fitted[fold] for name, fitted in models.items()} for fold in range(FOLDS + 1)]

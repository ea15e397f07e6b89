"""Fit the small models that link changes, and judge them and their supports."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from leonard_vision.perceptron import Perceptron
from leonard_vision.shots import Shot
from leonard_vision.tracking.changes import Change
from leonard_vision.tracking.footing import measure_footing
from leonard_vision.tracking.links import Links, measure_in_context, measure_links
from training.clips import FOLDS, Clip, Event
from training.examples import Array
from training.perceptrons import fit_perceptron
from training.truth import identities, match_events, verb_of

RENDERED_WEIGHT = 0.5  # of a change in a rendered clip, on which the network was trained
# F1 is highest if all changes with a chance over half of it are kept, which is about 0.4. This
# weight on the real ones moves that chance to a half.
REAL_WEIGHT = 1.5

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

    def change_rows(self, linker: Perceptron) -> Rows:
        rows = measure_in_context(self.changes, self.links, linker(self.links.measures))
        real = np.array([[bool(event)] for event in self.events])
        return rows, real, self.weights[:, None] * np.where(real, REAL_WEIGHT, 1)

    def footing_rows(self) -> Rows:
        labels = [(bool(one.on_thing), one.in_container) if one else (0, 0) for one in self.events]
        known = [
            bool(change.supports and event and event.on_thing is not None)
            for change, event in zip(self.changes, self.events, strict=True)
        ]
        weights = np.repeat((self.weights * known)[:, None], 2, axis=1)
        return measure_footing(self.changes)[known], np.array(labels)[known], weights[known]


def fit_context(shots: Sequence[Judged]) -> list[dict[str, Perceptron]]:
    """The models for each fold, fitted without it, and last those fitted on all."""

    def fit(
        rows: Sequence[Rows], hidden: int, steps: int, noise: float, decay: float
    ) -> list[Perceptron]:
        fitted = []
        for fold in range(FOLDS + 1):
            others = [one for one, shot in zip(rows, shots, strict=True) if shot.clip.fold != fold]
            inputs, labels, weights = map(np.concatenate, zip(*others, strict=True))
            fitted.append(
                fit_perceptron(
                    inputs,
                    labels,
                    weights,
                    hidden=hidden,
                    steps=steps,
                    noise=noise,
                    decay=decay,
                    members=4,
                )
            )
        return fitted

    linkers = fit([shot.link_rows() for shot in shots], hidden=24, steps=2000, noise=0.1, decay=0.1)
    in_context = [shot.change_rows(linkers[shot.clip.fold]) for shot in shots]
    # So few steps keep it nearly linear, which is all that two thousand changes can fit.
    judges = fit(in_context, hidden=16, steps=180, noise=0.1, decay=1)
    footings = fit([shot.footing_rows() for shot in shots], hidden=8, steps=200, noise=0.1, decay=1)
    models = {"links": linkers, "changes": judges, "footing": footings}
    return [{name: fitted[fold] for name, fitted in models.items()} for fold in range(FOLDS + 1)]

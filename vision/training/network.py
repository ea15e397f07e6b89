"""Fit the network of `leonard_vision.tracking.sequence`, with JAX."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from leonard_vision.tracking.sequence import HEAD, REACHES, run_network
from training.labels import Array
from training.models import Arrays

WIDTH = 40
BATCH, LENGTH, STEPS = 32, 96, 2000  # the length is in moments
RATE, DECAY = 0.004, 0.15
LOSS_WEIGHTS = 0.4, 1.0, 1.0  # of carried, lifting and landing
# Each draw is altered, since there are few labelled events.
LOG_PACE = 0.35  # the log of the most by which a sequence is quickened or slowed
OFFSET = 0.3  # deviations, by which a measure is shifted throughout
DROPPED = 0.1  # the share of the measures that a draw blanks


@dataclass(frozen=True)
class LabelledRows:
    rows: Array
    labels: Array
    """Carried, lifting and landing at each moment; NaN where unknown."""
    chance: float
    """How often it is drawn, against the others."""
    weight: float


def fit_network(sequences: list[LabelledRows], steps: int = STEPS) -> Arrays:
    # JAX starts threads, so it must not be imported before the workers are forked.
    import jax
    import optax

    def loss(arrays: Arrays, rows: Array, present: Array, labels: Array, weights: Array) -> Any:
        odds = run_network(arrays, rows, present, jax.numpy)
        return (optax.sigmoid_binary_cross_entropy(odds, labels) * weights).mean()

    def improve(arrays: Arrays, state: Any, batch: tuple[Array, ...]) -> tuple[Any, Any]:
        changes, state = optimiser.update(jax.grad(loss)(arrays, *batch), state, arrays)
        return optax.apply_updates(arrays, changes), state

    random, rows = np.random.default_rng(0), np.concatenate([one.rows for one in sequences])
    mean, spread = rows.mean(axis=0, dtype=float), rows.std(axis=0, dtype=float) + 1e-3
    optimiser = optax.adamw(optax.cosine_onecycle_schedule(steps, RATE), weight_decay=DECAY)
    arrays = dict(_first_arrays(len(mean), random))
    state, compiled = optimiser.init(arrays), jax.jit(improve)
    chances = np.array([one.chance * max(1, len(one.rows) / LENGTH) ** 0.7 for one in sequences])
    for drawn in random.choice(len(sequences), (steps, BATCH), p=chances / chances.sum()):
        batch = _batch([sequences[index] for index in drawn], mean, spread, random)
        arrays, state = compiled(arrays, state, batch)
    fitted = {name: np.asarray(values) for name, values in arrays.items()}
    first = fitted[f"{HEAD}.input"] = fitted[f"{HEAD}.input"] / spread[:, None]
    fitted[f"{HEAD}.input_bias"] = fitted[f"{HEAD}.input_bias"] - mean @ first
    return {name: values.astype(np.float32) for name, values in fitted.items()}


def _first_arrays(measures: int, random: np.random.Generator) -> Iterator[tuple[str, Array]]:
    layers = [
        ("input", measures, 1.0, np.zeros(WIDTH)),
        *((str(number), 3 * WIDTH, 0.5, np.zeros(WIDTH)) for number in range(len(REACHES))),
        ("output", WIDTH, 0.1, np.array([-1.0, -3.0, -3.0])),  # lifts and landings are rare
    ]
    for name, inputs, gain, bias in layers:
        yield f"{HEAD}.{name}", random.normal(0, gain / inputs**0.5, (inputs, len(bias)))
        yield f"{HEAD}.{name}_bias", bias


def _batch(
    sequences: list[LabelledRows], mean: Array, spread: Array, random: np.random.Generator
) -> tuple[Array, ...]:
    """Standardised rows, where they are present, their labels and the labels' weights."""
    rows, present, labels, weights = (
        np.zeros((len(sequences), LENGTH, width), np.float32) for width in (len(mean), 1, 3, 3)
    )
    for index, one in enumerate(sequences):
        pace = np.exp(random.uniform(-LOG_PACE, LOG_PACE))
        moments = np.arange(0, len(one.rows) - 0.5, pace).round().astype(int)
        moments = moments[random.integers(max(1, len(moments) - LENGTH + 1)) :][:LENGTH]
        filled, known = np.s_[index, : len(moments)], one.labels[moments]
        rows[filled], present[filled] = (one.rows[moments] - mean) / spread, 1
        labels[filled] = np.nan_to_num(known)
        weights[filled] = ~np.isnan(known) * np.multiply(LOSS_WEIGHTS, one.weight)
    each = len(sequences), 1, len(mean)
    rows += random.normal(0, OFFSET, each)
    rows *= random.random(each) > DROPPED
    return rows, present, labels, weights

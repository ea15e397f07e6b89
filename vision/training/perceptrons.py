"""Fit a perceptron to labels, some of which may be missing."""

import numpy as np
import torch
from torch import nn

from leonard_vision.perceptron import Perceptron
from training.examples import Array

BATCH = 256


def fit_perceptron(
    rows: Array,
    labels: Array,
    weights: Array,
    *,
    hidden: int,
    steps: int,
    noise: float,
    decay: float,
    members: int = 1,
) -> Perceptron:
    """`labels` and `weights` have a column for each output. A weight of 0 is a missing label.

    `noise` is added to the inputs, in standard deviations. The members are fitted side by side and
    averaged, which gives one wider perceptron.
    """
    torch.manual_seed(0)
    mean, spread = rows.mean(axis=0), rows.std(axis=0) + 1e-3
    x, y, w = (
        torch.tensor(array, dtype=torch.float32)
        for array in ((rows - mean) / spread, labels, weights / weights.mean())
    )
    first = nn.Linear(x.shape[1], members * hidden)
    second = nn.Parameter(torch.randn(members, hidden, y.shape[1]) * 0.05)
    bias = nn.Parameter(torch.zeros(members, y.shape[1]))
    optimiser = torch.optim.AdamW([*first.parameters(), second], weight_decay=decay)
    optimiser.add_param_group({"params": [bias], "weight_decay": 0.0})
    schedule = torch.optim.lr_scheduler.OneCycleLR(optimiser, 6e-3, total_steps=steps)
    for _ in range(steps):
        some = torch.randint(len(x), (BATCH,))
        inner = first(x[some] + noise * torch.randn(BATCH, x.shape[1])).relu()
        odds = torch.einsum("bmh,mho->bmo", inner.view(BATCH, members, hidden), second) + bias
        wanted, weight = (array[some, None].expand_as(odds) for array in (y, w))
        optimiser.zero_grad()
        torch.autograd.backward(
            nn.functional.binary_cross_entropy_with_logits(odds, wanted, weight)
        )
        optimiser.step()
        schedule.step()
    matrix = first.weight.detach().numpy().T / spread[:, None]
    arrays = (
        matrix,
        first.bias.detach().numpy() - mean @ matrix,
        second.detach().numpy().reshape(members * hidden, -1) / members,
        bias.detach().numpy().mean(axis=0),
    )
    return Perceptron(*(np.asarray(array, np.float32) for array in arrays))


def fit_linear(rows: Array, labels: Array, weights: Array, prior: Array) -> Perceptron:
    """Logistic regression. `prior` is the standard deviation that is expected of each weight."""
    mean = rows.mean(axis=0)
    x, y, w = (
        torch.tensor(array, dtype=torch.float32)
        for array in ((rows - mean) * prior, labels, weights)
    )
    slopes = torch.zeros(x.shape[1], y.shape[1], requires_grad=True)
    bias = torch.zeros(y.shape[1], requires_grad=True)
    optimiser = torch.optim.LBFGS([slopes, bias], max_iter=150, line_search_fn="strong_wolfe")

    def loss() -> torch.Tensor:
        optimiser.zero_grad()
        misfit = nn.functional.binary_cross_entropy_with_logits(
            x @ slopes + bias, y, w, reduction="sum"
        )
        torch.autograd.backward(total := misfit + slopes.square().sum() / 2)
        return total

    optimiser.step(loss)  # type: ignore[no-untyped-call]
    matrix = slopes.detach().numpy() * prior[:, None]
    offset, same = bias.detach().numpy() - mean @ matrix, np.eye(y.shape[1])
    # A value is its positive part less that of its negative, so two hidden units pass it on.
    arrays = np.hstack([matrix, -matrix]), np.hstack([offset, -offset]), np.vstack([same, -same])
    return Perceptron(*(np.asarray(one, np.float32) for one in (*arrays, np.zeros(len(same)))))

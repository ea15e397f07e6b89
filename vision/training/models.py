"""Fit one head, and lay it out as the arrays that `Heads` runs."""

import warnings
from typing import Any

import lightgbm
import numpy as np
from numpy.typing import NDArray
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

Arrays = dict[str, NDArray[Any]]


def fit_perceptron(
    head: str,
    rows: NDArray[Any],
    labels: NDArray[Any],
    weights: NDArray[Any],
    *,
    hidden: int,
    decay: float,
    epochs: int,
    standardise: bool = True,
    copies: int = 1,
) -> Arrays:
    """The mean of several copies, each from its own start, is one wider perceptron."""
    mean = rows.mean(axis=0)
    spread = rows.std(axis=0) + 1e-6 if standardise else np.full(len(mean), rows.std())
    scaled = ((rows - mean) / spread).astype(np.float32)
    options = {"alpha": decay, "batch_size": 512, "learning_rate_init": 0.004, "max_iter": epochs}
    models = [MLPClassifier((hidden,), random_state=seed, **options) for seed in range(copies)]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ConvergenceWarning)  # stopping early is meant
        for model in models:
            model.fit(scaled, labels, sample_weight=weights)
    first = np.hstack([model.coefs_[0] for model in models]) / spread[:, None]
    parts = {
        "hidden": first,
        "hidden_bias": np.hstack([model.intercepts_[0] for model in models]) - mean @ first,
        "output": np.hstack([model.coefs_[1][:, 0] for model in models]) / copies,
        "output_bias": np.mean([model.intercepts_[1] for model in models], axis=0),
    }
    return {f"{head}.{part}": values.astype(np.float32) for part, values in parts.items()}


def fit_trees(
    head: str,
    rows: NDArray[Any],
    labels: NDArray[Any],
    weights: NDArray[Any],
    *,
    trees: int,
    depth: int,
    rate: float,
    leaf_rows: int,
    column_share: float = 0.4,
) -> Arrays:
    options = {
        "objective": "cross_entropy",
        "learning_rate": rate,
        "max_depth": depth,
        "num_leaves": 2**depth,
        "min_data_in_leaf": leaf_rows,
        "feature_fraction": column_share,
        "lambda_l2": 10,
        "max_bin": 63,
        "extra_trees": True,
        "use_missing": False,
        "num_threads": 1,
        "verbose": -1,
    }
    data = lightgbm.Dataset(rows, labels.astype(np.float32), weight=weights)
    dumped = lightgbm.train(options, data, trees).dump_model()["tree_info"]
    inner = 2**depth - 1
    split = np.zeros((len(dumped), inner), np.int16)
    limit = np.full((len(dumped), inner), np.inf, np.float32)
    leaf = np.zeros((len(dumped), inner + 1), np.float32)

    def lay_out(tree: int, node: dict[str, Any], place: int) -> None:
        if place >= inner:
            leaf[tree, place - inner] = node["leaf_value"]
        elif "leaf_value" in node:  # an early leaf: its limit sends every row to the left
            lay_out(tree, node, 2 * place + 1)
        else:
            split[tree, place], limit[tree, place] = node["split_feature"], node["threshold"]
            lay_out(tree, node["left_child"], 2 * place + 1)
            lay_out(tree, node["right_child"], 2 * place + 2)

    for number, tree in enumerate(dumped):
        lay_out(number, tree["tree_structure"], 0)
    return {f"{head}.split": split, f"{head}.limit": limit, f"{head}.leaf": leaf}

"""Logistic regression on named features, small enough to need only NumPy."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from math import tanh

import numpy as np

from troncon.arrays import Floats, owners

Features = Mapping[str, float]

#: Both chosen by cross-validation over the documents of the EASY training set.
PENALTY, MIN_COUNT = 8.0, 3
_MAX_STEPS, _TOLERANCE = 50, 1e-3


def predict(weights: Mapping[str, float], features: Features) -> float:
    total = sum(weights.get(name, 0.0) * value for name, value in features.items())
    return (1 + tanh(total / 2)) / 2  # the logistic function, in a form that cannot overflow


def fit(examples: Sequence[Features], answers: Sequence[bool]) -> dict[str, float]:
    """The weights that minimise log loss plus an L2 penalty, by Newton's method."""
    counts = Counter(name for features in examples for name in features)
    names = sorted(name for name, count in counts.items() if count >= MIN_COUNT)
    loss = _Loss(examples, np.array(answers, float), names)
    weights: Floats = np.zeros(len(names))
    for _ in range(_MAX_STEPS):
        step = loss.newton_step(weights)
        while loss(weights - step) > loss(weights):
            step = step / 2
        weights = weights - step
        if np.abs(step).max(initial=0) < _TOLERANCE:
            break
    return dict(zip(names, weights.round(4).tolist(), strict=True))


class _Loss:
    """Holds the examples as a sparse matrix: the row, column and value of each cell."""

    def __init__(self, examples: Sequence[Features], answers: Floats, names: Sequence[str]) -> None:
        numbers = {name: number for number, name in enumerate(names)}
        rows = owners(np.array([len(features) for features in examples], np.int64))
        columns = np.fromiter((numbers.get(n, -1) for one in examples for n in one), np.int64)
        values = np.fromiter((value for one in examples for value in one.values()), float)
        kept = columns >= 0
        self._rows, self._columns, self._values = rows[kept], columns[kept], values[kept]
        self._answers, self._width = answers, len(names)

    def __call__(self, weights: Floats) -> float:
        totals = self._by_row(weights)
        errors = np.logaddexp(0, totals) - self._answers * totals
        return float(errors.sum() + PENALTY / 2 * weights @ weights)

    def newton_step(self, weights: Floats) -> Floats:
        predicted = (1 + np.tanh(self._by_row(weights) / 2)) / 2
        variance = predicted * (1 - predicted)
        gradient = self._by_column(predicted - self._answers) + PENALTY * weights
        return _solve(lambda v: self._by_column(variance * self._by_row(v)) + PENALTY * v, gradient)

    def _by_row(self, per_column: Floats) -> Floats:
        products = self._values * per_column[self._columns]
        return np.bincount(self._rows, products, len(self._answers)).astype(float)

    def _by_column(self, per_row: Floats) -> Floats:
        products = self._values * per_row[self._rows]
        return np.bincount(self._columns, products, self._width).astype(float)


def _solve(times_matrix: Callable[[Floats], Floats], target: Floats) -> Floats:
    """Conjugate gradients, stopped early: a Newton step need not be exact."""
    solution, residual, direction = np.zeros_like(target), target, target
    size = float(target @ target)
    enough = size / 100
    while size > enough:
        image = times_matrix(direction)
        length = size / float(direction @ image)
        solution, residual = solution + length * direction, residual - length * image
        previous, size = size, float(residual @ residual)
        direction = residual + size / previous * direction
    return solution

"""Fitting weights: the likelihood of the gold, its gradient, and AdaGrad."""

import numpy as np

from troncon.arrays import Floats
from troncon.chunker.ranker.weights import (
    Table,
    Weights,
    arc_scores,
    position_cells,
    slots_of,
    with_decisions,
)
from troncon.learning.examples import Example

#: AdaGrad's sum of squares starts here, so that a first small gradient makes a small step.
_FIRST_SQUARE = 0.1
_NEGLIGIBLE = 2e-3


def loss_and_gradient(
    sums: list[Table], example: Example, label_count: int
) -> tuple[float, list[Table]]:
    """The weighted negative log likelihood of the allowed paths, and its gradient in `sums`."""
    trellis = example.trellis
    scores = arc_scores(sums, trellis, label_count)
    expected, partitions = trellis.marginals(scores)
    observed, allowed = trellis.marginals(np.where(example.is_allowed, scores, -np.inf))
    by_link = (expected - observed) * example.weight
    by_arc = by_link.sum(axis=0)

    position, chunk, link = (np.zeros_like(total) for total in sums)
    starts, ends = position_cells(trellis, position.shape[1])
    inner = ~trellis.is_boundary
    np.add.at(position.reshape(-1), starts, by_arc)
    np.add.at(position.reshape(-1), ends[inner], by_arc[inner])
    chunk[:, 0] = trellis.by_origin(by_arc)[: len(chunk)]
    link[:, :label_count] = by_link.T
    return example.weight * float((partitions - allowed).sum()), [position, chunk, link]


class Learner:
    def __init__(
        self, weights: Weights, label_count: int, rate: float, dropout: float, seed: int
    ) -> None:
        """`weights` are floats to start from, and are changed in place."""
        self.weights = weights
        self._squares = Weights(*(np.full_like(table, _FIRST_SQUARE) for table in weights))
        self._label_count, self._rate, self._dropout = label_count, rate, dropout
        self._random = np.random.default_rng(seed)

    def learn(self, example: Example) -> float:
        """One step. Each feature is left out at random, so that none is relied on alone."""
        kept_share, decided = np.float32(1 - self._dropout), example.features.decided
        selections, sums = [], []
        for table, hashes in zip(self.weights, example.features.hashes, strict=True):
            rows = slots_of(table, hashes)
            mask = (self._random.random(rows.shape, np.float32) < kept_share) / kept_share
            sums.append(np.einsum("tnc,tn->nc", table.take(rows, axis=0), mask))
            selections.append((rows, mask))
        sums = with_decisions(sums, decided)
        loss, gradients = loss_and_gradient(sums, example, self._label_count)
        gradients.append(gradients[0].reshape(-1, self.weights.decision.shape[1])[decided])
        for table, squares, (rows, mask), gradient in zip(
            self.weights, self._squares, selections, gradients, strict=True
        ):
            touched, total = _by_row(rows, mask, gradient)
            squares[touched] = summed = squares.take(touched, axis=0) + total**2
            table[touched] = table.take(touched, axis=0) - self._rate * total / np.sqrt(summed)
        return loss


def _by_row(rows: Table, mask: Floats, gradient: Table) -> tuple[Table, Floats]:
    """The gradient summed for each row that was used. Most items are right already, and skipped."""
    items = np.flatnonzero(np.abs(gradient).sum(axis=1) > _NEGLIGIBLE)
    touched, places = np.unique(rows[:, items], return_inverse=True)
    width = gradient.shape[1]
    cells = places.reshape(len(rows), len(items), 1) * width + np.arange(width)
    values = mask[:, items, None] * gradient[items]
    total = np.bincount(cells.ravel(), values.ravel(), len(touched) * width)
    return touched, total.reshape(-1, width).astype(np.float32)

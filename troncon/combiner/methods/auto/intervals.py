"""Dynamic programs over spans that may overlap, for a whole batch in lockstep.

A path is any set of spans that do not overlap, and its score is the sum of theirs.
"""

import numpy as np

from troncon.arrays import Bools, Floats, Ints, in_steps


class Intervals:
    """Spans between numbered places, in zones: no choice made in one zone bears on another."""

    def __init__(self, start: Ints, end: Ints) -> None:
        places, numbers = np.unique(np.concatenate([start, end]), return_inverse=True)
        self.start, self.end = numbers[: len(start)], numbers[len(start) :]
        self.size = len(places)
        self._forward = _Sweep(self.start, self.end, self.size)
        self._backward = _Sweep(self.size - 1 - self.end, self.size - 1 - self.start, self.size)

    def marginals(self, scores: Floats) -> Floats:
        """The probability of each span, where that of a path grows as e to its score."""
        before = self._forward.totals(scores, np.logaddexp)
        after = self._backward.totals(scores, np.logaddexp)
        through = before[self._forward.origin] + scores + after[self._backward.origin]
        probabilities: Floats = np.exp(through - before[self._forward.zone_end])
        return probabilities

    def best_path(self, scores: Floats) -> Bools:
        """Which spans are on the path with the highest score."""
        sweep = self._forward
        totals = sweep.totals(scores, np.maximum)
        arrives = np.flatnonzero((totals[sweep.origin] + scores == totals[self.end]) & (scores > 0))
        arriving = np.full(self.size, len(scores))
        np.minimum.at(arriving, self.end[arrives], arrives)
        previous = np.arange(-1, self.size - 1)
        is_reached = arriving < len(scores)
        previous[is_reached] = self.start[arriving[is_reached]]

        is_taken = np.zeros(len(scores) + 1, bool)
        places = np.flatnonzero(sweep.is_cut)[1:]
        while len(places):
            is_taken[arriving[places]] = True
            places = previous[places]
            places = places[~sweep.is_cut[places]]
        return is_taken[:-1]

    def total_over(self, values: Ints, *, inner: bool = False) -> Ints:
        """For each place, the sum over the spans that go on from it; if `inner`, that cross it."""
        steps = np.zeros(self.size, np.int64)
        np.add.at(steps, self.start + inner, values)
        np.subtract.at(steps, self.end, values)
        return steps.cumsum()


class _Sweep:
    """One pass from the start of each zone to its end."""

    def __init__(self, start: Ints, end: Ints, size: int) -> None:
        places = np.arange(size)
        reach = np.zeros(size, np.int64)
        np.maximum.at(reach, start + 1, end)
        self.is_cut: Bools = np.maximum.accumulate(reach) <= places
        # A zone starts from an extra cell, so that it never meets its neighbour's total.
        cell = np.where(self.is_cut, size, places)
        #: For each span, the cell that holds the total before it, and the last of its zone.
        self.origin = cell[start]
        cuts = np.flatnonzero(self.is_cut)
        self.zone_end = cuts[np.searchsorted(cuts, end)]
        # Leaving out the text from one place to the next is one more arc, whose score is 0.
        depth = places - np.maximum.accumulate(places * self.is_cut)
        ends = np.concatenate([end, places[1:]])
        self._order, self._steps = in_steps(depth[ends - 1])
        self._from = np.concatenate([self.origin, cell[:-1]])[self._order]
        self._to, self._size = ends[self._order], size

    def totals(self, scores: Floats, combine: np.ufunc) -> Floats:
        """For each place, the combined score of the paths from the start of its zone."""
        arcs = np.concatenate([scores, np.zeros(self._size)])[self._order]
        totals = np.append(np.full(self._size, -np.inf), 0)
        for step in self._steps:
            combine.at(totals, self._to[step], totals[self._from[step]] + arcs[step])
        return totals

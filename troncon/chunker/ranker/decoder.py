"""The best path and the probabilities of a model's whole-number scores, all segments in lockstep.

A cell is a position with the label of the arc that ends there. The score of a cell has its label
in its low bits, so that one maximum gives both a score and the label that it came from.
"""

from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Floats, Ints, gather
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.scoring import ScoredArcs
from troncon.chunker.ranker.trellis import Segments

Tagged = NDArray[np.signedinteger[Any]]

#: With up to this many labels, any score of a segment fits 32 bits with its label.
_NARROW = 16
#: Under this weight of paths, what a float rounds to zero could not have counted.
_HEAVIEST = 1e100


class _Moves(NamedTuple):
    """Each arc that opens no segment, once for each cell that it may follow."""

    arcs: Ints
    sources: Ints
    targets: Ints
    #: The weight of the best path that ends with the move, relative to the best to its target.
    shares: Floats
    steps: list[slice]

    def forward(self, weights: Floats) -> Floats:
        """Fill in the weight of the paths to each cell. Return what each move brings to it."""
        carried = self.shares.copy()
        with np.errstate(over="ignore", invalid="ignore"):
            for step in self.steps:
                carried[step] *= gather(weights, self.sources[step])
                np.add.at(weights, self.targets[step], carried[step])
        return carried

    def backward(self, rest: Floats, carried: Floats) -> None:
        """Fill in what a unit of weight is worth in each cell, and make `carried` probabilities."""
        for step in reversed(self.steps):
            ahead = gather(rest, self.targets[step])
            np.add.at(rest, self.sources[step], self.shares[step] * ahead)
            carried[step] *= ahead


class Decoder:
    """Viterbi's algorithm. A tie goes to the first label, and then to the shortest arc."""

    def __init__(self, chunks: Lattice, arcs: ScoredArcs) -> None:
        self._count, self._arcs = len(chunks), arcs
        self._segments = segments = Segments(chunks)
        self._width = width = arcs.link.shape[1]
        self._bits = (width - 1).bit_length()
        row = _rows(segments, len(chunks))
        ends = np.concatenate([row.take(chunks.end), row[1:]]) << self._bits
        ends[: len(chunks)] += arcs.labels
        ends[len(chunks) :] += arcs.outside
        #: The row where each arc starts, the cell where it ends, and the last row of each segment.
        self._from, self._cells = gather(row, segments.start), gather(ends, segments.origin)
        self._last_rows = row.take(segments.segment_start[1:])
        self._own = arcs.own.take(segments.origin)
        dtype = np.int32 if width <= _NARROW else np.int64
        self._unreached = -1 << (30 if width <= _NARROW else 62)
        self._table = np.full((len(row), width), self._unreached, dtype)
        #: For each arc, the best score that it can start from, with its link; and what it makes.
        self._arriving, self._totals = np.empty((2, len(segments)), dtype)
        self._fill()

    def _fill(self) -> None:
        table, link, mask = self._table, self._arcs.link, self._width - 1
        np.left_shift(self._own, self._bits, out=self._totals, dtype=table.dtype)
        self._totals += ~self._cells.astype(table.dtype) & mask
        for step in self._segments.steps:
            rows = gather(link, self._segments.origin[step])
            if step.start:
                rows = rows.astype(table.dtype)
                rows <<= self._bits
                rows += gather(table, self._from[step])
                arriving = _row_maxima(rows)
            else:
                arriving = rows[:, self._arcs.outside].astype(table.dtype) << self._bits
            self._arriving[step] = arriving
            totals = self._totals[step]
            totals += arriving & ~mask
            np.maximum.at(table.ravel(), self._cells[step], totals)

    def is_best(self) -> Bools:
        """For each chunk, whether it is on the best path."""
        segments, last = self._segments, self._last_rows
        is_awaited = np.zeros(self._table.size, bool)
        is_awaited[self._cell_of(last, _row_maxima(self._table.take(last, axis=0)))] = True
        path = []
        for step in reversed(segments.steps):
            arcs = gather(is_awaited, self._cells[step]).nonzero()[0] + step.start
            cells = self._cells.take(arcs)
            is_winner = self._totals.take(arcs) == self._table.take(cells)
            is_awaited[cells] = ~is_winner  # the arcs of one step end in different cells
            arcs = arcs.compress(is_winner)
            if step.start:
                is_awaited[self._cell_of(self._from.take(arcs), self._arriving.take(arcs))] = True
            path.append(arcs)
        is_best = np.zeros(len(segments), bool)
        is_best[segments.origin.take(np.concatenate(path))] = True
        return is_best[: self._count]

    def _cell_of(self, rows: Ints, scores: Tagged) -> Ints:
        cells: Ints = (rows << self._bits) + (~scores & (self._width - 1))
        return cells

    def marginals(self, scale: float) -> Floats | None:
        """The probability of each chunk. None if more paths compete than a float can count.

        A path to a cell weighs relative to the best one, so that no logarithm is needed.
        """
        segments, best = self._segments, self._table.ravel() >> self._bits
        first, slack = segments.steps[0], self._own - gather(best, self._cells)
        moves = self._moves(best, slack, scale)
        opening = np.exp(((self._arriving[first] >> self._bits) + slack[first]) * scale)
        weights = np.bincount(self._cells[first], opening, len(best)).astype(float, copy=False)
        carried = moves.forward(weights)
        if not carried.max(initial=0) < _HEAVIEST:
            return None
        rest = self._at_segment_ends(best, weights, scale)
        moves.backward(rest, carried)
        of_arcs = np.bincount(moves.arcs, carried, len(segments)).astype(float, copy=False)
        of_arcs[first] = opening * gather(rest, self._cells[first])
        ordered = np.empty_like(of_arcs)
        ordered[segments.origin] = of_arcs
        return ordered[: self._count]

    def _moves(self, best: Tagged, slack: Tagged, scale: float) -> _Moves:
        """`best` is the score of each cell; `slack` each arc's own, less that of its cell."""
        first, steps = self._segments.steps[0].stop, self._segments.steps
        start = self._from[first:]
        moves = np.flatnonzero(gather(self._table > self._unreached, start))
        arcs = moves >> self._bits
        sources = gather((start - np.arange(len(start))) << self._bits, arcs) + moves
        links = gather(gather(self._arcs.link, self._segments.origin[first:]).ravel(), moves)
        arcs += first
        shares = np.exp((gather(best, sources) + links + gather(slack, arcs)) * scale)
        bounds = pairwise(arcs.searchsorted([step.stop for step in steps]).tolist())
        return _Moves(arcs, sources, gather(self._cells, arcs), shares, [*starmap(slice, bounds)])

    def _at_segment_ends(self, best: Tagged, weights: Floats, scale: float) -> Floats:
        """What a unit of weight is worth in probability, in the last cells of each segment."""
        ends = self._last_rows
        rows = self._table.take(ends, axis=0)
        reached = np.flatnonzero(rows > self._unreached)
        segment = reached >> self._bits
        cells = ends.take(segment) * self._width + (reached & (self._width - 1))
        shares = np.exp((best.take(cells) - (_row_maxima(rows) >> self._bits)[segment]) * scale)
        rest = np.zeros(len(best))
        rest[cells] = shares / np.bincount(segment, shares * weights.take(cells))[segment]
        return rest


def _rows(segments: Segments, chunk_count: int) -> Ints:
    """A row of the table for each position, by depth, so that a step works on one block of it."""
    positions = segments.start.compress(segments.origin >= chunk_count)
    row = np.arange(len(positions) + 1)
    row[positions] = np.arange(len(positions))
    return row


def _row_maxima(rows: Tagged) -> Tagged:
    """`rows.max(axis=1)`, which NumPy does many times slower on short rows."""
    values = rows.ravel()
    while len(values) > len(rows):
        values = np.maximum(values[::2], values[1::2])
    return values

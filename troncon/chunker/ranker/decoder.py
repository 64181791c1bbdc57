"""The best path and the probabilities of a model's whole-number scores, all segments in lockstep.

A cell is a position with the label of the arc that ends there. The score of a cell has its label
in its low bits, so that one maximum gives both a score and the label that it came from.
"""

from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Floats, Ints
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.scoring import ScoredArcs
from troncon.chunker.ranker.trellis import Segments

Tagged = NDArray[np.signedinteger[Any]]

#: With up to this many labels, any score of a segment fits 32 bits with its label.
_NARROW = 16
#: Under this weight of paths, what a float rounds to zero could not have counted.
_HEAVIEST = 1e100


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
        self._from, self._cells = row.take(segments.start), ends.take(segments.origin)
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
            rows = link.take(self._segments.origin[step], axis=0)
            if step.start:
                rows = rows.astype(table.dtype)
                rows <<= self._bits
                rows += table.take(self._from[step], axis=0)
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
            arcs = is_awaited.take(self._cells[step]).nonzero()[0] + step.start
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
        first = segments.steps[0]
        arcs, sources, links = self._moves()
        slack = self._own - best.take(self._cells)
        shares = np.exp((best.take(sources) + links + slack.take(arcs)) * scale)
        targets = self._cells.take(arcs)
        bounds = arcs.searchsorted([step.stop for step in segments.steps]).tolist()
        steps = [slice(*ends) for ends in pairwise(bounds)]

        weights = np.zeros(len(best))
        opening = np.exp(((self._arriving[first] >> self._bits) + slack[first]) * scale)
        np.add.at(weights, self._cells[first], opening)
        with np.errstate(over="ignore", invalid="ignore"):
            onward = shares.copy()
            for step in steps:
                onward[step] *= weights.take(sources[step])
                np.add.at(weights, targets[step], onward[step])
            if not onward.max(initial=0) < _HEAVIEST:
                return None
        # What the rest of its segment makes of each unit of weight in a cell.
        rest = self._at_segment_ends(best, weights, scale)
        for step in reversed(steps):
            ahead = rest.take(targets[step])
            np.add.at(rest, sources[step], shares[step] * ahead)
            onward[step] *= ahead
        marginals = np.bincount(arcs, onward, len(segments)).astype(float, copy=False)
        marginals[first] = opening * rest.take(self._cells[first])
        ordered = np.empty_like(marginals)
        ordered[segments.origin] = marginals
        return ordered[: self._count]

    def _moves(self) -> tuple[Ints, Ints, NDArray[np.int16]]:
        """Each arc that opens no segment, with each cell that it may follow, and its link."""
        first = self._segments.steps[0].stop
        start = self._from[first:]
        moves = np.flatnonzero((self._table > self._unreached).take(start, axis=0))
        arcs = moves >> self._bits
        sources = ((start - np.arange(len(start))) * self._width).take(arcs) + moves
        links = self._arcs.link.take(self._segments.origin[first:], axis=0)
        return arcs + first, sources, links.take(moves)

    def _at_segment_ends(self, best: Tagged, weights: Floats, scale: float) -> Floats:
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

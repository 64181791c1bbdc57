"""The dynamic programs of a semi-Markov CRF, over a whole batch in lockstep.

An arc is a chunk, or one token left outside. A path tiles the tokens with arcs. Scores have the
shape (labels, arcs): what each arc is worth after each label. The last label is "outside".
"""

import numpy as np
from numpy.typing import DTypeLike

from troncon.arrays import Bools, Floats, Ints, changes, in_steps
from troncon.chunker.lattice import Lattice
from troncon.lexicon.vocabulary import BOUNDARY

#: In tokens. Past this, a stretch with no token outside every chunk is cut where no chunk crosses,
#: and ranked as if it began there. That keeps the number of steps small.
MAX_SEGMENT = 250


class Trellis:
    """Arcs, sorted by their depth in a segment. No choice in one segment bears on another."""

    def __init__(self, chunks: Lattice, labels: Ints, label_count: int) -> None:
        """`labels` has a number for each chunk; `label_count` includes "outside"."""
        tokens = np.arange(len(chunks.tokens))
        start = np.concatenate([chunks.start, tokens])
        #: For each position, whether a segment starts there, after what counts as "outside".
        self.opens = _segment_starts(chunks)
        self.segment_start = np.flatnonzero(self.opens)
        depths = np.arange(len(self.opens)) - self.segment_start[np.cumsum(self.opens) - 1]
        #: Which chunk each arc is; past the last chunk, which token.
        self.origin, self._steps = in_steps(depths[start])
        self.start = start[self.origin]
        self.end = np.concatenate([chunks.end, tokens + 1])[self.origin]
        self.label = np.concatenate([labels, np.full(len(tokens), label_count - 1)])[self.origin]
        self.is_boundary: Bools = (chunks.tokens.type == BOUNDARY)[self.start]
        # A segment starts from an extra column, so that it never meets its neighbours' values.
        self._shape = label_count, len(self.opens) + 1
        self._from = np.where(self.opens, len(self.opens), np.arange(len(self.opens)))[self.start]
        #: Where each arc ends, in a flattened table of that shape.
        self._cells = self.label * self._shape[1] + self.end

    def __len__(self) -> int:
        return len(self.start)

    def by_origin(self, values: Floats) -> Floats:
        """Values given per arc, in the order of the chunks and then of the tokens."""
        ordered = np.empty_like(values)
        ordered[..., self.origin] = values
        return ordered

    def best_path(self, scores: Floats) -> Ints:
        """The arcs of the path with the highest score (Viterbi)."""
        before, totals = self._start(scores.dtype)
        for step in self._steps:
            arriving = before.take(self._from[step], axis=1) + scores[:, step]
            np.maximum.at(before.reshape(-1), self._cells[step], arriving.max(0, out=totals[step]))
        best = np.flatnonzero(totals == before.take(self._cells))
        best_arc = np.empty(before.size, np.int32)
        best_arc[self._cells[best]] = best
        position = self.segment_start[1:]
        label = _best_rows(before.take(position, axis=1))
        path = []
        while len(position):
            arcs = best_arc[label * self._shape[1] + position].astype(np.int64)
            path.append(arcs)
            arcs = arcs[np.flatnonzero(~self.opens[self.start[arcs]])]
            position = self.start[arcs]
            label = _best_rows(before.take(position, axis=1) + scores.take(arcs, axis=1))
        return np.concatenate(path)

    def marginals(self, scores: Floats) -> tuple[Floats, Floats]:
        """The probability of each arc after each label, and each segment's log partition."""
        before, totals = self._start(scores.dtype)
        shares = []
        for step in self._steps:
            arriving = before.take(self._from[step], axis=1) + scores[:, step]
            totals[step] = _to_shares(arriving)
            np.logaddexp.at(before.reshape(-1), self._cells[step], totals[step])
            shares.append(arriving)
        # Probability flows back from the end of each segment, parting as the paths had met.
        last = before.take(self.segment_start[1:], axis=1)
        partitions = _to_shares(last)
        flow = np.zeros_like(before)
        flow[:, self.segment_start[1:]] = last
        of_cell = np.exp(totals - before.take(self._cells).clip(min=np.finfo(scores.dtype).min))
        for step, share in zip(reversed(self._steps), reversed(shares), strict=True):
            share *= flow.take(self._cells[step]) * of_cell[step]
            cells = np.arange(len(flow))[:, None] * self._shape[1] + self._from[step]
            np.add.at(flow.reshape(-1), cells.ravel(), share.ravel())
        return np.concatenate(shares, axis=1), partitions

    def _start(self, dtype: DTypeLike) -> tuple[Floats, Floats]:
        """Room for the score of the paths up to each label and position, and through each arc."""
        before = np.full(self._shape, -np.inf, dtype)
        before[-1, -1] = 0
        return before, np.empty(len(self), dtype)


def _to_shares(scores: Floats) -> Floats:
    """Turn each column of log weights into shares of one, in place. Return its log total."""
    highest = scores.max(axis=0)
    scores -= np.maximum(highest, np.finfo(scores.dtype).min)
    totals = np.maximum(np.exp(scores, out=scores).sum(axis=0), 1)  # less only with no path at all
    scores /= totals
    log_totals: Floats = highest + np.log(totals)
    return log_totals


def _best_rows(scores: Floats) -> Ints:
    """`scores.argmax(axis=0)`, which NumPy does ten times slower on a few long rows."""
    if scores.shape[1] < 100:
        return np.asarray(scores.argmax(axis=0))
    countdown = np.arange(len(scores), 0, -1, dtype=np.min_scalar_type(len(scores)))
    first = ((scores == scores.max(axis=0)) * countdown[:, None]).max(axis=0)
    rows: Ints = len(scores) - first.astype(np.int64)
    return rows


def _segment_starts(chunks: Lattice) -> Bools:
    """The positions after each token that no chunk holds, and enough cuts to bound the rest."""
    opens = chunks.is_cut.copy()
    opens[chunks.end] = False
    positions = np.arange(len(opens))
    last_open = np.maximum.accumulate(positions * opens)
    cuts = np.flatnonzero(chunks.is_cut & (positions - last_open >= MAX_SEGMENT))
    window = last_open[cuts] + (cuts - last_open[cuts]) // MAX_SEGMENT
    opens[cuts[changes(window)]] = True
    return opens

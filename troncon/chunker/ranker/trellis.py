"""The dynamic programs of a semi-Markov CRF, over a whole batch in lockstep.

An arc is a chunk, or one token left outside. A path tiles the tokens with arcs. Scores have the
shape (labels, arcs): what each arc is worth after each label. The last label is "outside".
"""

import numpy as np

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
        self._segments = np.cumsum(self.opens) - 1
        depths = np.arange(len(self.opens)) - self.segment_start[self._segments]
        #: Which chunk each arc is; past the last chunk, which token.
        self.origin, self._steps = in_steps(depths[start])
        self.start = start[self.origin]
        self.end = np.concatenate([chunks.end, tokens + 1])[self.origin]
        self.label = np.concatenate([labels, np.full(len(tokens), label_count - 1)])[self.origin]
        self.is_boundary: Bools = (chunks.tokens.type == BOUNDARY)[self.start]
        # A segment's ends are one extra column, so that it never meets its neighbours' values.
        self._shape = label_count, len(self.opens) + 1
        self._columns = np.where(self.opens, len(self.opens), np.arange(len(self.opens)))
        self._from = self._columns[self.start]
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
        before, totals = self._forward(scores, np.maximum)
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
        before, _ = self._forward(scores, np.logaddexp)
        after = np.full(self._shape, -np.inf, scores.dtype)
        after[:, -1] = 0
        to = self._columns[self.end]
        rows = np.arange(self._shape[0])[:, None] * self._shape[1]
        for step in reversed(self._steps):
            onward = scores[:, step] + after[self.label[step], to[step]]
            np.logaddexp.at(after.reshape(-1), (rows + self.start[step]).ravel(), onward.ravel())
        partitions = np.logaddexp.reduce(before[:, self.segment_start[1:]], axis=0)
        rest = after[self.label, to] - partitions[self._segments[self.start]]
        return np.exp(before.take(self._from, axis=1) + scores + rest), partitions

    def _forward(self, scores: Floats, combine: np.ufunc) -> tuple[Floats, Floats]:
        """The combined score of the paths up to each label and position, and through each arc."""
        before = np.full(self._shape, -np.inf, scores.dtype)
        before[-1, -1] = 0
        totals = np.empty(len(self), scores.dtype)
        for step in self._steps:
            arriving = before.take(self._from[step], axis=1) + scores[:, step]
            combine.reduce(arriving, axis=0, out=totals[step])
            combine.at(before.reshape(-1), self._cells[step], totals[step])
        return before, totals


def _best_rows(scores: Floats) -> Ints:
    """`scores.argmax(axis=0)`, which NumPy does ten times slower on so few rows."""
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

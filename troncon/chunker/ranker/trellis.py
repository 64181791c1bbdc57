"""The arcs of a semi-Markov CRF, and their probabilities, over a whole batch in lockstep.

An arc is a chunk, or one token left outside. A path tiles the tokens with arcs. Scores have the
shape (labels, arcs): what each arc is worth after each label. The last label is "outside".
"""

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Floats, Ints, changes, depths_in, in_steps
from troncon.chunker.lattice import Lattice
from troncon.lexicon.vocabulary import BOUNDARY

#: In tokens. Past this, a stretch with no token outside every chunk is cut where no chunk crosses,
#: and ranked as if it began there. That keeps the number of steps small.
MAX_SEGMENT = 250


class Segments:
    """Arcs, sorted by their depth in a segment. No choice in one segment bears on another."""

    def __init__(self, chunks: Lattice) -> None:
        start = np.concatenate([chunks.start, np.arange(len(chunks.tokens))])
        #: For each position, whether a segment starts there, after what counts as "outside".
        self.opens, depths = _segment_starts(chunks)
        self.segment_start = np.flatnonzero(self.opens)
        #: Which chunk each arc is; past the last chunk, which token. And the arcs of each depth.
        self.origin, self.steps = in_steps(depths.take(start))
        self.start = start.take(self.origin)

    def __len__(self) -> int:
        return len(self.start)


class Trellis(Segments):
    """The same with labels, for scores that may be any real numbers, or minus infinity."""

    def __init__(self, chunks: Lattice, labels: Ints, label_count: int) -> None:
        """`labels` has a number for each chunk; `label_count` includes "outside"."""
        super().__init__(chunks)
        tokens = np.arange(len(chunks.tokens))
        self.end = np.concatenate([chunks.end, tokens + 1])[self.origin]
        self.label = np.concatenate([labels, np.full(len(tokens), label_count - 1)])[self.origin]
        self.is_boundary: Bools = (chunks.tokens.type == BOUNDARY)[self.start]
        # A segment starts from an extra column, so that it never meets its neighbours' values.
        self._shape = label_count, len(self.opens) + 1
        self._from = np.where(self.opens, len(self.opens), np.arange(len(self.opens)))[self.start]
        #: Where each arc ends, in a flattened table of that shape.
        self._cells = self.label * self._shape[1] + self.end

    def by_origin(self, values: Floats) -> Floats:
        """Values given per arc, in the order of the chunks and then of the tokens."""
        ordered = np.empty_like(values)
        ordered[..., self.origin] = values
        return ordered

    def marginals(self, scores: Floats) -> tuple[Floats, Floats]:
        """The probability of each arc after each label, and each segment's log partition."""
        before = np.full(self._shape, -np.inf, scores.dtype)
        before[-1, -1] = 0
        totals, shares = np.empty(len(self), scores.dtype), []
        for step in self.steps:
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
        for step, share in zip(reversed(self.steps), reversed(shares), strict=True):
            share *= flow.take(self._cells[step]) * of_cell[step]
            cells = np.arange(len(flow))[:, None] * self._shape[1] + self._from[step]
            np.add.at(flow.reshape(-1), cells.ravel(), share.ravel())
        return np.concatenate(shares, axis=1), partitions


def _to_shares(scores: Floats) -> Floats:
    """Turn each column of log weights into shares of one, in place. Return its log total."""
    highest = scores.max(axis=0)
    scores -= np.maximum(highest, np.finfo(scores.dtype).min)
    totals = np.maximum(np.exp(scores, out=scores).sum(axis=0), 1)  # less only with no path at all
    scores /= totals
    log_totals: Floats = highest + np.log(totals)
    return log_totals


def _segment_starts(chunks: Lattice) -> tuple[Bools, NDArray[np.uint16]]:
    """The positions after each token that no chunk holds, and enough cuts to bound the rest.

    With them goes the depth of every position.
    """
    opens = chunks.is_cut.copy()
    opens[chunks.end] = False
    depths = depths_in(opens)
    if depths.max() >= MAX_SEGMENT:
        cuts = np.flatnonzero(chunks.is_cut & (depths >= MAX_SEGMENT))
        window = cuts - depths[cuts] + depths[cuts] // MAX_SEGMENT
        opens[cuts[changes(window)]] = True
        depths = depths_in(opens)
    return opens, depths.astype(np.uint16)

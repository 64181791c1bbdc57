"""Tables of weights, indexed by the high bits of features, and the scores that they give."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Floats, Ints
from troncon.chunker.ranker.features import Features
from troncon.chunker.ranker.traits import Codes
from troncon.chunker.ranker.trellis import Trellis

Table = NDArray[Any]  # float32 in training, int8 in a model

#: Columns of features that are summed together, so that their rows fit the processor's cache.
_AT_ONCE = 4096


class Weights(NamedTuple):
    """A table per kind of feature. Each has a power of two of rows."""

    position: Table  # a column per label that starts, then one per label that ends
    chunk: Table  # one column
    link: Table  # a column per previous label
    decision: Table  # a column per label

    @classmethod
    def zeros(cls, label_count: int, bits: int) -> "Weights":
        """Rows are padded to a power of two of columns, which NumPy gathers fastest."""
        width = 1 << (label_count - 1).bit_length()
        shapes = (1 << bits, 2 * width), (1 << bits + 2, 1), (1 << bits - 2, width)
        return cls(*(np.zeros(shape, np.float32) for shape in (*shapes, (1 << bits - 1, width))))


def shift_of(table: Table) -> int:
    """How many low bits of a hash a table has no use for."""
    return 33 - len(table).bit_length()


def slots_of(table: Table, hashes: Codes) -> Ints:
    return (hashes >> shift_of(table)).astype(np.int64)


def look_up(weights: Weights, features: Features) -> list[Table]:
    """The sum of the rows that each position, chunk and arc selects."""
    return with_decisions(list(map(sums_of, weights, features.hashes)), features.decided)


def sums_of(table: Table, hashes: Codes) -> Table:
    sums = np.empty((hashes.shape[1], table.shape[1]), np.promote_types(table.dtype, np.int16))
    for first in range(0, len(sums), _AT_ONCE):
        some = slice(first, first + _AT_ONCE)
        rows = table.take(slots_of(table, hashes[:, some]), axis=0)
        np.add.reduce(rows, axis=0, dtype=sums.dtype, out=sums[some])
    return sums


def with_decisions(sums: list[Table], decided: Ints) -> list[Table]:
    """From the sums of each table to those of `arc_scores`: a decision counts at its position."""
    position, chunk, link, decision = sums
    halves = position.reshape(-1, decision.shape[1])
    halves[decided] = halves.take(decided, axis=0) + decision
    return [position, chunk, link]


def arc_scores(sums: list[Table], trellis: Trellis, label_count: int) -> Floats:
    """The score of each arc after each label, from the sums of `look_up`."""
    position, chunk, link = sums
    starts, ends = position_cells(trellis, position.shape[1])
    own = np.zeros(len(trellis), np.promote_types(chunk.dtype, np.float32))
    own[: len(chunk)] = chunk[:, 0]
    own = own[trellis.origin]
    # A boundary ends in the next sentence, which must not sway this one even by a rounding.
    own += position.take(starts) + position.take(ends, mode="clip") * ~trellis.is_boundary
    scores: Floats = np.add(link.T[:label_count], own, order="C")
    return scores


def position_cells(trellis: Trellis, width: int) -> tuple[Ints, Ints]:
    """Where each arc's start and end fall in the flattened sums of the position table."""
    return trellis.start * width + trellis.label, trellis.end * width + width // 2 + trellis.label

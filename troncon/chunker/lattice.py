"""The lattice of a batch: every match, as arrays."""

from dataclasses import dataclass
from typing import cast

import numpy as np

from troncon.arrays import Bools, Ints, cached_property, depths_in, gather
from troncon.grammars.threads import DOUBT, MARK
from troncon.lexicon.vocabulary import Tokens

#: Up to this many tokens, plain Python and fused steps cost less than the steps of a batch.
SHORT = 150
# Both are powers of two, and a shift is several times faster than a division.
_MARK_BITS, _DOUBT_BITS = MARK.bit_length() - 1, DOUBT.bit_length() - 1


@dataclass(frozen=True)
class Lattice:
    """Matches over the tokens of a batch, sorted by start, end and label, each such triple once.

    Each array has one element per match. Positions count tokens, and spans are half-open.
    """

    tokens: Tokens
    #: The label number of matches that are not chunks, but words that may stay outside.
    outside: int
    start: Ints
    end: Ints
    label: Ints
    rule: Ints
    #: See `threads.MARK`.
    merit: Ints
    head_start: Ints
    head_end: Ints

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, which: Bools | Ints) -> "Lattice":
        rows = which.nonzero()[0] if which.dtype == bool else cast(Ints, which)
        spans = self.start, self.end
        columns = *spans, self.label, self.rule, self.merit, self.head_start, self.head_end
        return Lattice(self.tokens, self.outside, *[gather(column, rows) for column in columns])

    @property
    def is_short(self) -> bool:
        return len(self.tokens) <= SHORT

    @property
    def marks(self) -> Ints:
        return (self.merit + (MARK - 1)) >> _MARK_BITS

    @property
    def doubts(self) -> Ints:
        """How many of its words need a reading or a rule that the grammar avoids."""
        return (-self.merit & (MARK - 1)) >> _DOUBT_BITS

    def costs(self, per_mark: int) -> Ints:
        """`doubts - marks * per_mark`, in fewer passes."""
        costs: Ints = -self.merit
        costs >>= _DOUBT_BITS
        marks = costs >> (_MARK_BITS - _DOUBT_BITS)
        marks *= per_mark - MARK // DOUBT
        costs += marks
        return costs

    @property
    def is_avoided(self) -> Bools:
        """Whether it needs a rule that the grammar avoids."""
        is_avoided: Bools = self.merit & (DOUBT - 1) != 0
        return is_avoided

    @cached_property
    def is_chunk(self) -> Bools:
        is_chunk: Bools = self.label != self.outside
        return is_chunk

    @cached_property
    def is_cut(self) -> Bools:
        """For each position, the last included, whether no match runs across it.

        Between two cuts lies a zone, and no choice made in one zone bears on another.
        """
        reach = np.zeros(len(self.tokens) + 1, np.int64)
        np.maximum.at(reach[1:], self.start, self.end)
        np.fmax.accumulate(reach, out=reach)  # three times faster than `maximum`
        is_cut: Bools = reach <= np.arange(len(reach))
        return is_cut

    @cached_property
    def depth(self) -> Ints:
        """For each position, how far it is from the start of its zone."""
        return depths_in(self.is_cut)

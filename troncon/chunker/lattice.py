"""The lattice of a batch: every match, as arrays."""

from dataclasses import dataclass, replace

import numpy as np

from troncon.arrays import Bools, Ints, cached_property
from troncon.grammars.threads import DOUBT, MARK
from troncon.lexicon.vocabulary import Tokens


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
        rows = np.flatnonzero(which) if which.dtype == bool else which
        columns = ("start", "end", "label", "rule", "merit", "head_start", "head_end")
        return replace(self, **{name: getattr(self, name)[rows] for name in columns})

    @property
    def marks(self) -> Ints:
        return -(-self.merit // MARK)

    @property
    def doubts(self) -> Ints:
        """How many of its words need a reading or a rule that the grammar avoids."""
        return -self.merit % MARK // DOUBT

    @property
    def is_avoided(self) -> Bools:
        """Whether it needs a rule that the grammar avoids."""
        is_avoided: Bools = self.merit % DOUBT != 0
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
        np.maximum.at(reach, self.start + 1, self.end)
        is_cut: Bools = np.maximum.accumulate(reach) <= np.arange(len(reach))
        return is_cut

    @cached_property
    def depth(self) -> Ints:
        """For each position, how far it is from the start of its zone."""
        positions = np.arange(len(self.is_cut))
        depth: Ints = positions - np.maximum.accumulate(positions * self.is_cut)
        return depth

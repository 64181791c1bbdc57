"""The paths of a mode as arcs, and how likely each arc is after another."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Floats, Ints, bounds_of, cached_property, spread
from troncon.chunker.analysis import Analysis
from troncon.lexicon.vocabulary import BOUNDARY

NO_CHUNK = -1


class Steps(NamedTuple):
    """The words of some arcs, end to end: one element for each."""

    arc: Ints
    token: Ints


@dataclass(frozen=True)
class Arcs:
    """Chunks, and stretches left outside, sorted by start. A path is arcs that follow each other.

    None holds the boundary of a sentence, so no path runs from one sentence into the next.
    """

    start: Ints
    end: Ints
    #: The row of the chunk in its analysis.
    chunk: Ints

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, which: Bools | Ints) -> "Arcs":
        return Arcs(self.start[which], self.end[which], self.chunk[which])

    @cached_property
    def steps(self) -> Steps:
        return Steps(*spread(self.start, self.end - self.start))

    @cached_property
    def bounds(self) -> Ints:
        """The first step of each arc, and the end of the last."""
        return bounds_of(self.end - self.start)

    def touching(self, is_wanted: Bools) -> Bools:
        """Which hold one of some tokens."""
        wanted_before = bounds_of(is_wanted.astype(np.int64))
        return wanted_before[self.end] > wanted_before[self.start]


class Chain(NamedTuple):
    """The model's distribution over paths, as a Markov chain over some arcs."""

    #: Of each arc: the total probability of the paths through it, and its label in the model.
    probability: Floats
    label: Ints
    #: Shape (labels, arcs): the probability of an arc, once a path has come to its start.
    after: Floats


def covered(size: int, start: Ints, end: Ints) -> Bools:
    """For each token, whether one of some spans holds it."""
    opened = np.bincount(start, minlength=size + 1) - np.bincount(end, minlength=size + 1)
    is_covered: Bools = np.cumsum(opened)[:-1] > 0
    return is_covered


def arcs_of(analysis: Analysis, mode: str) -> Arcs:
    """In `best` and `optimal`, their paths alone. Otherwise, any token may stay outside."""
    chunks, lattice = analysis.chunks, analysis.lattice
    rows = np.flatnonzero(analysis.kept(mode))
    is_outside = lattice.tokens.type != BOUNDARY
    others = rows[:0]
    if mode == "best":
        is_outside &= ~covered(len(is_outside), chunks.start[rows], chunks.end[rows])
    elif mode == "optimal":
        is_outside &= analysis.optimal.skips
        others = np.flatnonzero(analysis.optimal.matches & ~lattice.is_chunk)
    tokens = np.flatnonzero(is_outside)
    arcs = Arcs(
        np.concatenate([chunks.start[rows], lattice.start[others], tokens]),
        np.concatenate([chunks.end[rows], lattice.end[others], tokens + 1]),
        np.concatenate([rows, np.full(len(others) + len(tokens), NO_CHUNK)]),
    )
    return arcs[np.argsort(arcs.start, kind="stable")]


def chain_of(analysis: Analysis, arcs: Arcs) -> Chain:
    """`arcs` are those of `all`. With one that starts at a token go all that start there."""
    ranking, trellis = analysis.ranking, analysis.ranking.trellis
    marginals, _ = trellis.marginals(ranking.scores.astype(float) * ranking.scale)
    origin = np.where(arcs.chunk == NO_CHUNK, len(analysis.chunks) + arcs.start, arcs.chunk)
    own = ranking.arc_of[origin]
    joint = marginals[:, own]
    probability = joint.sum(axis=0)
    # Where a segment opens, the model forgets the label before.
    opens = trellis.opens[arcs.start]
    joint[:, opens] = probability[opens]
    arriving = np.stack([np.bincount(arcs.start, row)[arcs.start] for row in joint])
    return Chain(probability, trellis.label[own], joint / arriving.clip(min=np.finfo(float).tiny))

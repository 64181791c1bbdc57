"""The modes that need no model: each selects among the matches of a lattice."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of
from troncon.chunker.lattice import Lattice

#: A path's score is this much per covered token, plus its marks: coverage always comes first.
COVERED = 1 << 24


class OptimalPaths(NamedTuple):
    """What lies on a path that maximises coverage, then marks."""

    matches: Bools
    #: For each token, whether such a path leaves it uncovered.
    skips: Bools


def optimal_paths(lattice: Lattice) -> OptimalPaths:
    """One pass from the end of each zone and one from its start, all zones in lockstep."""
    tokens = np.arange(len(lattice.tokens))
    start = np.concatenate([lattice.start, tokens])
    end = np.concatenate([lattice.end, tokens + 1])
    score = np.concatenate([(lattice.end - lattice.start) * COVERED + lattice.marks, tokens * 0])
    end[lattice.is_cut[end]] = len(tokens)  # the end of a zone, where nothing is left to gain

    depth = lattice.depth[start]
    order = np.argsort(depth.astype(np.int16), kind="stable")
    start, end, score = start[order], end[order], score[order]
    steps = [slice(*pair) for pair in pairwise(bounds_of(np.bincount(depth)).tolist())]

    to_gain = np.zeros(len(tokens) + 1, np.int64)
    for step in reversed(steps):
        np.maximum.at(to_gain, start[step], score[step] + to_gain[end[step]])
    kept = score + to_gain[end] == to_gain[start]
    reached = lattice.is_cut.copy()
    for step in steps:
        kept[step] &= reached[start[step]]
        reached[end[step][kept[step]]] = True

    unsorted = np.empty_like(kept)
    unsorted[order] = kept
    return OptimalPaths(unsorted[: len(lattice)], unsorted[len(lattice) :])


def _left_to_right(lattice: Lattice, merit: Ints) -> Bools:
    """At each start keep the chunks of highest merit, and go on after the shortest of them."""
    size = len(lattice.tokens)
    highest = np.full(size, np.iinfo(np.int64).min)
    np.maximum.at(highest, lattice.start, merit)
    kept: Bools = merit == highest[lattice.start]
    following = np.arange(1, size + 1)
    following[lattice.start[kept]] = size
    np.minimum.at(following, lattice.start[kept], lattice.end[kept])

    visited = np.zeros(size, bool)
    front = np.flatnonzero(lattice.is_cut[:-1])
    while len(front):
        visited[front] = True
        front = following[front]
        front = front[~lattice.is_cut[front]]
    return kept & visited[lattice.start]


#: The modes that go through a lattice of chunks from left to right, and which chunks each keeps.
LEFT_TO_RIGHT: dict[str, Callable[[Lattice], Bools]] = {
    "shortest": lambda chunks: _left_to_right(chunks, -chunks.end),
    "longest": lambda chunks: _left_to_right(chunks, chunks.end),
    "unamb": lambda chunks: _left_to_right(chunks, chunks.marks),
}

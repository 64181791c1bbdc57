"""The modes that need no model: each selects among the matches of a lattice."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, in_steps
from troncon.chunker.lattice import Lattice

#: A path scores this much per covered token and per mark, less its doubts, in that order.
COVERED, MARKED = 1 << 32, 1 << 12


class OptimalPaths(NamedTuple):
    """What lies on a path that maximises coverage, then marks, and then has fewest doubts."""

    matches: Bools
    #: For each token, whether such a path leaves it uncovered.
    skips: Bools


def optimal_paths(lattice: Lattice) -> OptimalPaths:
    """One pass from the end of each zone and one from its start, all zones in lockstep."""
    size = len(lattice.tokens)
    length = lattice.end - lattice.start
    # It never pays to skip a token that is a match by itself.
    is_bare = np.ones(size, bool)
    is_bare[lattice.start[np.flatnonzero(length == 1)]] = False
    bare = np.flatnonzero(is_bare)
    start = np.concatenate([lattice.start, bare])
    order, steps = in_steps(lattice.depth[start])
    start = start[order]
    end = np.concatenate([lattice.end, bare + 1])[order]
    end *= ~lattice.is_cut[end]  # the first boundary stands for the end of any zone
    score = np.concatenate([length * COVERED + lattice.marks * MARKED - lattice.doubts, bare * 0])[
        order
    ]

    to_gain = np.zeros(size + 1, np.int64)
    for step in reversed(steps):
        score[step] += to_gain[end[step]]
        np.maximum.at(to_gain, start[step], score[step])
    reached, kept = lattice.is_cut.copy(), np.zeros(len(order), bool)
    for step in steps:
        is_best = score[step] == to_gain[start[step]]
        taken = np.flatnonzero(is_best & reached[start[step]]) + step.start
        reached[end[taken]] = kept[order[taken]] = True

    skips = np.zeros(size, bool)
    skips[bare] = kept[len(lattice) :]
    return OptimalPaths(kept[: len(lattice)], skips)


def _left_to_right(lattice: Lattice, merit: Ints) -> Bools:
    """At each start keep the chunks of highest merit, and go on after the shortest of them.

    A scan cannot weigh a chunk against its rivals, so it takes none by a rule that is avoided.
    """
    size, is_usual = len(lattice.tokens), ~lattice.is_avoided
    highest = np.full(size, np.iinfo(np.int64).min)
    np.maximum.at(highest, lattice.start[is_usual], merit[is_usual])
    kept: Bools = is_usual & (merit == highest[lattice.start])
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

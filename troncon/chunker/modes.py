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
    return _match_by_match(lattice) if lattice.is_short else _zones_in_lockstep(lattice)


def _match_by_match(lattice: Lattice) -> OptimalPaths:
    """One pass from the end and one from the start. A token that is no match may be skipped."""
    size, starts, ends = len(lattice.tokens), lattice.start.tolist(), lattice.end.tolist()
    steps = list(zip(starts, ends, _scores(lattice).tolist(), range(len(starts)), strict=True))
    bare = set(range(size)).difference([start for start, end, _, _ in steps if end == start + 1])
    steps += [(token, token + 1, 0, len(starts) + token) for token in bare]
    steps.sort()
    to_gain = [0] * (size + 1)
    for start, end, score, _ in reversed(steps):
        to_gain[start] = max(to_gain[start], score + to_gain[end])
    reached, taken = [True] + [False] * size, [False] * (len(starts) + size)
    for start, end, score, number in steps:
        if reached[start] and score + to_gain[end] == to_gain[start]:
            reached[end] = taken[number] = True
    kept = np.array(taken)
    return OptimalPaths(kept[: len(starts)], kept[len(starts) :])


def _zones_in_lockstep(lattice: Lattice) -> OptimalPaths:
    """One pass from the end of each zone and one from its start, all zones in lockstep."""
    size, length = len(lattice.tokens), lattice.end - lattice.start
    # It never pays to skip a token that is a match by itself. The first, a boundary, is none.
    is_bare = np.ones(size, bool)
    is_bare[lattice.start * (length == 1)] = False
    is_bare[0] = True
    bare = is_bare.nonzero()[0]
    start = np.concatenate([lattice.start, bare])
    order, steps = in_steps(lattice.depth.take(start))
    start, end = start.take(order), np.concatenate([lattice.end, bare + 1]).take(order)
    end *= ~lattice.is_cut.take(end)  # the first boundary stands for the end of any zone
    score = np.concatenate([_scores(lattice), bare * 0]).take(order)

    to_gain = np.zeros(size, np.int64)
    for step in reversed(steps):
        own = score[step]
        own += to_gain.take(end[step])
        np.maximum.at(to_gain, start[step], own)
    is_taken, reached = score == to_gain.take(start), lattice.is_cut.copy()
    for step in steps:
        if step.start:
            is_taken[step] &= reached.take(start[step])
        reached[end[step] * is_taken[step]] = True

    kept, skips = np.empty_like(is_taken), np.zeros(size, bool)
    kept[order] = is_taken
    skips[bare] = kept[len(lattice) :]
    return OptimalPaths(kept[: len(lattice)], skips)


def _scores(lattice: Lattice) -> Ints:
    return (lattice.end - lattice.start) * COVERED + lattice.marks * MARKED - lattice.doubts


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

"""The modes that need no model: each selects among the matches of a lattice."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, gather, in_steps
from troncon.chunker.lattice import Lattice

#: A path costs this much per token that it skips, less this much per mark, plus its doubts.
SKIPPED, MARKED = 1 << 32, 1 << 12
_NO_WAY = 1 << 62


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
    steps = list(zip(starts, ends, lattice.costs(MARKED).tolist(), range(len(starts)), strict=True))
    bare = set(range(size)).difference([start for start, end, _, _ in steps if end == start + 1])
    steps += [(token, token + 1, SKIPPED, len(starts) + token) for token in bare]
    steps.sort()
    to_pay = [_NO_WAY] * size + [0]
    for start, end, cost, _ in reversed(steps):
        if cost + to_pay[end] < to_pay[start]:
            to_pay[start] = cost + to_pay[end]
    reached, taken = [True] + [False] * size, [False] * (len(starts) + size)
    for start, end, cost, number in steps:
        if reached[start] and cost + to_pay[end] == to_pay[start]:
            reached[end] = taken[number] = True
    kept = np.array(taken)
    return OptimalPaths(kept[: len(starts)], kept[len(starts) :])


def _zones_in_lockstep(lattice: Lattice) -> OptimalPaths:
    """The same passes in all zones at once. Most moves open a zone, and need no place in a step."""
    is_cut, bare = lattice.is_cut, _bare_tokens(lattice)
    start, end = np.concatenate([lattice.start, bare]), np.concatenate([lattice.end, bare + 1])
    cost = np.concatenate([lattice.costs(MARKED), np.full(len(bare), SKIPPED)])
    opens = gather(is_cut, start)
    inner = (~opens).nonzero()[0]
    order, steps = in_steps(gather(lattice.depth, gather(start, inner)))
    inner = gather(inner, order)
    inner_start, inner_end, inner_cost = (gather(column, inner) for column in (start, end, cost))

    to_pay = ~is_cut * _NO_WAY  # from each position to the end of its zone
    for step in reversed(steps):
        np.minimum.at(to_pay, inner_start[step], inner_cost[step] + gather(to_pay, inner_end[step]))
    cost += gather(to_pay, end)
    to_pay.fill(_NO_WAY)
    np.minimum.at(to_pay, start, cost)
    is_best = cost == gather(to_pay, start)

    reached = is_cut.copy()
    reached[end.compress(is_best & opens)] = True
    inner_end *= gather(is_best, inner)  # the others lead to the first position
    for step in steps:
        reached[inner_end[step] * gather(reached, inner_start[step])] = True
    is_best &= gather(reached, start)
    skips = np.zeros(len(lattice.tokens), bool)
    skips[bare] = is_best[len(lattice) :]
    return OptimalPaths(is_best[: len(lattice)], skips)


def _bare_tokens(lattice: Lattice) -> Ints:
    """Those that are no match by themselves. It never pays to skip another."""
    is_bare = np.ones(len(lattice.tokens), bool)
    is_bare[lattice.start.compress(lattice.end - lattice.start == 1)] = False
    return is_bare.nonzero()[0]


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

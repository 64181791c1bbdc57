"""The paths through one sentence's chunks: counted exactly, and listed lazily, best first."""

import heapq
from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate, count
from typing import NamedTuple, Protocol

from troncon.arrays import cached_property

Span = tuple[int, int]
#: The positions further on that the gap under way is already known to reach, in order.
Ahead = tuple[int, ...]
#: From a position, where a stretch left outside every chunk may end, and what then lies ahead.
Gaps = Callable[[int, Ahead], Iterable[tuple[int, Ahead]]]

_GAP = -1


class Scorer(Protocol):
    """Whole-number scores, which depend on a state: what came just before."""

    initial: int

    def chunk(self, state: int, number: int) -> tuple[int, int]:
        """The score of a chunk, and the state after it."""

    def gap(self, state: int, start: int, end: int) -> tuple[int, int]:
        """The score of a gap, and the state after it."""

    def probability(self, score: int) -> float:
        """The probability of a path with this total."""


class Path(NamedTuple):
    chunks: list[int]
    probability: float | None


class _Place(NamedTuple):
    position: int
    may_skip: bool
    state: int
    ahead: Ahead = ()


class _Arc(NamedTuple):
    target: _Place
    chunk: int
    score: int


class _Taken(NamedTuple):
    """The chunks of a path so far, last first, so that paths share their beginnings."""

    chunk: int
    earlier: "_Taken | None"


@dataclass(frozen=True)
class PathGraph:
    """Paths go from `first` to `last` by chunks and gaps. Each set of chunks is one path."""

    spans: Sequence[Span]
    first: int
    last: int
    gaps: Gaps
    #: Whether a gap may follow a gap. If so, `gaps` gives one end only, or paths would repeat.
    gaps_chain: bool = False

    def count(self) -> int:
        reaching = {_Place(self.first, True, 0): 1}
        waiting, total = list(reaching), 0
        while waiting:
            node = heapq.heappop(waiting)
            paths = reaching.pop(node)
            total += paths * (node.position == self.last)
            for arc in self._arcs(node, None):
                if arc.target not in reaching:
                    heapq.heappush(waiting, arc.target)
                reaching[arc.target] = reaching.get(arc.target, 0) + paths
        return total

    def paths(self, scorer: Scorer | None = None) -> Iterator[Path]:
        """By falling score; with no scorer, or at a tie, longer chunks come first."""
        start = _Place(self.first, True, scorer.initial if scorer else 0)
        arcs, to_gain = self._explore(start, scorer)
        # A* with an exact estimate: each path costs one walk, whatever the number of paths.
        order = count(0, -1)
        heap: list[tuple[int, int, _Place, _Taken | None]]
        heap = [(-to_gain[start], next(order), start, None)]
        while heap:
            loss, _, node, taken = heapq.heappop(heap)
            if node.position == self.last:
                yield Path(_unlinked(taken), scorer.probability(-loss) if scorer else None)
            for target, chunk, score in arcs[node]:
                if target in to_gain:
                    regret = to_gain[node] - score - to_gain[target]
                    longer = taken if chunk == _GAP else _Taken(chunk, taken)
                    heapq.heappush(heap, (loss + regret, next(order), target, longer))

    def _explore(
        self, start: _Place, scorer: Scorer | None
    ) -> tuple[dict[_Place, list[_Arc]], dict[_Place, int]]:
        """The arcs of each node; and the best score left, for each that leads to the end."""
        arcs: dict[_Place, list[_Arc]] = {}
        waiting = [start]
        while waiting:
            if (node := waiting.pop()) not in arcs:
                arcs[node] = list(self._arcs(node, scorer))
                waiting += (arc.target for arc in arcs[node])
        to_gain = {node: 0 for node in arcs if node.position == self.last}
        for node in sorted(arcs, reverse=True):
            if totals := [a.score + to_gain[a.target] for a in arcs[node] if a.target in to_gain]:
                to_gain[node] = max(totals)
        return arcs, to_gain

    def _arcs(self, node: _Place, scorer: Scorer | None) -> Iterator[_Arc]:
        position, may_skip, state, ahead = node
        for end, further in self.gaps(position, ahead) if may_skip and position < self.last else ():
            score, after = scorer.gap(state, position, end) if scorer else (0, 0)
            yield _Arc(_Place(end, self.gaps_chain, after, further), _GAP, score)
        for number in self._starting.get(position, ()):
            score, after = scorer.chunk(state, number) if scorer else (0, 0)
            yield _Arc(_Place(self.spans[number][1], True, after), number, score)

    @cached_property
    def _starting(self) -> dict[int, list[int]]:
        starting = defaultdict(list)
        for number, (start, _) in enumerate(self.spans):
            starting[start].append(number)
        return starting


def _unlinked(taken: _Taken | None) -> list[int]:
    chunks = []
    while taken:
        chunk, taken = taken
        chunks.append(chunk)
    return chunks[::-1]


def free_graph(spans: Sequence[Span], first: int, last: int) -> PathGraph:
    """Any set of chunks that do not overlap is a path."""
    return PathGraph(spans, first, last, _any_gap, gaps_chain=True)


def maximal_graph(spans: Sequence[Span], first: int, last: int) -> PathGraph:
    """A path is a set of chunks that do not overlap, with no room for one more."""
    ordered = sorted(spans)
    starts = [start for start, _ in ordered]
    earliest_end = list(accumulate((end for _, end in reversed(ordered)), min))[::-1]
    return PathGraph(spans, first, last, partial(_narrow_gaps, starts, earliest_end, last))


def stepped_graph(
    spans: Sequence[Span], first: int, last: int, steps: Mapping[int, Sequence[int]]
) -> PathGraph:
    """A path may leave out only what `steps` leads across, from a position to later ones."""
    return PathGraph(spans, first, last, partial(_next_step, dict(steps)), gaps_chain=True)


def _any_gap(position: int, _: Ahead) -> list[tuple[int, Ahead]]:
    return [(position + 1, ())]


def _narrow_gaps(
    starts: Sequence[int], earliest_end: Sequence[int], last: int, position: int, _: Ahead
) -> list[tuple[int, Ahead]]:
    following = bisect_left(starts, position)
    if following == len(starts):
        return [(last, ())]
    stop = bisect_left(starts, earliest_end[following])
    return [(end, ()) for end in dict.fromkeys(starts[bisect_right(starts, position) : stop])]


def _next_step(
    steps: Mapping[int, Sequence[int]], position: int, ahead: Ahead
) -> list[tuple[int, Ahead]]:
    """Only the nearest end. An arc to every end would be quadratic where any word can be left."""
    reached = sorted({*ahead, *steps.get(position, ())})
    return [(reached[0], tuple(reached[1:]))] if reached else []

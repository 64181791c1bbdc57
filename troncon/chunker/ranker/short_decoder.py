"""The same path and probabilities as `decoder` gives, in plain Python, for a few tokens."""

from collections.abc import Iterable
from math import exp

import numpy as np

from troncon.arrays import Bools, Floats
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.scoring import ScoredArcs


class _Cell:
    """The paths up to a position whose last arc has some label."""

    __slots__ = ("arc", "label", "previous", "rest", "score", "weight")

    def __init__(self, label: int, score: int, arc: int, previous: "_Cell | None") -> None:
        #: The score of the best of them, its last arc, and the cell before that.
        self.label, self.score, self.arc, self.previous = label, score, arc, previous
        #: The weight of them all, relative to the best; and what the rest makes of each unit of it.
        self.weight = self.rest = 0.0


class ShortDecoder:
    """There are too few tokens for a segment to be cut, or for a weight to overflow."""

    def __init__(self, chunks: Lattice, arcs: ScoredArcs) -> None:
        self._count, size = len(chunks), len(chunks.tokens)
        starts, ends = [*chunks.start.tolist(), *range(size)], chunks.end.tolist()
        ends += range(1, size + 1)
        labels = arcs.labels.tolist() + [arcs.outside] * size
        owns, links = arcs.own.tolist(), arcs.link.tolist()
        self._first = _Cell(arcs.outside, 0, -1, None)
        cells: list[dict[int, _Cell]] = [{arcs.outside: self._first}] + [{} for _ in range(size)]
        #: Each arc by its start: its number, its scores, the cells before it and the one after.
        self._arcs = []
        for arc in sorted(range(len(starts)), key=starts.__getitem__):
            before, after, label = cells[starts[arc]].values(), cells[ends[arc]], labels[arc]
            score, previous = _best_of(before, links[arc])
            score += owns[arc]
            cell = after.get(label)
            if cell is None:
                cell = after[label] = _Cell(label, score, arc, previous)
            elif score >= cell.score:
                cell.score, cell.arc, cell.previous = score, arc, previous
            self._arcs.append((arc, owns[arc], links[arc], before, cell))
        self._last = cells[-1][arcs.outside]

    def is_best(self) -> Bools:
        is_best, cell = [False] * len(self._arcs), self._last
        while cell.previous:
            is_best[cell.arc], cell = True, cell.previous
        return np.array(is_best[: self._count], bool)

    def marginals(self, scale: float) -> Floats:
        self._first.weight, moves = 1.0, []
        for arc, own, link, sources, cell in self._arcs:
            slack = own - cell.score
            for source in sources:
                share = exp((source.score + link[source.label] + slack) * scale)
                cell.weight += share * source.weight
                moves.append((arc, source, share, cell))
        self._last.rest, marginals = 1 / self._last.weight, [0.0] * len(self._arcs)
        for arc, source, share, cell in reversed(moves):
            share *= cell.rest
            source.rest += share
            marginals[arc] += share * source.weight
        return np.array(marginals[: self._count], float)


def _best_of(cells: Iterable[_Cell], link: list[int]) -> tuple[int, _Cell | None]:
    top, best = 0, None
    for cell in cells:
        score = cell.score + link[cell.label]
        if best is None or score > top or (score == top and cell.label < best.label):
            top, best = score, cell
    return top, best

"""Zones: the runs of overlapping matches. A sentence's paths are the product of its zones'."""

import sys
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from troncon.arrays import Floats, Ints, cached_property, owners
from troncon.chunker.analysis import Analysis
from troncon.chunker.lattice import Lattice
from troncon.documents.paths import maximal_graph, stepped_graph

#: Counts of paths are floats, and stop here.
MAX_PATHS = sys.float_info.max

_SHAPE = np.dtype([("start", np.int16), ("end", np.int16), ("is_chunk", bool)])


@dataclass(frozen=True)
class Zones:
    """What one mode keeps of a batch."""

    lattice: Lattice
    #: Whether the lattice also holds all that a path may leave outside its chunks.
    has_gaps: bool

    @classmethod
    def of(cls, analysis: Analysis, mode: str) -> "Zones":
        if mode == "optimal":
            return cls(_optimal_with_gaps(analysis), has_gaps=True)
        return cls(analysis.chunks[analysis.kept(mode)], has_gaps=False)

    @cached_property
    def bounds(self) -> Ints:
        """The first row of each zone, and the end of the last."""
        start, end = self.lattice.start, self.lattice.end
        opens = np.ones(len(start) + 1, bool)
        opens[1:-1] = start[1:] >= np.maximum.accumulate(end)[:-1]
        return np.flatnonzero(opens)

    @cached_property
    def paths(self) -> Floats:
        """How many paths each zone has. Most zones have the shape of an earlier one."""
        lattice, bounds = self.lattice, self.bounds
        origin = lattice.start[bounds[:-1]][owners(np.diff(bounds))]
        columns = [lattice.start - origin, lattice.end - origin, lattice.is_chunk]
        shapes = np.rec.fromarrays(columns, dtype=_SHAPE).tobytes()
        places = pairwise((bounds * _SHAPE.itemsize).tolist())
        return np.array([_count(shapes[a:b], self.has_gaps) for a, b in places], float)

    def paths_by_sentence(self) -> Floats:
        tokens = self.lattice.tokens
        paths = np.ones(len(tokens.boundaries) - 1)
        with np.errstate(over="ignore"):
            np.multiply.at(paths, tokens.sentence[self.lattice.start[self.bounds[:-1]]], self.paths)
        return paths.clip(max=MAX_PATHS)


@lru_cache(maxsize=1 << 16)
def _count(shape: bytes, has_gaps: bool) -> float:
    matches = np.frombuffer(shape, _SHAPE).tolist()
    spans = [(start, end) for start, end, is_chunk in matches if is_chunk]
    last = max(end for _, end, _ in matches)
    steps = defaultdict(list)
    for start, end, is_chunk in matches:
        if not is_chunk:
            steps[start].append(end)
    graph = stepped_graph(spans, 0, last, steps) if has_gaps else maximal_graph(spans, 0, last)
    return float(min(graph.count(), MAX_PATHS))


def _optimal_with_gaps(analysis: Analysis) -> Lattice:
    """The matches on optimal paths, and one more for each token that such a path leaves out."""
    kept = analysis.lattice[analysis.optimal.matches]
    skipped = np.setdiff1d(np.flatnonzero(analysis.optimal.skips), kept.tokens.boundaries)
    zeros = np.zeros_like(skipped)
    gaps = {"start": skipped, "end": skipped + 1, "head_start": skipped, "head_end": skipped + 1}
    gaps |= {"label": zeros + kept.outside, "rule": zeros, "merit": zeros}
    both = replace(kept, **{name: np.append(getattr(kept, name), gaps[name]) for name in gaps})  # type: ignore[arg-type]
    return both[np.lexsort((both.label, both.end, both.start))]

"""Every match on every path, without listing the paths.

Runs start from all the words at once, and each round takes them a word further. Runs that have
the same start, state and last label have the same future, so they merge and their probabilities
add up. That is the forward algorithm, on the product of the automaton and the lattice.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Floats, Ints, bounds_of, changes, spread
from troncon.corpus.patterns.arcs import Arcs, Chain
from troncon.corpus.patterns.automaton import DEAD, MAX_STATES, NO_RULE, START, Automaton

#: In words and punctuation marks.
MAX_MATCH = 100


class Spans(NamedTuple):
    """Matches, each once, sorted by start and end. Positions count tokens."""

    start: Ints
    end: Ints
    rule: Ints
    #: NaN if there was no chain.
    probability: Floats

    def take(self, which: Bools | Ints) -> "Spans":
        return Spans._make(column[which] for column in self)

    @property
    def keys(self) -> Ints:
        """One number for each, which sorts as they do."""
        return self.start * (MAX_MATCH + 1) + self.end - self.start


class _Runs(NamedTuple):
    start: Ints
    #: The step that it is about to read.
    step: Ints
    state: Ints
    mass: Floats

    def take(self, which: Ints) -> "_Runs":
        return _Runs(self.start[which], self.step[which], self.state[which], self.mass[which])


def walk(
    automaton: Automaton,
    arcs: Arcs,
    symbols: Ints,
    chain: Chain | None = None,
    may_start: Bools | None = None,
) -> Spans:
    """`symbols` has an element for each step of the arcs, and `may_start` one for each token."""
    if len(automaton) > MAX_STATES // 2:
        automaton.forget()
    arc, token = arcs.steps
    steps = np.arange(len(token)) if may_start is None else np.flatnonzero(may_start[token])
    mass = np.full(len(steps), np.nan) if chain is None else chain.probability[arc[steps]]
    runs, graph = _Runs(token[steps], steps, np.full(len(steps), START), mass), _Graph(arcs, chain)
    found = []
    for length in range(1, MAX_MATCH + 1):
        runs = runs._replace(state=automaton.step(runs.state, symbols[runs.step]))
        runs = runs.take(np.flatnonzero(runs.state != DEAD))
        found.append(_ended(runs, automaton.rules(runs.state), length))
        if not len(runs.start):
            break
        runs = graph.onward(runs)
    spans = Spans._make(_end_to_end(found))
    return spans.take(np.argsort(spans.start, kind="stable"))


def _end_to_end(parts: Sequence[_Runs | Spans]) -> list[Ints | Floats]:
    return [np.concatenate(columns) for columns in zip(*parts, strict=True)]


def _ended(runs: _Runs, rules: Ints, length: int) -> Spans:
    ending = np.flatnonzero(rules != NO_RULE)
    first, mass = _merged(runs.start[ending], runs.mass[ending])
    start = runs.start[ending[first]]
    return Spans(start, start + length, rules[ending[first]], mass)


def _merged(keys: Ints, mass: Floats) -> tuple[Ints, Floats]:
    """The first element with each key, and the total mass of that key."""
    order = np.argsort(keys, kind="stable")
    is_first = changes(keys[order])
    return order[is_first], np.bincount(np.cumsum(is_first) - 1, mass[order]).astype(float)


class _Graph:
    def __init__(self, arcs: Arcs, chain: Chain | None) -> None:
        self._arcs, self._chain = arcs, chain
        self._counts = np.bincount(arcs.start, minlength=arcs.end.max(initial=0) + 1)
        self._first_arc = bounds_of(self._counts)
        self._is_last = arcs.steps.token + 1 == arcs.end[arcs.steps.arc]

    def onward(self, runs: _Runs) -> _Runs:
        """Each run at the next word of its arc, or else at the first word of each next arc."""
        is_last = self._is_last[runs.step]
        inside = runs.take(np.flatnonzero(~is_last))
        forked = self._forked(runs.take(np.flatnonzero(is_last)))
        return _Runs._make(_end_to_end([inside._replace(step=inside.step + 1), forked]))

    def _forked(self, runs: _Runs) -> _Runs:
        arc, chain = self._arcs.steps.arc[runs.step], self._chain
        label = arc * 0 if chain is None else chain.label[arc]
        keys = (runs.start * MAX_STATES + runs.state) * (label.max(initial=0) + 1) + label
        first, mass = _merged(keys, runs.mass)
        position = self._arcs.end[arc[first]]
        fork, following = spread(self._first_arc[position], self._counts[position])
        kept, mass = first[fork], mass[fork]
        if chain is not None:
            mass *= chain.after[label[kept], following]
        return _Runs(runs.start[kept], self._arcs.bounds[following], runs.state[kept], mass)

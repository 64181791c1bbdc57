"""The deterministic automaton of a query, built as the text calls for it.

It reads a path a word at a time. A test on a chunk is passed at the chunk's first word, and what
follows that test waits until the chunk's last word. Being deterministic, it has one run for each
path and start, so no path counts twice for a match.
"""

from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, Numbering, distinct
from troncon.corpus.patterns.query import Query
from troncon.errors import error_at
from troncon.grammars.nfa import END

DEAD, START = 0, 1
NO_RULE = -1
MAX_STATES = 20_000

_UNKNOWN = -1
#: Nodes, each after the number of its rule.
_Threads = frozenset[tuple[int, int]]


class Symbol(NamedTuple):
    """A word on a path. Bit i of a set of tests is on if test i passes."""

    word_tests: int
    #: Those of the chunk that starts with this word.
    chunk_tests: int
    #: Whether no chunk goes on after this word.
    is_last: bool


class _State(NamedTuple):
    ready: _Threads = frozenset()
    after_chunk: _Threads = frozenset()


class Automaton:
    def __init__(self, query: Query) -> None:
        self._query = query
        self._symbols: list[Symbol] = []
        #: The number of each symbol, which `step` reads.
        self.symbol_numbers = Numbering(self._add_symbol)
        self.forget()

    def __len__(self) -> int:
        return len(self._states)

    def forget(self) -> None:
        """Drop the states, to bound memory. Symbols keep their numbers."""
        self._states: list[_State] = []
        self._rules: list[int] = []
        self._state_numbers = Numbering(self._add_state)
        rules = enumerate(self._query.nfa.rules)
        first = frozenset((number, node) for number, rule in rules for node in rule.first)
        self._state_numbers.of([_State(), _State(first)])  # DEAD and START
        self._table = np.full((0, 0), _UNKNOWN, np.int32)

    def step(self, states: Ints, symbols: Ints) -> Ints:
        self._fit_table()
        cells, table = states * self._table.shape[1] + symbols, self._table.reshape(-1)
        for cell in distinct(cells[table[cells] == _UNKNOWN]).tolist():
            state, symbol = divmod(cell, self._table.shape[1])
            after = self._advance(self._states[state], self._symbols[symbol])
            table[cell] = self._state_numbers[after]
        return np.asarray(table[cells], np.int64)

    def rules(self, states: Ints) -> Ints:
        """For each state, the first rule that has just matched."""
        return np.array(self._rules)[states]

    def _advance(self, state: _State, symbol: Symbol) -> _State:
        after_chunk = state.after_chunk | self._following(state.ready, symbol.chunk_tests)
        ready = self._following(state.ready, symbol.word_tests)
        return _State(ready | after_chunk) if symbol.is_last else _State(ready, after_chunk)

    def _following(self, threads: _Threads, tests: int) -> _Threads:
        nodes = self._query.nfa.nodes
        return frozenset(
            (rule, following)
            for rule, node in threads
            if node != END and tests >> nodes[node].test & 1
            for following in nodes[node].following
        )

    def _fit_table(self) -> None:
        needed = len(self._states), len(self._symbols)
        room = [
            (0, 2 * n - size if n > size else 0)
            for n, size in zip(needed, self._table.shape, strict=True)
        ]
        if any(more for _, more in room):
            self._table = np.pad(self._table, room, constant_values=_UNKNOWN)

    def _add_symbol(self, symbol: Symbol) -> int:
        self._symbols.append(symbol)
        return len(self._symbols) - 1

    def _add_state(self, state: _State) -> int:
        if len(self._states) >= MAX_STATES:
            problem = f"this text takes its automaton past {MAX_STATES:,} states"
            remedy = "simplify its repetitions of overlapping tests"
            raise error_at(self._query.source.name, None, f"{problem}: {remedy}")
        self._states.append(state)
        self._rules.append(min((r for r, node in state.ready if node == END), default=NO_RULE))
        return len(self._states) - 1

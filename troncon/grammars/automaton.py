"""The deterministic automaton of a grammar, built as the text calls for it.

A state is a set of threads through the nondeterministic automaton. Each thread knows its rule, its
marks and its head, so that one step per token yields those as well as the spans.
"""

from array import array
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints
from troncon.errors import error_at
from troncon.grammars.compiler import END
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Symbol

MAX_STATES = 40_000
DEAD, START = 0, 1

_UNKNOWN = 0  # in the table: a move not worked out yet
_NO_MOVE = 1


class _Thread(NamedTuple):
    """How a node was reached. Of two ways, the greater wins."""

    #: Above the fewest in the state; a move's `gain` carries the rest.
    marks: int
    negated_rule: int
    #: Where the head ends, counted in tokens from here, so zero or less; and its length, or zero.
    head_end: int
    head_length: int


class _State(NamedTuple):
    #: The tests that any thread waits on, as bits; and the nodes and threads, by their test's bit.
    awaited: int
    threads: dict[int, list[tuple[int, _Thread]]]
    moves: dict[Symbol, int]


class Automaton:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._nodes = grammar.nfa.nodes
        self._symbols: list[Symbol] = []
        self._symbol_numbers: dict[Symbol, int] = {}
        self.forget()

    def forget(self) -> None:
        """Drop the states, to bound memory. Symbols keep their numbers."""
        self._states = [_State(0, {}, {})]
        self._state_numbers: dict[frozenset[tuple[int, _Thread]], int] = {frozenset(): DEAD}
        self._table = np.zeros((1024, 1024), np.int32)
        self._moves = array("q", [0] * 8)
        self._matches = array("q")
        starts = enumerate(self._grammar.nfa.starts)
        self._number(
            frozenset((node, _Thread(0, -rule, 0, 0)) for rule, nodes in starts for node in nodes)
        )

    def __len__(self) -> int:
        return len(self._states)

    def symbol_number(self, symbol: Symbol) -> int:
        number = self._symbol_numbers.setdefault(symbol, len(self._symbols))
        if number == len(self._symbols):
            self._symbols.append(symbol)
        return number

    def step(self, states: Ints, symbols: Ints) -> Ints:
        """A row per pair: the next state, the marks gained, the first match and how many end."""
        self._fit_table()
        cells = states * self._table.shape[1] + symbols
        table = self._table.reshape(-1)
        moves = table[cells]
        missing = np.flatnonzero(moves == _UNKNOWN)
        if len(missing):
            new = np.unique(cells[missing])
            pairs = zip(*(part.tolist() for part in divmod(new, self._table.shape[1])), strict=True)
            table[new] = [self._move(state, symbol) for state, symbol in pairs]
            moves[missing] = table[cells[missing]]
        return np.frombuffer(self._moves, np.int64).reshape(-1, 4).take(moves, axis=0)

    def matches(self, numbers: Ints) -> Ints:
        """A row per match: its rule, the marks to add, and its head's end and length."""
        return np.frombuffer(self._matches, np.int64).reshape(-1, 4).take(numbers, axis=0)

    def _fit_table(self) -> None:
        rows, columns = self._table.shape
        if len(self._states) > rows or len(self._symbols) > columns:
            shape = max(rows, len(self._states) * 3 // 2), max(columns, len(self._symbols) * 5 // 4)
            grown = np.zeros(shape, np.int32)
            grown[:rows, :columns] = self._table
            self._table = grown

    def _move(self, state_number: int, symbol_number: int) -> int:
        state, symbol = self._states[state_number], self._symbols[symbol_number]
        tests = symbol.tests & state.awaited
        if not tests:
            return _NO_MOVE
        seen = Symbol(tests, *symbol[1:])
        if seen not in state.moves:
            state.moves[seen] = self._add_move(*self._advance(state, seen))
        return state.moves[seen]

    def _advance(
        self, state: _State, symbol: Symbol
    ) -> tuple[dict[tuple[int, int, bool], _Thread], dict[int, _Thread]]:
        """The best thread at each next node, and the best finished one for each label."""
        going: dict[tuple[int, int, bool], _Thread] = {}
        finished: dict[int, _Thread] = {}
        tests, length, inner_marks, last_mark = symbol
        labels = self._grammar.rule_labels
        while tests:
            bit = tests & -tests
            tests ^= bit
            for number, (marks, rule, head_end, head_length) in state.threads[bit]:
                node, label = self._nodes[number], labels[-rule]
                marks += inner_marks
                as_head = thread = _Thread(marks, rule, 0, length)
                if not node.is_head:
                    if node.is_marked:
                        marks += last_mark or not inner_marks
                    thread = _Thread(marks, rule, head_length and head_end - length, head_length)
                for following in node.following:
                    if following == END:
                        # With no head in the rule, the last word is the head.
                        match = thread if thread.head_length else as_head
                        finished[label] = max(match, finished.get(label, match))
                    else:
                        key = following, label, not thread.head_length
                        going[key] = max(thread, going.get(key, thread))
        return going, finished

    def _add_move(
        self, going: dict[tuple[int, int, bool], _Thread], finished: dict[int, _Thread]
    ) -> int:
        gain = min((thread.marks for thread in going.values()), default=0)
        threads = frozenset(
            (key[0], _Thread(thread.marks - gain, *thread[1:]) if gain else thread)
            for key, thread in going.items()
        )
        self._moves.extend((self._number(threads), gain, len(self._matches) // 4, len(finished)))
        for marks, negated_rule, head_end, head_length in finished.values():
            self._matches.extend((-negated_rule, marks - gain, head_end, head_length))
        return len(self._moves) // 4 - 1

    def _number(self, threads: frozenset[tuple[int, _Thread]]) -> int:
        if threads not in self._state_numbers:
            if len(self._states) >= MAX_STATES:
                problem = f"this text takes its automaton past {MAX_STATES:,} states"
                remedy = "simplify its repetitions of overlapping tests"
                raise error_at(self._grammar.source.name, None, f"{problem}: {remedy}")
            by_test: dict[int, list[tuple[int, _Thread]]] = {}
            for item in threads:
                by_test.setdefault(1 << self._nodes[item[0]].test, []).append(item)
            self._state_numbers[threads] = len(self._states)
            self._states.append(_State(sum(by_test), by_test, {}))
        return self._state_numbers[threads]

"""The deterministic automaton of a grammar, built as the text calls for it.

A state is a set of threads through the nondeterministic automaton. Each thread knows its rule, its
marks and its head, so that one step per token yields those as well as the spans.
"""

from array import array
from collections.abc import Callable
from functools import cache, partial, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, rows_of
from troncon.errors import error_at
from troncon.grammars.compiler import END, Nodes
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Symbol

MAX_STATES = 40_000
DEAD, START = 0, 1

_UNKNOWN = 0  # in the table: a move not worked out yet
_NO_MOVE = 1


#: How a place was reached; of two ways, the greater wins. Its marks, above the fewest in the state
#: (a move's gain carries the rest); its rule, negated; where its head ends, in tokens from here, so
#: zero or less; and the length of its head, or zero. A plain tuple, since so many are made.
_Thread = tuple[int, int, int, int]
_Threads = frozenset[tuple["_Place", _Thread]]


class _Exit(NamedTuple):
    is_marked: bool
    is_head: bool
    #: Where it leads, if anywhere; and whether the match may end instead.
    place: "_Place | None"
    may_end: bool


class _Place:
    """The nodes that may read the next token."""

    def __init__(self, exits: list[tuple[int, Callable[[], _Exit]]]) -> None:
        self._exits = exits
        self.awaited = sum({test for test, _ in exits})
        self._taken: dict[int, set[_Exit]] = {0: set()}

    def exits(self, tests: int) -> set[_Exit]:
        """Where a token that passes these tests leads."""
        tests &= self.awaited
        if tests not in self._taken:
            self._taken[tests] = {exit() for test, exit in self._exits if test & tests}
        return self._taken[tests]


class _State(NamedTuple):
    #: The tests that any thread waits on, as bits.
    awaited: int
    threads: _Threads
    moves: dict[tuple[int, ...], int]


class Automaton:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._symbols: list[Symbol] = []
        self._symbol_numbers: dict[Symbol, int] = {}
        self.forget()

    def forget(self) -> None:
        """Drop the states, to bound memory. Symbols keep their numbers."""
        self._place, self._exit = cache(self._new_place), cache(self._new_exit)
        self._states = [_State(0, frozenset(), {})]
        self._state_numbers: dict[_Threads, int] = {frozenset(): DEAD}
        self._table = np.zeros((4096, 2048), np.int32)  # untouched pages cost nothing
        self._moves = array("q", [0] * 8)
        self._matches = array("q")
        starts = enumerate(self._grammar.nfa.starts)
        self._number(frozenset((self._place(nodes), (0, -rule, 0, 0)) for rule, nodes in starts))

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
        return rows_of(self._moves, 4, moves)

    def matches(self, numbers: Ints) -> Ints:
        """A row per match: its rule, the marks to add, and its head's end and length."""
        return rows_of(self._matches, 4, numbers)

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
        seen = (tests, *symbol[1:])
        if seen not in state.moves:
            state.moves[seen] = self._add_move(*self._advance(state, symbol))
        return state.moves[seen]

    def _advance(
        self, state: _State, symbol: Symbol
    ) -> tuple[dict[tuple[_Place, int, bool], _Thread], dict[int, _Thread]]:
        """The best thread at each next place, and the best finished one for each label."""
        going: dict[tuple[_Place, int, bool], _Thread] = {}
        finished: dict[int, _Thread] = {}
        tests, length, inner_marks, last_mark = symbol
        own_mark = last_mark or not inner_marks
        for place, (marks, rule, head_end, head_length) in state.threads:
            if not tests & place.awaited:
                continue
            label = self._grammar.rule_labels[-rule]
            marks += inner_marks
            as_head = marks, rule, 0, length
            head = head_length and head_end - length, head_length
            for is_marked, is_head, following, may_end in place.exits(tests):
                thread = as_head if is_head else (marks + is_marked * own_mark, rule, *head)
                has_head = thread[3] > 0
                if following:
                    key = following, label, has_head
                    going[key] = max(thread, going.get(key, thread))
                if may_end:
                    match = thread if has_head else as_head  # by default, the head is the last word
                    finished[label] = max(match, finished.get(label, match))
        return going, finished

    def _add_move(
        self, going: dict[tuple[_Place, int, bool], _Thread], finished: dict[int, _Thread]
    ) -> int:
        gain = min(going.values(), default=[0])[0]
        threads = frozenset([(key[0], (t[0] - gain, *t[1:])) for key, t in going.items()])
        self._moves.extend((self._number(threads), gain, len(self._matches) // 4, len(finished)))
        for marks, negated_rule, head_end, head_length in finished.values():
            self._matches.extend((-negated_rule, marks - gain, head_end, head_length))
        return len(self._moves) // 4 - 1

    def _number(self, threads: _Threads) -> int:
        if threads not in self._state_numbers:
            if len(self._states) >= MAX_STATES:
                problem = f"this text takes its automaton past {MAX_STATES:,} states"
                remedy = "simplify its repetitions of overlapping tests"
                raise error_at(self._grammar.source.name, None, f"{problem}: {remedy}")
            self._state_numbers[threads] = len(self._states)
            awaited = reduce(or_, [place.awaited for place, _ in threads])
            self._states.append(_State(awaited, threads, {}))
        return self._state_numbers[threads]

    def _new_place(self, nodes: Nodes) -> _Place:
        every = self._grammar.nfa.nodes
        return _Place([(1 << every[node].test, partial(self._exit, node)) for node in nodes])

    def _new_exit(self, number: int) -> _Exit:
        node = self._grammar.nfa.nodes[number]
        following = node.following - {END}
        place = self._place(following) if following else None
        return _Exit(node.is_marked, node.is_head, place, END in node.following)

"""The deterministic automaton of a grammar, built as the text calls for it.

A state is a set of threads through the nondeterministic automaton. Each thread knows its rule, its
marks and its head, so that one step per token yields those as well as the spans.
"""

from array import array
from collections.abc import Callable, Iterable
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, Numbering, distinct, rows_of
from troncon.errors import error_at
from troncon.grammars.grammar import Grammar
from troncon.grammars.nfa import END, Node, Nodes
from troncon.grammars.symbols import Symbol

MAX_STATES = 40_000
DEAD, START = 0, 1

_UNKNOWN = 0  # in the table: a move not worked out yet
_NO_MOVE = 1

# A thread says how a place was reached; of two ways, the greater wins. So many are made that each
# is one integer, whose digits are, from the highest:
#   its marks, above the fewest in the state (a move's gain carries the rest);
#   its rule, counted down from the top digit;
#   how many tokens ago its head ended, counted down likewise;
#   the length of its head. The last two are zero until it has one.
_DIGIT = 1 << 24
_TOP = _DIGIT - 1
_AGO, _RULE, _MARK = _DIGIT, _DIGIT**2, _DIGIT**3


class _Exit(NamedTuple):
    is_marked: bool
    is_head: bool
    #: The places that it leads to, without and with a head; None if it only ends a match.
    places: "tuple[_Place, _Place] | None"
    may_end: bool


class _Place:
    """The nodes that may read the next token, towards one label. Each keeps its best thread."""

    def __init__(self, label: int, awaited: int, exits: Callable[[int], Iterable[_Exit]]) -> None:
        self.label = label
        #: The tests of its nodes, as bits.
        self.awaited = awaited
        #: Where a token that passes some of those tests leads.
        self.exits = exits


_Threads = dict[_Place, int]


class _State(NamedTuple):
    #: The tests that any thread waits on.
    awaited: int
    threads: frozenset[tuple[_Place, int]]
    moves: dict[tuple[int, ...], int]


class Automaton:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._symbols: list[Symbol] = []
        #: The number of each symbol, which `step` reads.
        self.symbol_numbers = Numbering(self._add_symbol)
        self.forget()

    def forget(self) -> None:
        """Drop the states, to bound memory. Symbols keep their numbers."""
        self._places, self._exit = cache(self._new_places), cache(self._new_exit)
        self._states: list[_State] = []
        self._numbers = Numbering(self._add_state)
        self._table = np.zeros((4096, 2048), np.int32)  # untouched pages cost nothing
        self._moves = array("q", [0] * 8)
        self._matches = array("q")
        rules = enumerate(zip(self._grammar.rules, self._grammar.rule_labels, strict=True))
        first = [
            (self._places(rule.first, label)[False], (_TOP - number) * _RULE)
            for number, (rule, label) in rules
        ]
        self._numbers.of([frozenset(), frozenset(first)])  # DEAD and START

    def __len__(self) -> int:
        return len(self._states)

    def step(self, states: Ints, symbols: Ints) -> Ints:
        """A row per pair: the next state, the marks gained, the first match and how many end."""
        self._fit_table()
        cells = states * self._table.shape[1] + symbols
        table = self._table.reshape(-1)
        moves = table[cells]
        missing = np.flatnonzero(moves == _UNKNOWN)
        if len(missing):
            new = distinct(cells[missing])
            new_states, new_symbols = divmod(new, self._table.shape[1])
            table[new] = list(map(self._move, new_states.tolist(), new_symbols.tolist()))
            moves[missing] = table[cells[missing]]
        return rows_of(self._moves, 4, moves)

    def matches(self, numbers: Ints) -> Ints:
        """A row per match: its rule, the marks to add, and its head's end and length."""
        return rows_of(self._matches, 4, numbers)

    def _add_symbol(self, symbol: Symbol) -> int:
        self._symbols.append(symbol)
        return len(self._symbols) - 1

    def _fit_table(self) -> None:
        rows, columns = self._table.shape
        if len(self._states) > rows or len(self._symbols) > columns:
            shape = max(rows, len(self._states) * 3 // 2), max(columns, len(self._symbols) * 5 // 4)
            grown = np.zeros(shape, np.int32)
            grown[:rows, :columns] = self._table
            self._table = grown

    def _move(self, state_number: int, symbol_number: int) -> int:
        awaited, threads, moves = self._states[state_number]
        tests, length, inner_marks, last_mark = self._symbols[symbol_number]
        if not (tests := tests & awaited):
            return _NO_MOVE
        seen = tests, length, inner_marks, last_mark
        if seen not in moves:
            moves[seen] = self._add_move(*_advance(threads, *seen))
        return moves[seen]

    def _add_move(self, going: _Threads, finished: dict[int, int]) -> int:
        gain = min(going.values()) // _MARK if going else 0
        if gain:
            going = {place: thread - gain * _MARK for place, thread in going.items()}
        state = self._numbers[frozenset(going.items())]
        self._moves.fromlist([state, gain, len(self._matches) // 4, len(finished)])
        for _, thread in sorted(finished.items()):
            rule, ago = _TOP - thread // _RULE % _DIGIT, _TOP - thread // _AGO % _DIGIT
            self._matches.fromlist([rule, thread // _MARK - gain, -ago, thread % _DIGIT])
        return len(self._moves) // 4 - 1

    def _add_state(self, threads: frozenset[tuple[_Place, int]]) -> int:
        if len(self._states) >= MAX_STATES:
            problem = f"this text takes its automaton past {MAX_STATES:,} states"
            remedy = "simplify its repetitions of overlapping tests"
            raise error_at(self._grammar.source.name, None, f"{problem}: {remedy}")
        awaited = reduce(or_, [place.awaited for place, _ in threads], 0)
        self._states.append(_State(awaited, threads, {}))
        return len(self._states) - 1

    def _new_places(self, numbers: Nodes, label: int) -> tuple[_Place, _Place]:
        nodes = [self._grammar.nfa.nodes[number] for number in numbers - {END}]

        @cache
        def exits(tests: int) -> set[_Exit]:
            return {self._exit(node, label) for node in nodes if tests >> node.test & 1}

        awaited = sum({1 << node.test for node in nodes})
        return _Place(label, awaited, exits), _Place(label, awaited, exits)

    def _new_exit(self, node: Node, label: int) -> _Exit:
        following = node.following - {END}
        places = self._places(following, label) if following else None
        return _Exit(node.is_marked, node.is_head, places, END in node.following)


def _advance(
    threads: Iterable[tuple[_Place, int]], tests: int, length: int, inner_marks: int, last_mark: int
) -> tuple[_Threads, dict[int, int]]:
    """After a symbol, the best thread at each place, and the best finished one for each label."""
    going: _Threads = {}
    finished: dict[int, int] = {}
    own_mark = _MARK if last_mark or not inner_marks else 0
    inner, fresh_head = inner_marks * _MARK, _TOP * _AGO + length
    for place, thread in threads:
        if not (passed := tests & place.awaited):
            continue
        head = thread % _RULE
        as_head = thread + inner - head + fresh_head
        as_other = thread + inner - (head and length * _AGO)
        for is_marked, is_head, places, may_end in place.exits(passed):
            new = as_head if is_head else as_other + own_mark if is_marked else as_other
            has_head = is_head or head > 0
            if places and going.get(places[has_head], -1) < new:
                going[places[has_head]] = new
            if may_end:
                match = new if has_head else as_head  # by default, the head is the last word
                if finished.get(place.label, -1) < match:
                    finished[place.label] = match
    return going, finished

"""The deterministic automaton of a grammar, built as the text calls for it.

A state is a set of threads. Their marks count from the fewest in the set, so that states recur;
the gain of each move carries the rest.
"""

from array import array
from itertools import pairwise

import numpy as np

from troncon.arrays import (
    Ints,
    Numbering,
    bounds_of,
    changes,
    distinct,
    lengths_of,
    owners,
    rows_of,
)
from troncon.errors import error_at
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Symbol
from troncon.grammars.threads import Stepper, Threads

MAX_STATES = 40_000
DEAD, START = 0, 1

_UNKNOWN, _STUCK = 0, 1  # in the table: a move not worked out yet; one that passes no test
_WIDTH = len(Threads._fields) - 1
#: How many nodes are tried at once, which bounds memory and fits the processor's cache.
_MAX_TRIED = 1 << 16

#: A state, and the fields of a symbol without the tests that the state does not try.
_Sight = tuple[int, ...]


class Automaton:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self._stepper = Stepper(grammar)
        #: The number of each symbol, which `step` reads.
        self.symbol_numbers = Numbering(self._add_symbol)
        self._symbols: list[Symbol] = []
        self.forget()

    def forget(self) -> None:
        """Drop the states, to bound memory. Symbols keep their numbers."""
        self._states: list[bytes] = []  # a row for each thread, without its owner
        self._sizes = array("q")  # how many nodes each state may try
        self._tests: list[int] = []  # and the tests of those nodes, as bits
        self._state_numbers = Numbering(self._add_state)
        self._state_numbers.of([b"", *_sets(self._stepper.first, 1)])  # DEAD and START
        self._table = np.zeros((8192, 3072), np.int32)  # untouched pages cost nothing
        self._moves = array("q", [DEAD, 0, 0, 0] * 2)
        self._move_numbers: dict[_Sight | None, int] = {None: _STUCK}
        self._matches = array("q")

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
            table[new] = self._moves_of(*divmod(new, self._table.shape[1]))
            moves[missing] = table[cells[missing]]
        return rows_of(self._moves, 4, moves)

    def matches(self, numbers: Ints) -> Ints:
        """A row per match: its rule, the marks to add, and its head's end and length."""
        return rows_of(self._matches, 4, numbers)

    def _fit_table(self) -> None:
        """A larger table starts empty: to fill it again costs less than to copy it."""
        (rows, columns), symbols = self._table.shape, len(self.symbol_numbers)
        if len(self) > rows or symbols > columns:
            shape = max(rows, len(self) * 3 // 2), max(columns, symbols * 5 // 4)
            self._table = np.zeros(shape, np.int32)

    def _moves_of(self, states: Ints, symbols: Ints) -> list[int]:
        """Symbols that a state cannot tell apart share one move, which is worked out once."""
        sights = list(map(self._sight, states.tolist(), symbols.tolist()))
        known = self._move_numbers
        if new := {sight: row for row, sight in enumerate(sights) if sight not in known}:
            for rows in self._in_groups(states, np.array(list(new.values()))):
                moves = self._add_moves(states[rows], symbols[rows]).tolist()
                known.update(zip(map(sights.__getitem__, rows.tolist()), moves, strict=True))
        return list(map(known.__getitem__, sights))

    def _sight(self, state: int, number: int) -> _Sight | None:
        tests, length, inner_marks, last_mark, doubtful = self._symbols[number]
        if not (passed := tests & self._tests[state]):
            return None
        return state, passed, length, inner_marks, last_mark, doubtful & passed

    def _in_groups(self, states: Ints, rows: Ints) -> list[Ints]:
        tried = np.cumsum(np.frombuffer(self._sizes, np.int64)[states[rows]])
        if tried[-1] < _MAX_TRIED:
            return [rows]
        return np.split(rows, np.flatnonzero(changes(tried // _MAX_TRIED))[1:])

    def _add_symbol(self, symbol: Symbol) -> int:
        self._symbols.append(symbol)
        return self._stepper.add_symbol(symbol)

    def _add_moves(self, states: Ints, symbols: Ints) -> Ints:
        sets = [self._states[state] for state in states.tolist()]
        rows = np.frombuffer(b"".join(sets), np.int64).reshape(-1, _WIDTH)
        threads = Threads(owners(lengths_of(sets) // (_WIDTH * rows.itemsize)), *rows.T)
        going, ended = self._stepper.advance(threads, symbols)
        gain = np.full(len(states), going.marks.max(initial=0))
        np.minimum.at(gain, going.owner, going.marks)
        going = going._replace(marks=going.marks - gain[going.owner])
        targets = self._state_numbers.of(_sets(going, len(states)))

        counts = np.bincount(ended.owner, minlength=len(states))
        firsts = len(self._matches) // 4 + bounds_of(counts)[:-1]
        matches = ended.rule, ended.marks - gain[ended.owner], ended.head_end, ended.head_length
        self._matches.frombytes(np.column_stack(matches).tobytes())
        self._moves.frombytes(np.column_stack([targets, gain, firsts, counts]).tobytes())
        return len(self._moves) // 4 - len(states) + np.arange(len(states))

    def _add_state(self, threads: bytes) -> int:
        if len(self._states) >= MAX_STATES:
            problem = f"this text takes its automaton past {MAX_STATES:,} states"
            remedy = "simplify its repetitions of overlapping tests"
            raise error_at(self._grammar.source.name, None, f"{problem}: {remedy}")
        size, tests = self._stepper.contents(array("q", threads)[::_WIDTH])
        self._sizes.append(size)
        self._tests.append(tests)
        self._states.append(threads)
        return len(self._states) - 1


def _sets(threads: Threads, count: int) -> list[bytes]:
    """The rows of each owner's threads, by which its state is known."""
    rows = np.column_stack(threads[1:])
    bounds = bounds_of(np.bincount(threads.owner, minlength=count)) * _WIDTH * rows.itemsize
    data = rows.tobytes()
    return [data[start:end] for start, end in pairwise(bounds.tolist())]

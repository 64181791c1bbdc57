"""The deterministic automaton of a grammar, built as the text calls for it.

A state is a set of threads. Their marks count from the fewest in the set, so that states recur;
the gain of each move carries the rest.
"""

from array import array
from functools import lru_cache

import numpy as np

from troncon.arrays import Ints, bounds_of, changes
from troncon.errors import error_at
from troncon.files.bundle import NOTHING_SAVED, Arrays, as_part, growable, part_of
from troncon.grammars.alphabet import Alphabet
from troncon.grammars.grammar import Grammar
from troncon.grammars.sights import sight_of, sights_of
from troncon.grammars.states import DEAD, START, States
from troncon.grammars.threads import Stepper
from troncon.lexicon.pair_table import PairTable

__all__ = ["DEAD", "MAX_STATES", "START", "STUCK", "Automaton"]

MAX_STATES = 40_000
#: The move on a symbol that passes none of a state's tests.
STUCK = 0

#: How many nodes are tried at once, which bounds memory and fits the processor's cache.
_MAX_TRIED = 1 << 16
# A state and a symbol make a *cell*. A slot holds the last cell that fell in it, with its move.
_SLOTS = 1 << 19
_STRIDE = 1_001_593  # a state's cells are this far from the next one's: it passes any symbol
_MOVE_BITS = 26
_MOVE_MASK = (1 << _MOVE_BITS) - 1


class Automaton:
    def __init__(self, grammar: Grammar, saved: Arrays = NOTHING_SAVED) -> None:
        self._grammar, self._saved = grammar, saved
        self._stepper = Stepper(grammar)
        self.alphabet = Alphabet(grammar, part_of(saved, "alphabet"))
        self.forget()

    def forget(self) -> None:
        """Drop the states that were added, to bound memory. Symbols keep their numbers."""
        saved = self._saved
        self._states = States(self._stepper, part_of(saved, "states"))
        self._sights = PairTable(part_of(saved, "sights"))
        #: For each move: the next state, the marks gained, the first match, and how many end.
        self.moves = growable(saved["moves"]) if saved else array("q", [DEAD, 0, 0, 0])
        #: For each match: its rule, the marks to add, and its head's end and length.
        self.matches = growable(saved["matches"]) if saved else array("q")
        self._slots = np.zeros(_SLOTS, np.int64)
        self._slot_view = self._slots.data
        self.outcome = lru_cache(1 << 14)(self._outcome)

    def saved(self) -> Arrays:
        return {
            **as_part("alphabet", self.alphabet.saved()),
            **as_part("states", self._states.saved()),
            **as_part("sights", self._sights.saved()),
            "moves": np.array(self.moves, np.int32),
            "matches": np.array(self.matches, np.int32),
        }

    def __len__(self) -> int:
        """How many states have been added."""
        return self._states.added

    def step(self, states: Ints, symbols: Ints) -> Ints:
        """The number of the move from each state on its symbol."""
        cells = states * _STRIDE + symbols
        slots = cells & (_SLOTS - 1)
        moves: Ints = self._slots.take(slots) ^ cells << _MOVE_BITS
        if len(missed := (moves > _MOVE_MASK).nonzero()[0]):
            order = missed[cells[missed].argsort()]
            is_first = changes(cells[order])
            new = order[is_first]
            found = self._moves_of(states[new], symbols[new])
            self._slots[slots[new]] = cells[new] << _MOVE_BITS | found
            moves[order] = found[is_first.cumsum() - 1]
        return moves

    def step_few(self, pairs: list[tuple[int, int]]) -> list[int]:
        """The same for a few states and symbols."""
        slots = self._slot_view
        cells = [state * _STRIDE + symbol for state, symbol in pairs]
        moves = [slots[cell % _SLOTS] ^ cell << _MOVE_BITS for cell in cells]
        if max(moves) <= _MOVE_MASK:
            return moves
        for place, move in enumerate(moves):
            if move > _MOVE_MASK:
                if (found := self._known_move(*pairs[place])) is None:
                    return list(self.step(*np.array(pairs).T).tolist())
                moves[place], cell = found, cells[place]
                slots[cell % _SLOTS] = cell << _MOVE_BITS | found
        return moves

    def _known_move(self, state: int, symbol: int) -> int | None:
        sight = sight_of(state, self._states.tests_of(state), self.alphabet.symbol(symbol))
        return self._sights.get(*sight) if sight else STUCK

    def _outcome(self, move: int) -> tuple[int, int, list[list[int]]]:
        """The next state, the marks gained, and the matches that end."""
        state, gain, first, count = self.moves[4 * move : 4 * move + 4]
        numbers = range(4 * first, 4 * (first + count), 4)
        return state, gain, [self.matches[at : at + 4].tolist() for at in numbers]

    def _moves_of(self, states: Ints, symbols: Ints) -> Ints:
        """Each sight's move is worked out once."""
        going, head, tail = sights_of(
            states, self._states.tests(states), self.alphabet.rows(symbols)
        )

        def work_out(places: Ints) -> Ints:
            groups = self._in_groups(states, going[places])
            return np.concatenate([self._add_moves(states[one], symbols[one]) for one in groups])

        moves = np.full(len(states), STUCK)
        moves[going] = self._sights.numbers(head, tail, None, work_out)
        return moves

    def _in_groups(self, states: Ints, rows: Ints) -> list[Ints]:
        tried = self._states.sizes(states[rows]).cumsum()
        if tried[-1] < _MAX_TRIED:
            return [rows]
        return np.split(rows, np.flatnonzero(changes(tried // _MAX_TRIED))[1:])

    def _add_moves(self, states: Ints, symbols: Ints) -> Ints:
        threads = self._states.threads(states)
        going, ended = self._stepper.advance(threads, self.alphabet.rows(symbols))
        gain = np.full(len(states), going.marks.max(initial=0))
        np.minimum.at(gain, going.owner, going.marks)
        going = going._replace(marks=going.marks - gain[going.owner])
        targets = self._states.numbers(going, len(states))
        if len(self) > MAX_STATES:
            problem = f"this text takes its automaton past {MAX_STATES:,} states"
            remedy = "simplify its repetitions of overlapping tests"
            raise error_at(self._grammar.source.name, None, f"{problem}: {remedy}")

        counts = np.bincount(ended.owner, minlength=len(states))
        firsts = len(self.matches) // 4 + bounds_of(counts)[:-1]
        matches = ended.rule, ended.marks - gain[ended.owner], ended.head_end, ended.head_length
        self.matches.frombytes(np.array(matches).T.tobytes())
        self.moves.frombytes(np.array([targets, gain, firsts, counts]).T.tobytes())
        return len(self.moves) // 4 - len(states) + np.arange(len(states))

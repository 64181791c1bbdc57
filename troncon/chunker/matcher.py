"""All the matches of a grammar, found by stepping its automaton from every token at once."""

from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, bounds_of, cached_property, changes, rows_of, spread
from troncon.chunker.few_matches import FEW, few_matches
from troncon.chunker.lattice import Lattice
from troncon.errors import TronconError, error_at
from troncon.files.bundle import NOTHING_SAVED, Arrays
from troncon.grammars.automaton import DEAD, MAX_STATES, START, Automaton
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Tester
from troncon.lexicon.types import FamilyColumn, Types
from troncon.lexicon.vocabulary import Tokens

#: In tokens and units. The French grammar cannot come near it.
MAX_CHUNK = 100
#: In one batch, which normally has some 100,000.
MAX_MATCHES = 5_000_000
#: In tokens. Where matches overlap without a break for longer, those across the limit are dropped.
MAX_ZONE = 500


class _Runs(NamedTuple):
    """Matches under way, one element each."""

    start: Ints
    position: Ints
    state: Ints
    marks: Ints


class _Edges:
    """What a run can read at each position: its token, and the units that some test accepts."""

    def __init__(self, tokens: Tokens, symbols: Ints) -> None:
        units = np.flatnonzero(symbols[tokens.unit_type])
        self._token_symbols = symbols[tokens.type]
        self._unit_symbols = symbols[tokens.unit_type[units]]
        self._unit_end = tokens.unit_end[units]
        self._unit_counts = np.bincount(tokens.unit_start[units], minlength=len(tokens))
        self._first_unit, self._has_unit = bounds_of(self._unit_counts), self._unit_counts > 0

    def follow(self, runs: _Runs) -> tuple[_Runs, Ints]:
        """Each run past its token, and a copy of it past each unit; and the symbols they read."""
        forks = np.flatnonzero(self._has_unit[runs.position])
        at = runs.position[forks]
        fork, units = spread(self._first_unit[at], self._unit_counts[at])
        start, state, marks = (
            np.concatenate([column, column[forks[fork]]])
            for column in (runs.start, runs.state, runs.marks)
        )
        position = np.concatenate([runs.position + 1, self._unit_end[units]])
        read = np.concatenate([self._token_symbols[runs.position], self._unit_symbols[units]])
        return _Runs(start, position, state, marks), read


class Matcher:
    def __init__(self, grammar: Grammar, saved: Arrays = NOTHING_SAVED) -> None:
        """One that starts from what another saved reads the types that were saved with it."""
        # Once it has freed a block this large, glibc keeps the memory of each batch for the next,
        # instead of giving it back to the system and faulting it in again.
        np.empty(30 << 20, np.uint8)
        self._grammar, self._labels = grammar, np.array(grammar.rule_labels)
        self.automaton = Automaton(grammar, saved)
        self.symbols = FamilyColumn(self._number_symbols, np.int64, "symbols")

    @cached_property
    def _tester(self) -> Tester:
        return Tester(self._grammar.nfa)

    def match(self, tokens: Tokens) -> Lattice:
        if len(self.automaton) > MAX_STATES // 2:
            self.automaton.forget()
        symbols, outside = self.symbols.of(tokens.types), len(self._grammar.labels)
        if len(tokens) <= FEW:
            columns = few_matches(self.automaton, tokens, symbols, self._grammar.rule_labels)
            if columns is not None:
                return Lattice(tokens, outside, *columns)
        start, end, marks, numbers = self._run(tokens, symbols)
        rule, more_marks, head_offset, head_length = rows_of(self.automaton.matches, 4, numbers).T
        label = self._labels[rule]
        marks += more_marks
        head_end = end + head_offset
        found = Lattice(
            tokens, outside, start, end, label, rule, marks, head_end - head_length, head_end
        )
        return _with_bounded_zones(found[self._best_of_each(found)])

    def _number_symbols(self, types: Types, examples: Ints) -> Ints:
        symbols = list(self._tester.symbols(types, examples.tolist()))
        return self.automaton.alphabet.numbers.of(symbols)

    def _run(self, tokens: Tokens, symbols: Ints) -> list[Ints]:
        """The start, end, marks so far and match number of every match, in no order."""
        edges = _Edges(tokens, symbols)
        everywhere = np.arange(len(tokens))
        runs = _Runs(everywhere, everywhere, np.full(len(tokens), START), everywhere * 0)
        found, total = [], 0
        for _ in range(MAX_CHUNK):
            (start, position, state, marks), read = edges.follow(runs)
            moves = self.automaton.step(state, read)
            state, gain, first_match, match_count = rows_of(self.automaton.moves, 4, moves).T
            marks += gain
            ending, numbers = spread(first_match, match_count)
            found.append((start[ending], position[ending], marks[ending], numbers))
            alive = np.flatnonzero(state != DEAD)
            if not len(alive):
                return [np.concatenate(column) for column in zip(*found, strict=True)]
            runs = _Runs(start[alive], position[alive], state[alive], marks[alive])
            total += len(numbers)
            if total + len(alive) > MAX_MATCHES:
                raise self._refusal(f"over {MAX_MATCHES:,} matches in one batch", tokens, runs)
            if len(alive) > len(tokens):
                runs = _merged(runs)
        raise self._refusal(f"a match runs for over {MAX_CHUNK} tokens", tokens, runs)

    def _refusal(self, problem: str, tokens: Tokens, runs: _Runs) -> TronconError:
        types = tokens.type[runs.start[0] :][:5]
        words = " ".join(tokens.types.forms_of(types))
        remedy = "bound the rule's repetition with a small count, such as {1,20}"
        return error_at(self._grammar.source.name, None, f"{problem}, from «{words}…»: {remedy}")

    def _best_of_each(self, found: Lattice) -> Ints:
        """Sort the matches. Of those with one span and label, keep the best merit, first rule."""
        lengths = found.end - found.start
        triple = (found.start * (lengths.max(initial=0) + 1) + lengths) * (found.outside + 1)
        triple += found.label
        fault = found.merit.max(initial=0) - found.merit
        key = (triple * (fault.max(initial=0) + 1) + fault) * len(self._grammar.rules) + found.rule
        order = np.argsort(key, kind="stable")
        return order[np.flatnonzero(changes(triple[order]))]


def _merged(runs: _Runs) -> _Runs:
    """Each run once: units and their tokens could otherwise double them again and again."""
    columns = runs.start, runs.position - runs.start, runs.state, runs.marks - runs.marks.min()
    keys = np.ravel_multi_index(columns, [int(column.max()) + 1 for column in columns])
    first = np.sort(np.unique(keys, return_index=True)[1])  # their order breaks ties between heads
    return _Runs(*(column[first] for column in runs))


def _with_bounded_zones(lattice: Lattice) -> Lattice:
    depth = lattice.depth
    if depth.max() < MAX_ZONE:
        return lattice
    room = MAX_ZONE - depth[lattice.start] % MAX_ZONE
    return lattice[lattice.end - lattice.start <= room]

"""All the matches of a grammar, found by stepping its automaton from every token at once."""

from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, cached_property, changes, distinct, rows_of, spread
from troncon.chunker.few_matches import FEW, few_matches
from troncon.chunker.lattice import Lattice
from troncon.errors import TronconError, error_at
from troncon.files.bundle import NOTHING_SAVED, Arrays
from troncon.grammars.automaton import DEAD, MAX_STATES, START, Automaton
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Tester
from troncon.lexicon.columns import FamilyColumn
from troncon.lexicon.types import Types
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
        units = symbols[tokens.unit_type].nonzero()[0]
        self._token_symbols = symbols.take(tokens.type)
        self._unit_symbols = symbols[tokens.unit_type[units]]
        self._unit_start, self._unit_end = tokens.unit_start[units], tokens.unit_end[units]
        self._has_unit = np.zeros(len(tokens), bool)
        self._has_unit[self._unit_start] = True

    def first(self) -> tuple[_Runs, Ints]:
        """A run past each token and each unit; and the symbols they read."""
        everywhere = np.arange(len(self._has_unit) + 1)
        start = np.concatenate([everywhere[:-1], self._unit_start])
        position = np.concatenate([everywhere[1:], self._unit_end])
        read = np.concatenate([self._token_symbols, self._unit_symbols])
        return _Runs(start, position, np.full(len(read), START), np.zeros_like(read)), read

    def follow(self, runs: _Runs, alive: Ints) -> tuple[_Runs, Ints]:
        """Some runs past their next token, and a copy past each unit; and the symbols they read."""
        at = runs.position.take(alive)
        forks = self._has_unit.take(at).nonzero()[0]
        first, last = self._unit_start.searchsorted([at[forks], at[forks] + 1])
        fork, units = spread(first, last - first)
        rows = np.concatenate([alive, alive[forks[fork]]])
        position = np.concatenate([at + 1, self._unit_end[units]])
        read = np.concatenate([self._token_symbols.take(at), self._unit_symbols[units]])
        start, state, marks = runs.start.take(rows), runs.state[rows], runs.marks.take(rows)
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
            few = few_matches(self.automaton, tokens, symbols, self._grammar.rule_labels)
            if few is not None:
                return Lattice(tokens, outside, *few)
        found = self._run(tokens, symbols)
        best = self._best(*found)
        start, end, marks, numbers = (column.take(best) for column in found)
        rule, more_marks, head_offset, head_length = rows_of(self.automaton.matches, 4, numbers).T
        rule, merit, head_end = rule.copy(), marks + more_marks, end + head_offset
        columns = start, end, self._labels.take(rule), rule, merit, head_end - head_length, head_end
        return _with_bounded_zones(Lattice(tokens, outside, *columns))

    def _number_symbols(self, types: Types, examples: Ints) -> Ints:
        symbols = list(self._tester.symbols(types, examples.tolist()))
        return self.automaton.alphabet.numbers.of(symbols)

    def _run(self, tokens: Tokens, symbols: Ints) -> list[Ints]:
        """The start, end, marks so far and match number of every match, in no order."""
        edges = _Edges(tokens, symbols)
        runs, read = edges.first()
        found, total = [], 0
        for _ in range(MAX_CHUNK):
            start, position, state, marks = runs
            moves = self.automaton.step(state, read)
            state, gain, first_match, match_count = rows_of(self.automaton.moves, 4, moves).T
            marks += gain
            ending, numbers = spread(first_match, match_count)
            found.append((start.take(ending), position.take(ending), marks.take(ending), numbers))
            runs, alive = _Runs(start, position, state, marks), (state != DEAD).nonzero()[0]
            if not len(alive):
                return [np.concatenate(column) for column in zip(*found, strict=True)]
            total, example = total + len(numbers), start.item(alive[0])
            if total + len(alive) > MAX_MATCHES:
                raise self._refusal(f"over {MAX_MATCHES:,} matches in one batch", tokens, example)
            if len(alive) > len(tokens):
                alive = alive[_each_once(_Runs(*(column[alive] for column in runs)))]
            runs, read = edges.follow(runs, alive)
        raise self._refusal(f"a match runs for over {MAX_CHUNK} tokens", tokens, example)

    def _refusal(self, problem: str, tokens: Tokens, start: int) -> TronconError:
        words = " ".join(tokens.types.forms_of(tokens.type[start : start + 5]))
        remedy = "bound the rule's repetition with a small count, such as {1,20}"
        return error_at(self._grammar.source.name, None, f"{problem}, from «{words}…»: {remedy}")

    def _best(self, start: Ints, end: Ints, marks: Ints, numbers: Ints) -> Ints:
        """Sort the matches. Of those with one span and label, keep the best merit, first rule."""
        rules, more_marks = np.frombuffer(self.automaton.matches, np.int64).reshape(-1, 4).T[:2]
        longest = int((end - start).max(initial=0))
        triple = (start * longest + end) * (len(self._grammar.labels) + 1)
        triple += self._labels.take(rules).take(numbers)
        order = triple.argsort(kind="stable")
        triple = triple.take(order)
        is_first = changes(triple)
        if len(later := (~is_first).nonzero()[0]):
            tied = distinct(np.concatenate([later - 1, later]))
            rows = order[tied]
            merit = marks[rows] + more_marks[numbers[rows]]
            order[tied] = rows[np.lexsort((rules[numbers[rows]], -merit, triple[tied]))]
        return order[is_first]


def _each_once(runs: _Runs) -> Ints:
    """The first of each: units and their tokens could otherwise double runs again and again."""
    columns = runs.start, runs.position - runs.start, runs.state, runs.marks - runs.marks.min()
    keys = np.ravel_multi_index(columns, [int(column.max()) + 1 for column in columns])
    return np.sort(np.unique(keys, return_index=True)[1])  # their order breaks ties between heads


def _with_bounded_zones(lattice: Lattice) -> Lattice:
    if np.diff(lattice.tokens.boundaries).max(initial=0) < MAX_ZONE:
        return lattice
    depth = lattice.depth
    if depth.max() < MAX_ZONE:
        return lattice
    room = MAX_ZONE - depth[lattice.start] % MAX_ZONE
    return lattice[lattice.end - lattice.start <= room]

"""All the matches of a grammar, found by stepping its automaton from every token at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, bounds_of, changes, ranges
from troncon.chunker.lattice import Lattice
from troncon.errors import TronconError, error_at
from troncon.grammars.automaton import DEAD, MAX_STATES, START, Automaton
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Symbol, Tester
from troncon.lexicon.vocabulary import Column, Tokens, Type

#: In tokens and units. The French grammar cannot come near it.
MAX_CHUNK = 100
#: In one batch, which normally has some 100,000.
MAX_MATCHES = 4_000_000
#: In tokens. Where matches overlap without a break for longer, those across the limit are dropped.
MAX_ZONE = 500


class _Runs(NamedTuple):
    """Matches under way, one element each."""

    start: Ints
    position: Ints
    state: Ints
    marks: Ints


class Matcher:
    def __init__(self, grammar: Grammar) -> None:
        # Once it has freed a block this large, glibc keeps the memory of each batch for the next,
        # instead of giving it back to the system and faulting it in again.
        np.empty(30 << 20, np.uint8)
        self._grammar = grammar
        self._automaton = Automaton(grammar)
        self._tester = Tester(grammar.nfa)
        self._symbols = Column(self._number_symbols, np.int64)

    def match(self, tokens: Tokens) -> Lattice:
        if len(self._automaton) > MAX_STATES // 2:
            self._automaton.forget()
        start, end, marks, numbers = self._run(tokens)
        rule, more_marks, head_offset, head_length = self._automaton.matches(numbers).T
        label = np.array(self._grammar.rule_labels)[rule]
        marks += more_marks
        head_end = end + head_offset
        outside = len(self._grammar.labels)
        found = Lattice(
            tokens, outside, start, end, label, rule, marks, head_end - head_length, head_end
        )
        return _with_bounded_zones(found[self._best_of_each(found)])

    def _number_symbols(self, types: Sequence[Type]) -> list[int]:
        return [
            self._automaton.symbol_number(
                self._tester.unit_symbol(type.entries, [part.entries for part in type.parts])
                if type.parts
                else Symbol(self._tester.passed(type.entries))
            )
            for type in types
        ]

    def _run(self, tokens: Tokens) -> list[Ints]:
        """The start, end, marks so far and match number of every match, in no order."""
        symbols = self._symbols.of(tokens.vocabulary)
        token_symbols, unit_symbols = symbols[tokens.type], symbols[tokens.unit_type]
        unit_counts = np.bincount(tokens.unit_start, minlength=len(tokens))
        first_units = bounds_of(unit_counts)
        everywhere = np.arange(len(tokens))
        runs = _Runs(everywhere, everywhere, np.full(len(tokens), START), everywhere * 0)
        found = []
        for _ in range(MAX_CHUNK):
            # Each run reads the next token; a copy of it reads each unit that starts there.
            counts = unit_counts[runs.position]
            forks = np.flatnonzero(counts)
            units = ranges(first_units[runs.position[forks]], counts[forks])
            forks = np.repeat(forks, counts[forks])
            read = np.concatenate([token_symbols[runs.position], unit_symbols[units]])
            position = np.concatenate([runs.position + 1, tokens.unit_end[units]])
            start, state, marks = (
                np.concatenate([column, column[forks]])
                for column in (runs.start, runs.state, runs.marks)
            )
            state, gain, first_match, match_count = self._automaton.step(state, read).T
            marks += gain
            ending = np.repeat(np.arange(len(state)), match_count)
            numbers = ranges(first_match, match_count)
            found.append((start[ending], position[ending], marks[ending], numbers))
            alive = np.flatnonzero(state != DEAD)
            if not len(alive):
                return [np.concatenate(column) for column in zip(*found, strict=True)]
            runs = _Runs(start[alive], position[alive], state[alive], marks[alive])
            if len(alive) + sum(len(columns[0]) for columns in found) > MAX_MATCHES:
                raise self._refusal(f"over {MAX_MATCHES:,} matches in one batch", tokens, runs)
            if len(alive) > len(tokens):
                runs = _merged(runs)
        raise self._refusal(f"a match runs for over {MAX_CHUNK} tokens", tokens, runs)

    def _refusal(self, problem: str, tokens: Tokens, runs: _Runs) -> TronconError:
        types = tokens.type[runs.start[0] :][:5]
        words = " ".join(tokens.vocabulary.types[type].form for type in types)
        remedy = "bound the rule's repetition with a small count, such as {1,20}"
        return error_at(self._grammar.source.name, None, f"{problem}, from «{words}…»: {remedy}")

    def _best_of_each(self, found: Lattice) -> Ints:
        """Sort the matches. Of those with one span and label, keep the most marked, first rule."""
        lengths = found.end - found.start
        triple = (found.start * (lengths.max(initial=0) + 1) + lengths) * (found.outside + 1)
        triple += found.label
        most = found.marks.max(initial=0)
        key = (triple * (most + 1) + most - found.marks) * len(self._grammar.rules) + found.rule
        order = np.argsort(key, kind="stable")
        return order[changes(triple[order])]


def _merged(runs: _Runs) -> _Runs:
    """Each run once: units and their tokens could otherwise double them again and again."""
    columns = runs.start, runs.position - runs.start, runs.state, runs.marks - runs.marks.min()
    keys = np.ravel_multi_index(columns, [int(column.max()) + 1 for column in columns])
    first = np.unique(keys, return_index=True)[1]
    return _Runs(*(column[first] for column in runs))


def _with_bounded_zones(lattice: Lattice) -> Lattice:
    depth = lattice.depth
    if depth.max() < MAX_ZONE:
        return lattice
    room = MAX_ZONE - depth[lattice.start] % MAX_ZONE
    return lattice[lattice.end - lattice.start <= room]

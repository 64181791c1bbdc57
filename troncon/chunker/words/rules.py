"""Which of its tests a chunk's rule may have read each token by.

The matcher keeps no trace of that, so each chunk goes through its rule again: forwards for the
nodes that can be reached, then backwards for those that lead to the end. A set of nodes is a
number with a bit for each, and each step between two sets is worked out once.
"""

from collections.abc import Iterable, Iterator
from functools import reduce
from operator import or_
from typing import NamedTuple, Protocol

import numpy as np

from troncon.arrays import Bools, Ints, Numbering, bounds_of, changes, in_steps, spread
from troncon.chunker.words.pairs import Pairs
from troncon.grammars.grammar import Grammar
from troncon.grammars.nfa import END, Nodes
from troncon.lexicon.vocabulary import Tokens

#: The number of the empty set. A token that has it is free: no rule is known to have read it.
FREE = 0

_ANYWHERE, _HEAD, _AFTER_HEAD = _ROLES = range(3)


class Spans(NamedTuple):
    """Chunks, one element each. Positions count tokens."""

    start: Ints
    end: Ints
    #: The last token of the head, or -1 if the rule does not say.
    head: Ints
    #: From `Rules.origin`.
    origin: Ints


class Symbols(Protocol):
    """Gives the numbers, in `Rules.symbols`, of the types of some tokens and of some units."""

    def symbols(self, types: Ints) -> Ints: ...
    def unit_symbols(self, types: Ints) -> Ints: ...


class Rules:
    def __init__(self, grammar: Grammar, test_bytes: int) -> None:
        nodes, self._test_bytes = grammar.nfa.nodes, test_bytes
        self._test_of = [node.test for node in nodes]
        # After the real nodes, one stands for the end, and two for each way to begin.
        self._end = len(nodes)
        beginnings = _beginnings(grammar)
        self._origins = {key: self._end + 1 + i for i, key in enumerate(beginnings)}
        alone = [
            _beginnings_alone(grammar, f, beginnings[key[0], None]) for key, f in beginnings.items()
        ]
        targets = [*(node.following for node in nodes), frozenset(), *beginnings.values(), *alone]
        bits = {to: _bits(self._end if n == END else n for n in to) for to in set(targets)}
        self._following = [bits[to] for to in targets]
        self._of_test = [0] * len(grammar.nfa.tests)
        for number, node in enumerate(nodes):
            self._of_test[node.test] |= 1 << number
        heads = _bits(number for number, node in enumerate(nodes) if node.is_head)
        self._of_role = -1, heads, ~heads
        self._passing: list[int] = []
        #: The number of each set of tests that a token may pass.
        self.symbols = Numbering(self._add_symbol)
        self._sets: list[list[int]] = []
        self._reach: list[int] = []  # for each set, the nodes that may follow one of its own
        self._tests = bytearray()
        self._numbers = Numbering(self._add_set)
        self._numbers.of([0, *(1 << node for node in range(self._end, len(self._following)))])
        self._forwards = Pairs.one_by_one(self._step_forwards)
        self._backwards = Pairs.one_by_one(self._step_backwards)

    def __len__(self) -> int:
        return len(self._sets)

    def origin(self, label: str, rule: str | None) -> tuple[int, bool]:
        """Where a chunk begins, and whether its rule is ours. If not, any with its label does."""
        is_ours = rule is not None and (label, rule) in self._origins
        node = self._origins.get((label, rule if is_ours else None))
        return FREE if node is None else self._numbers[1 << node], is_ours

    def tests(self, sets: Ints) -> Ints:
        """The tests of each set, as a row of bits."""
        table = np.frombuffer(self._tests, np.int64).reshape(-1, self._test_bytes // 8)
        return table.take(sets, axis=0)

    def read(self, chunks: Spans, tokens: Tokens, symbols: Symbols) -> Ints:
        """The set of each token of each chunk, end to end."""
        chunk, position = spread(chunks.start, chunks.end - chunks.start)
        head = chunks.head[chunk]
        # By default a head is the last token, and then its node need not be marked.
        role = ((position >= head) & (head >= 0) & (head < chunks.end[chunk] - 1)) * (
            _HEAD + (position > head)
        )
        read = symbols.symbols(tokens.type[position]) * len(_ROLES)
        is_alone = (chunks.end - chunks.start == 1) & (chunks.origin != FREE)
        sets = self._read(chunks.origin + is_alone * len(self._origins), chunk, read + role)
        failed = np.flatnonzero((sets == FREE) & (chunks.origin[chunk] != FREE))
        if len(failed) and len(tokens.unit_start):
            # These hold a multiword unit, whose own tokens stay free.
            unit_symbols, nothing = np.zeros(len(tokens.unit_type), np.int64), self.symbols[0]
            near = np.isin(tokens.unit_start, position[failed], kind="table")
            unit_symbols[near] = symbols.unit_symbols(tokens.unit_type[near])
            usable = np.flatnonzero(near & (unit_symbols != nothing))
            room = chunks.end[chunk[failed]]
            unit, is_inner = _longest_units(tokens, usable, position[failed], room)
            rows, unit = failed[~is_inner], unit[~is_inner]
            read = np.where(unit < 0, read[rows] + role[rows], unit_symbols[unit] * len(_ROLES))
            sets[rows] = self._read(chunks.origin, chunk[rows], read) * (unit < 0)
        return sets

    def _read(self, origins: Ints, chunk: Ints, read: Ints) -> Ints:
        """The same for any edges, given in order with their chunks and what they read."""
        numbers, is_first = np.arange(len(chunk)), changes(chunk)
        order, steps = in_steps(numbers - np.maximum.accumulate(numbers * is_first))
        sets = np.zeros(len(chunk) + 1, np.int64)
        for depth, step in enumerate(steps):
            at = order[step]
            sets[at] = self._forwards(sets[at - 1] if depth else origins[chunk[at]], read[at])
        is_last, end = np.roll(is_first, -1), self._numbers[1 << self._end]
        for step in reversed(steps):
            at = order[step]
            sets[at] = self._backwards(sets[at], np.where(is_last[at], end, sets[at + 1]))
        return sets[:-1]

    def _step_forwards(self, before: int, read: int) -> int:
        symbol, role = divmod(read, len(_ROLES))
        return self._numbers[self._reach[before] & self._passing[symbol] & self._of_role[role]]

    def _step_backwards(self, reached: int, after: int) -> int:
        wanted = _bits(self._sets[after])
        return self._numbers[_bits(n for n in self._sets[reached] if self._following[n] & wanted)]

    def _add_symbol(self, tests: int) -> int:
        self._passing.append(_union(self._of_test[test] for test in _members(tests)))
        return len(self._passing) - 1

    def _add_set(self, bits: int) -> int:
        nodes = list(_members(bits))
        tests = _bits(self._test_of[node] for node in nodes if node < self._end)
        self._tests += tests.to_bytes(self._test_bytes, "little")
        self._reach.append(_union(self._following[node] for node in nodes))
        self._sets.append(nodes)
        return len(self._sets) - 1


def _beginnings(grammar: Grammar) -> dict[tuple[str, str | None], frozenset[int]]:
    """The first nodes of each label and rule, and of each label whatever the rule."""
    found: dict[tuple[str, str | None], frozenset[int]] = {}
    for rule in grammar.rules:
        for key in (rule.label, rule.name), (rule.label, None):
            found[key] = found.get(key, frozenset()) | rule.first
    return found


def _beginnings_alone(grammar: Grammar, own: Nodes, of_label: Nodes) -> Nodes:
    """For a chunk of one word. Several rules may match it, and the lattice names only the first.

    So the others count too, for readings of the same categories: *subis* is an NV by the rule for
    finite verbs, and just as much by the rule for participles.
    """
    nodes, tests = grammar.nfa.nodes, list(grammar.nfa.tests)
    whole = {n: tests[nodes[n].test].categories for n in of_label if END in nodes[n].following}
    categories = {category for n in own for category in whole.get(n, ())}
    return own | {n for n, wanted in whole.items() if wanted and wanted <= categories}


def _longest_units(tokens: Tokens, usable: Ints, position: Ints, room: Ints) -> tuple[Ints, Bools]:
    """For the tokens of some chunks: the unit that starts there or -1, and whether one runs on."""
    counts = np.bincount(tokens.unit_start[usable], minlength=len(tokens))
    row, units = spread(bounds_of(counts)[position], counts[position])
    fitting = np.flatnonzero(tokens.unit_end[usable[units]] <= room[row])
    row, units = row[fitting], usable[units[fitting]]
    order = np.argsort(tokens.unit_end[units], kind="stable")
    unit = np.full(len(position), -1)
    unit[row[order]] = units[order]  # the last one written is the longest
    rows = np.arange(len(position))
    reach = np.maximum.accumulate(np.where(unit < 0, 0, rows + tokens.unit_end[unit] - position))
    return unit, np.append(0, reach[:-1]) > rows


def _bits(numbers: Iterable[int]) -> int:
    return _union(1 << number for number in numbers)


def _union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)


def _members(bits: int) -> Iterator[int]:
    while bits:
        yield (highest := bits.bit_length() - 1)
        bits ^= 1 << highest

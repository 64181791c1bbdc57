"""Threads through a grammar's nondeterministic automaton, advanced many at a time.

A thread waits at a *place*: a set of nodes, any of which may read the next token. It knows its
rule, its marks and its head, so that stepping yields those as well as the spans.
"""

from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, bounds_of, changes, lengths_of, owners, spread
from troncon.grammars.alphabet import SymbolRows, bytes_of_tests
from troncon.grammars.grammar import Grammar
from troncon.grammars.nfa import END, Nodes

#: A thread's `marks` count this much for a mark; less a DOUBT for each word that needs an avoided
#: reading or rule; and less one more if it is the rule.
MARK, DOUBT = 1 << 14, 1 << 7

_NOWHERE = 0  # the place with no node


class Threads(NamedTuple):
    """One element per thread."""

    #: The number of the set that it belongs to. Each set reads its own symbol.
    owner: Ints
    place: Ints
    rule: Ints
    marks: Ints
    #: In tokens from here, so zero or less. Both are zero until it has a head.
    head_end: Ints
    head_length: Ints

    def take(self, rows: Ints) -> "Threads":
        return Threads(*(column[rows] for column in self))


class Stepper:
    def __init__(self, grammar: Grammar) -> None:
        nodes, firsts = grammar.nfa.nodes, [rule.first for rule in grammar.rules]
        going_on = {following: following - {END} for following in {n.following for n in nodes}}
        places = list(dict.fromkeys([Nodes(), *firsts, *going_on.values()]))
        numbers = {place: number for number, place in enumerate(places)}
        rules, zeros = np.arange(len(firsts)), np.zeros(len(firsts), np.int64)
        #: The threads that start a match.
        self.first = Threads(zeros, np.array([numbers[f] for f in firsts]), rules, *[zeros] * 3)

        self._sizes = lengths_of(places)
        self._bounds = bounds_of(self._sizes)
        self._members = np.fromiter(chain.from_iterable(places), np.int64)
        tests = np.array([node.test for node in nodes])
        self._byte, self._bit = tests // 8, (1 << tests % 8).astype(np.uint8)
        self._is_marked = np.array([node.is_marked for node in nodes])
        self._is_head = np.array([node.is_head for node in nodes])
        self._is_avoided = np.array([node.is_avoided for node in nodes])
        self._may_end = np.array([END in node.following for node in nodes])
        self._next_place = np.array([numbers[going_on[node.following]] for node in nodes])
        self._labels = np.array(grammar.rule_labels)
        self.test_bytes = bytes_of_tests(grammar)
        #: For each place, the tests of its nodes, as bits.
        self._tests = np.zeros((len(places), self.test_bytes), np.uint8)
        members = owners(self._sizes), self._byte[self._members]
        np.bitwise_or.at(self._tests, members, self._bit[self._members])

    def contents(self, threads: Threads, count: int) -> tuple[Ints, NDArray[np.uint8]]:
        """For some sets that are not empty: how many nodes each may try, and their tests."""
        first = threads.owner.searchsorted(np.arange(count))
        tests = np.bitwise_or.reduceat(self._tests.view(np.uint64)[threads.place], first)
        return np.add.reduceat(self._sizes[threads.place], first), tests.view(np.uint8)

    def advance(self, threads: Threads, symbols: SymbolRows) -> tuple[Threads, Threads]:
        """For each set, the best thread at each next place, and the best match of each label."""
        thread, members = spread(self._bounds[threads.place], self._sizes[threads.place])
        node = self._members[members]
        passing = self._has_test(symbols.tests, threads.owner[thread], node).nonzero()[0]
        owner, _, rule, marks, head_end, head_length = threads.take(thread[passing])
        node = node[passing]
        length, inner_marks, last_mark = symbols.shapes.take(owner, axis=0).astype(np.int64).T
        inner_marks = inner_marks * ~self._is_avoided[node]  # or an avoided unit could win by them
        is_doubt = self._is_avoided[node] | self._has_test(symbols.doubtful, owner, node)
        marks += inner_marks * MARK - is_doubt * DOUBT - self._is_avoided[node]
        own_mark = MARK * (self._is_marked[node] & ((last_mark > 0) | (inner_marks == 0)))
        head_end -= length * (head_length > 0)

        def read(is_head: Bools) -> Threads:
            head = head_end * ~is_head, np.where(is_head, length, head_length)
            return Threads(owner, self._next_place[node], rule, marks + own_mark * ~is_head, *head)

        going = read(self._is_head[node])
        going = going.take(np.flatnonzero(going.place != _NOWHERE))
        # By default, the head of a match is its last word.
        ended = read(self._is_head[node] | (head_length == 0))
        ended = ended.take(np.flatnonzero(self._may_end[node]))
        return self._best(going, going.place, going.head_length > 0), self._best(ended)

    def _has_test(self, bits: NDArray[np.uint8], symbol: Ints, node: Ints) -> Bools:
        at = symbol * self.test_bytes + self._byte[node]
        passes: Bools = bits.take(at) & self._bit[node] != 0
        return passes

    def _best(self, threads: Threads, *apart: Ints | Bools) -> Threads:
        """Sorted, one per set, label and other key: best marks, first rule, last head, longest."""
        group = _packed(threads.owner, self._labels[threads.rule], *apart)
        fault = _packed(-threads.marks, threads.rule, -threads.head_end, -threads.head_length)
        order = np.lexsort((fault, group))
        return threads.take(order[changes(group[order])])


def _packed(*columns: Ints | Bools) -> Ints:
    """One number per row, which sorts as the rows do."""
    table = np.array(columns, np.int64)
    table -= table.min(axis=1, initial=0, keepdims=True)
    sizes = table.max(axis=1, initial=0) + 1
    return np.asarray(np.ravel_multi_index(tuple(table), sizes.tolist()))

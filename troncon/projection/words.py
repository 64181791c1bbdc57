"""What projection rules see of some parsed sentences.

A set of words is an integer with one bit per word, so one operation tests a whole batch.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import chain, count
from typing import Any, NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, cached_property, lengths_of, owners
from troncon.files.conllu import Tree
from troncon.lexicon.spelling import plain

#: The tag of the two imaginary words that stand before and after every sentence.
EDGE = "EDGE"


class ForeignSentence(NamedTuple):
    """A sentence as another tool analysed it. Each sequence has one element per word."""

    text: str
    spans: Sequence[tuple[int, int]]
    #: The values of each attribute as they were written, several of them joined by `|`. There is
    #: always a `form`. `shape` and `side` are not here, since they follow from the rest.
    columns: Mapping[str, Sequence[str]]
    #: The position of each word's governor, or -1. Empty if the analysis has no dependencies.
    heads: Sequence[int] = ()
    #: Whether the parser gave up. There may then be no word at all.
    is_failure: bool = False
    #: The CoNLL-U that it was read from, which can be written again with its chunks.
    tree: Tree | None = None


class _Column(NamedTuple):
    #: For each bit, the number of its word's cell among the distinct ones; one more if it has none.
    cells: Ints
    #: For each value, the numbers of the cells that hold it.
    values: dict[str, list[int]]


class WordTable:
    """The words of some sentences, as rules have rewritten them so far.

    Each sentence stands between two edges. The next bit is no word, so that no pattern, not even
    a context, reaches into another sentence.
    """

    def __init__(self, analyses: Sequence[ForeignSentence]) -> None:
        self._analyses = analyses
        self._columns: dict[str, _Column] = {}
        self._written: dict[str, tuple[Ints, Collection[str]]] = {}
        self._assigned: dict[str, dict[str, int]] = {}
        lengths = lengths_of([one.spans for one in analyses])
        #: For each real word, its sentence and its bit.
        self.sentence = owners(lengths)
        self._places = np.arange(len(self.sentence)) + 3 * self.sentence + 1
        self._size = len(self.sentence) + 3 * len(analyses)
        self._firsts = np.cumsum(lengths) - lengths
        openings = self._set_at(self._firsts + 3 * np.arange(len(analyses)))
        self.real = self._set_at(self._places)
        self.edges = openings | (self.real | openings) << 1 & ~self.real
        self.everyone = self.real | self.edges
        #: The answers of the tests that were asked, until what they read is rewritten.
        self.answers: dict[Any, Any] = {}

    def values(self, attribute: str) -> Collection[str]:
        """The values that an attribute had before any rule."""
        return self._column(attribute).values.keys()

    def having(self, attribute: str, chosen: Callable[[Collection[str]], Collection[str]]) -> int:
        """The words that have any of the values that `chosen` picks among some."""
        cells, values = self._column(attribute)
        found = 0
        if numbers := [number for value in chosen(values.keys()) for number in values[value]]:
            wanted = np.zeros(len(cells), bool)
            wanted[numbers] = True
            found = _set_of(wanted.take(cells))
        if attribute == "tag" and chosen({EDGE}):
            found |= self.edges
        assigned = self._assigned.get(attribute, {})
        return found & ~sum(assigned.values()) | sum(map(assigned.__getitem__, chosen(assigned)))

    def assign(self, words: int, attribute: str, value: str) -> None:
        assigned = self._assigned.setdefault(attribute, {})
        for old in assigned:
            assigned[old] &= ~words
        assigned[value] = assigned.get(value, 0) | words

    def members(self, words: int) -> Ints:
        """The numbers of the real words of a set, counted through all the sentences."""
        return np.flatnonzero(self._flags(words))

    def all_but(self, words: int) -> int:
        return self.everyone & ~words

    def governors_of(self, words: int) -> int:
        dependents, governors = self._arcs
        return self._set_at(self._places[governors[self._flags(words)[dependents]]])

    def dependents_of(self, words: int) -> int:
        dependents, governors = self._arcs
        return self._set_at(self._places[dependents[self._flags(words)[governors]]])

    @cached_property
    def _arcs(self) -> tuple[Ints, Ints]:
        given = (one.heads or [-1] * len(one.spans) for one in self._analyses)
        heads = np.fromiter(chain.from_iterable(given), np.int64)
        dependents = np.flatnonzero(heads >= 0)
        return dependents, (heads + self._firsts[self.sentence])[dependents]

    def _column(self, attribute: str) -> _Column:
        if attribute not in self._columns:
            source, reading = _READINGS.get(attribute, (attribute, str))
            cells, distinct = self._sides() if attribute == "side" else self._numbered(source)
            at_bits = np.full(self._size, len(distinct))
            if len(cells):
                at_bits[self._places] = cells
            self._columns[attribute] = _Column(at_bits, _by_value(map(reading, distinct)))
        return self._columns[attribute]

    def _numbered(self, attribute: str) -> tuple[Ints, Collection[str]]:
        """The number of each word's cell among the distinct ones, and those."""
        if attribute not in self._written:
            given = [one.columns[attribute] for one in self._analyses if attribute in one.columns]
            numbers = defaultdict[str, int](count().__next__)
            cells = np.fromiter(map(numbers.__getitem__, chain.from_iterable(given)), np.int64)
            self._written[attribute] = cells, numbers
        return self._written[attribute]

    def _sides(self) -> tuple[Ints, Collection[str]]:
        """A word is on the left of its governor, or else on the right."""
        dependents, governors = self._arcs
        is_left = np.zeros(len(self.sentence), np.int64)
        is_left[dependents] = dependents < governors
        return is_left, ("right", "left")

    def _set_at(self, places: Ints) -> int:
        flags = np.zeros(self._size, bool)
        flags[places] = True
        return _set_of(flags)

    def _flags(self, words: int) -> Bools:
        packed = np.frombuffer(words.to_bytes(self._size // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, bitorder="little").view(bool)[self._places]


def _set_of(flags: Bools) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _by_value(cells: Iterable[str]) -> dict[str, list[int]]:
    values: dict[str, list[int]] = {}
    for number, cell in enumerate(cells):
        if "|" in cell and "|" in cell[1:]:
            for value in cell.split("|"):
                values.setdefault(value, []).append(number)
        elif cell in values:
            values[cell].append(number)
        else:
            values[cell] = [number]
    return values


@lru_cache(maxsize=1 << 16)
def lookup_form(form: str) -> str:
    """A form as rules spell it: in lower case, with straight apostrophes and no space or `_`."""
    return "".join(plain(form).lower().replace("_", " ").split()) or form


@lru_cache(maxsize=1 << 16)
def _shape(form: str) -> str:
    first = next(filter(str.isalnum, form), "")
    if first.isalpha():
        return "capital" if first.isupper() else "lower"
    return "number" if first else "sign"


#: The attributes that rules do not see as they were written: the column of each, and its reading.
_READINGS: dict[str, tuple[str, Callable[[str], str]]] = {
    "form": ("form", lookup_form),
    "shape": ("form", _shape),
    "lemma": ("lemma", lookup_form),
    "rel": ("rel", str.lower),
}

"""What a pattern can test of the words and chunks of some arcs, each computed if it is asked for.

A fact is a string: a feature such as `plur`, or a key and a value such as `lemma=vent`.
"""

from collections.abc import Sequence
from itertools import repeat
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, cached_property, ranges
from troncon.chunker.analysis import Analysis
from troncon.corpus.patterns.arcs import NO_CHUNK, Arcs
from troncon.corpus.patterns.idioms import Idioms
from troncon.corpus.patterns.phrases import Phrases
from troncon.corpus.patterns.query import (
    CATEGORY,
    FIRST,
    FORM,
    HEAD,
    IDIOM,
    INSIDE,
    LEMMA,
    PREPOSITION,
    chunk_category,
)
from troncon.documents.words import POS, BatchWords
from troncon.lexicon.readings import Reading
from troncon.lexicon.spelling import all_plain

Facts = frozenset[str]
NO_FACTS = Facts()
#: Of a chunk that may have one of the prepositions which a query names.
SOME_PREPOSITION = "some preposition"

_INFLECTIONS = {
    "Gender=Masc": "masc",
    "Gender=Fem": "fem",
    "Number=Sing": "sing",
    "Number=Plur": "plur",
}
_ADP = POS.index("ADP")


class Trait(NamedTuple):
    """The values that something takes, and which of them each word or chunk has."""

    values: Sequence[Facts]
    which: Ints

    def take(self, rows: Ints) -> "Trait":
        return Trait(self.values, self.which[rows])


class ArcFacts:
    """Traits of words have an element for each step, and those of chunks one for each chunk."""

    def __init__(self, analysis: Analysis, arcs: Arcs, *, wants_tokens: bool = True) -> None:
        self.analysis, self.arcs, self._wants_tokens = analysis, arcs, wants_tokens
        #: The arcs that are chunks, and those chunks.
        self.chunk_arcs = np.flatnonzero(arcs.chunk != NO_CHUNK)
        self.chunks = analysis.chunks[arcs.chunk[self.chunk_arcs]]

    def of_chunks(self, rows: Ints) -> "ArcFacts":
        """Those of a few chunks, whose words are read without those of the whole text."""
        return ArcFacts(self.analysis, self.arcs[self.chunk_arcs[rows]], wants_tokens=False)

    @cached_property
    def words(self) -> BatchWords:
        return self.analysis.words(self._rows, wants_tokens=self._wants_tokens)

    @cached_property
    def _rows(self) -> Ints:
        """With the best path among them, a word outside is read the same whatever the others."""
        is_read = np.zeros(len(self.analysis.chunks), bool)
        is_read[self.arcs.chunk[self.chunk_arcs]] = True
        if self._wants_tokens and self.analysis.can_rank():
            is_read |= self.analysis.kept("best")
        return np.flatnonzero(is_read)

    @cached_property
    def _own(self) -> Ints:
        """Which of the chunks of `words` are ours."""
        places = np.empty(len(self.analysis.chunks), np.int64)
        places[self._rows] = np.arange(len(self._rows))
        return places[self.arcs.chunk[self.chunk_arcs]]

    def column(self, name: str) -> Ints:
        """A column of `Words`, for each step. Outside chunks, a word is as on the best path."""
        columns = getattr(self.words.tokens, name), getattr(self.words.of_chunks, name)
        values: Ints = np.concatenate(columns)[self._word_rows]
        return values

    @cached_property
    def _word_rows(self) -> Ints:
        """For each step, its row in the words of the tokens followed by those of the chunks."""
        token = self.arcs.steps.token
        rows = token - self.chunks.tokens.sentence[token] - 1
        first = self.words.bounds[self._own] + len(self.words.tokens)
        rows[self._is_inside] = ranges(first, self.chunks.end - self.chunks.start)
        return rows

    @cached_property
    def heads(self) -> Ints:
        """The step of each chunk's head, or of the last word of that."""
        return self.arcs.bounds[self.chunk_arcs] + self.chunks.head_end - 1 - self.chunks.start

    def places(self) -> list[Trait]:
        """In which chunk each word is, and whether it is its head or its first word."""
        label, is_head, is_first = np.zeros((3, len(self._is_inside)), np.int64)
        label[self._is_inside] = np.repeat(
            self.chunks.label + 1, self.chunks.end - self.chunks.start
        )
        is_head[self.heads] = is_first[self.arcs.bounds[self.chunk_arcs]] = 1
        labels = [Facts({INSIDE + name}) for name in self.analysis.grammar.labels]
        return [
            Trait([NO_FACTS, *labels], label),
            Trait([NO_FACTS, Facts({HEAD})], is_head),
            Trait([NO_FACTS, Facts({FIRST})], is_first),
        ]

    def readings(self) -> list[Trait]:
        """Each word's reading in the lexicon; and its tag, which may settle gender and number."""
        table = self.words.tokens
        return [
            Trait(list(map(_of_reading, table.readings)), self.column("reading")),
            Trait([Facts({CATEGORY + pos}) for pos in POS], self.column("pos")),
            Trait(list(map(_of_inflection, table.feature_sets)), self.column("features")),
        ]

    def labels(self) -> Trait:
        names = map(chunk_category, self.analysis.grammar.labels)
        return Trait([Facts({CATEGORY + name}) for name in names], self.chunks.label)

    def word_forms(self, forms: Phrases) -> Trait:
        token = self.arcs.steps.token
        return self._phrases(FORM, forms, token, token + 1)

    def chunk_forms(self, forms: Phrases) -> Trait:
        return self._phrases(FORM, forms, self.chunks.start, self.chunks.end)

    def idioms(self, idioms: Idioms) -> Trait:
        is_held = idioms.holding(self.chunks.tokens)[self.arcs.steps.token]
        return Trait([NO_FACTS, Facts({IDIOM})], is_held.astype(np.int64))

    def openings(self, named: Phrases) -> Trait:
        """Which chunks start as one of some prepositions does, before their head."""
        chunks = self.chunks
        may_have = named.may_start(chunks.tokens, chunks.start) & (chunks.start < chunks.head_start)
        return Trait([NO_FACTS, Facts({SOME_PREPOSITION})], may_have.astype(np.int64))

    def prepositions(self, named: Phrases, idioms: Idioms) -> Trait:
        """What opens a chunk before its head: a unit, or else words such as *près de*."""
        chunks, first = self.chunks, self.arcs.bounds[self.chunk_arcs]
        is_listed = np.array([one.category == "PREP" for one in self.words.tokens.readings], bool)
        is_preposition = is_listed[self.column("reading")] | (self.column("pos") == _ADP)
        others = np.flatnonzero(~np.append(is_preposition, False))
        ends = chunks.start + others[np.searchsorted(others, first)] - first
        unit_ends = idioms.preposition_ends(chunks.tokens)[chunks.start]
        ends = np.maximum(ends, unit_ends * (unit_ends <= chunks.head_start))
        return self._phrases(PREPOSITION, named, chunks.start, np.minimum(ends, chunks.head_start))

    def word_lemmas(self, named: Sequence[str]) -> Trait:
        return self._lemmas(named).take(self.column("lemma"))

    def chunk_lemmas(self, named: Sequence[str]) -> Trait:
        return self._lemmas(named).take(self.words.lemma[self._own])

    def _lemmas(self, named: Sequence[str]) -> Trait:
        numbers = {lemma: number for number, lemma in enumerate(named, 1)}
        lowered = map(str.lower, all_plain(list(self.words.tokens.lemmas)))
        which = np.fromiter(map(numbers.get, lowered, repeat(0)), np.int64)
        return Trait([NO_FACTS, *(Facts({LEMMA + one}) for one in named)], which)

    def _phrases(self, key: str, phrases: Phrases, start: Ints, end: Ints) -> Trait:
        values = [Facts(key + value for value in own) for own in phrases.values]
        return Trait(values, phrases.find(self.chunks.tokens, start, end))

    @cached_property
    def _is_inside(self) -> Bools:
        is_inside: Bools = self.arcs.chunk[self.arcs.steps.arc] != NO_CHUNK
        return is_inside


def _of_reading(reading: Reading) -> Facts:
    """An auxiliary is also a verb, as it is in a grammar."""
    categories = {reading.category, "V"} if reading.category == "AUX" else {reading.category}
    return reading.features.union(CATEGORY + name for name in categories)


def _of_inflection(features: str) -> Facts:
    return Facts(_INFLECTIONS[pair] for pair in features.split("|") if pair in _INFLECTIONS)

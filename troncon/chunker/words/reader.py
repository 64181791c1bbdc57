"""The candidates that a grammar's rules leave to the tokens of their chunks."""

from array import array
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, Numbering, bounds_of, ranges, rows_of, spread
from troncon.chunker.lattice import Lattice
from troncon.chunker.words.candidates import Candidates, Options
from troncon.chunker.words.choices import Choices
from troncon.chunker.words.lemma_table import LemmaTable
from troncon.chunker.words.pairs import Pairs
from troncon.chunker.words.rules import FREE, Rules, Spans
from troncon.files.bundle import NOTHING_SAVED, Arrays
from troncon.grammars.grammar import Grammar
from troncon.lexicon.types import Types
from troncon.lexicon.vocabulary import Tokens

#: Sets of nodes remembered before a reader is replaced.
MAX_SETS = 50_000


class Offers(NamedTuple):
    """What each of some words may be: a run of `listed`, which is never empty.

    Words with the same candidates have the same run.
    """

    first: Ints
    size: Ints
    #: Those of all the candidates of the run.
    attributes: Ints
    listed: "array[int]"

    def first_candidates(self) -> Ints:
        return rows_of(self.listed, 1, self.first)[:, 0]

    def take(self, words: Ints) -> "Offers":
        return Offers(self.first[words], self.size[words], self.attributes[words], self.listed)

    def options(self, words: Ints) -> Options:
        """Those of some of the words."""
        word, rows = spread(self.first[words], self.size[words])
        return Options(words[word], rows_of(self.listed, 1, rows)[:, 0])


class Reader:
    """It serves one vocabulary, and is dropped with it."""

    def __init__(self, grammar: Grammar, types: Types, saved: Arrays = NOTHING_SAVED) -> None:
        self._choices = Choices(grammar, saved)
        self.rules = Rules(grammar, self._choices.test_bytes)
        self.candidates = Candidates(types, self._choices, self.rules.symbols, saved)
        self.lemmas = LemmaTable(self.candidates, saved)
        self._offers = Pairs(self._add_offers)
        self._offer_rows = array("q")  # the first three fields of `Offers`, and padding
        self._listed = array("q")
        self._runs = Numbering(self._add_run)
        origins = [self.rules.origin(rule.label, rule.name)[0] for rule in grammar.rules]
        self._origins = np.array(origins)

    def saved(self) -> Arrays:
        """What another reader can start from: the candidates and the lemmas of every type."""
        return {**self.candidates.saved(), **self.lemmas.saved(), **self._choices.saved()}

    def serves(self, tokens: Tokens) -> bool:
        return self.candidates.types is tokens.types and len(self.rules) < MAX_SETS

    def spans(self, chunks: Lattice) -> Spans:
        return Spans(chunks.start, chunks.end, chunks.head_end - 1, self._origins[chunks.rule])

    def read(self, chunks: Spans, tokens: Tokens) -> Ints:
        """The set of nodes of each token of each chunk, end to end."""
        return self.rules.read(chunks, tokens, self.candidates)

    def along(self, path: Spans, tokens: Tokens) -> Ints:
        """The set of nodes of every token, given chunks that do not overlap."""
        sets = np.full(len(tokens), FREE)
        sets[ranges(path.start, path.end - path.start)] = self.read(path, tokens)
        return sets

    def offers(self, types: Ints, sets: Ints) -> Offers:
        """What some words may be, each given by its type and its set of nodes."""
        numbers = self._offers(self.candidates.profiles(types), sets)
        first, size, attributes, _ = rows_of(self._offer_rows, 4, numbers).T
        return Offers(first, size, attributes, self._listed)

    def _add_offers(self, profiles: Ints, sets: Ints) -> range:
        word, candidate = self._allowed(profiles, sets)
        size, known = np.bincount(word), len(self._offer_rows) // 4
        bounds, listed = bounds_of(size), candidate.tolist()
        first = self._runs.of([tuple(listed[a:b]) for a, b in pairwise(bounds.tolist())])
        attributes = self._choices.describe(self.candidates.choice(candidate))[:, 1]
        columns = first, size, np.bitwise_or.reduceat(attributes, bounds[:-1]), size
        self._offer_rows.frombytes(np.column_stack(columns).tobytes())
        return range(known, known + len(sets))

    def _add_run(self, candidates: tuple[int, ...]) -> int:
        self._listed.extend(candidates)
        return len(self._listed) - len(candidates)

    def _allowed(self, profiles: Ints, sets: Ints) -> Options:
        options = self.candidates.of_profiles(profiles)
        tests = self._choices.tests(self.candidates.choice(options.candidate))
        tests &= self.rules.tests(sets).take(options.word, axis=0)
        passes = np.zeros(len(tests), bool)
        for column in tests.T:
            passes |= column != 0
        is_bound = np.zeros(len(sets), bool)
        is_bound[options.word[passes]] = True
        is_bound &= sets != FREE
        return options.take(np.flatnonzero(passes | ~is_bound[options.word]))

"""The candidates that a grammar's rules leave to the tokens of their chunks."""

import numpy as np

from troncon.arrays import Ints, ranges
from troncon.chunker.lattice import Lattice
from troncon.chunker.words.candidates import Candidates, Options
from troncon.chunker.words.choices import Choices
from troncon.chunker.words.rules import FREE, Rules, Spans
from troncon.grammars.grammar import Grammar
from troncon.lexicon.types import Types
from troncon.lexicon.vocabulary import Tokens

#: Sets of nodes remembered before a reader is replaced.
MAX_SETS = 50_000


class Reader:
    """It serves one vocabulary, and is dropped with it."""

    def __init__(self, grammar: Grammar, types: Types) -> None:
        self._choices = Choices(grammar)
        self.rules = Rules(grammar, self._choices.test_bytes)
        self.candidates = Candidates(types, self._choices, self.rules.symbols)
        origins = [self.rules.origin(rule.label, rule.name)[0] for rule in grammar.rules]
        self._origins = np.array(origins)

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

    def options(self, types: Ints, sets: Ints) -> Options:
        """What some words may be, each given by its type and its set of nodes. Never nothing."""
        options = self.candidates.of(types)
        tests = self._choices.tests(self.candidates.choice(options.candidate))
        tests &= self.rules.tests(sets).take(options.word, axis=0)
        passes = np.zeros(len(tests), bool)
        for column in tests.T:
            passes |= column != 0
        is_bound = np.zeros(len(types), bool)
        is_bound[options.word[passes]] = True
        is_bound &= sets != FREE
        return options.take(np.flatnonzero(passes | ~is_bound[options.word]))

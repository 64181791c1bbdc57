"""The best path of the EASY grammar, which gives every word its context.

The model learned from such paths alone. So one is found whatever the chunks at hand come from:
another mode, scheme or grammar, a CRF or a file. Those chunks then say which readings are allowed.
"""

from dataclasses import dataclass

import numpy as np

from troncon.arrays import Ints, cached_property, changes
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.traits import Traits
from troncon.chunker.words.context import Context
from troncon.chunker.words.model import WordModel, extract
from troncon.chunker.words.reader import Offers, Reader
from troncon.chunker.words.rules import Spans
from troncon.grammars.grammar import Grammar
from troncon.lexicon.vocabulary import Tokens


@dataclass(frozen=True)
class Guide:
    path: Lattice
    grammar: Grammar
    reader: Reader
    traits: Traits
    model: WordModel

    @cached_property
    def spans(self) -> Spans:
        return self.reader.spans(self.path)

    @cached_property
    def sets(self) -> Ints:
        """The nodes that may have read each token."""
        return self.reader.along(self.spans, self.path.tokens)

    @cached_property
    def offers(self) -> Offers:
        return self.reader.offers(self.path.tokens.type, self.sets)

    @cached_property
    def context(self) -> Context:
        traits = self.traits.of(self.path.tokens)
        return Context(self.path, self.grammar, traits, self.offers.attributes)

    @cached_property
    def chosen(self) -> Ints:
        """The candidate of each token."""
        tokens = self.path.tokens
        return self.choose(self.reader, tokens, np.arange(len(tokens)), self.offers)

    def choose(self, reader: Reader, tokens: Tokens, position: Ints, offers: Offers) -> Ints:
        """The best option of each of some words. Only those that have several are scored."""
        chosen = offers.first_candidates()
        options = offers.options(np.flatnonzero(offers.size > 1))
        if len(options.word):
            given = self.context, reader.candidates, options, position, tokens.type[position]
            scores = self.model.scores(extract(self.model.templates, *given))
            winners = first_maxima(scores, options.word)
            chosen[options.word[winners]] = options.candidate[winners]
        return chosen

    def choose_once(self, reader: Reader, tokens: Tokens, position: Ints, offers: Offers) -> Ints:
        """The same for the words of a lattice, where many chunks make a token the same offer."""
        chosen, doubtful = offers.first_candidates(), np.flatnonzero(offers.size > 1)
        keys = position[doubtful] << 32 | offers.first[doubtful]
        _, examples, which = np.unique(keys, return_index=True, return_inverse=True)
        rows = doubtful[examples]
        chosen[doubtful] = self.choose(reader, tokens, position[rows], offers.take(rows))[which]
        return chosen


def first_maxima(scores: Ints, owners: Ints) -> Ints:
    """The place of the highest score of each run, the first one in a tie."""
    size = len(scores)
    keys = np.maximum.reduceat(scores * size - np.arange(size), np.flatnonzero(changes(owners)))
    places: Ints = -keys % size
    return places

"""Where the chunks of a batch, which count in code points, stand among its tokens."""

import re

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, lengths_of
from troncon.documents.passages import texts_of
from troncon.documents.wording import Outline
from troncon.lexicon.vocabulary import Tokens


class Layout:
    """A chunk from elsewhere may cut a token, and then has all of it."""

    def __init__(self, batch: Outline, tokens: Tokens) -> None:
        self.batch, self.tokens = batch, tokens
        self._texts = texts_of(batch.sentences)
        self.is_word = np.ones(len(tokens), bool)
        self.is_word[tokens.boundaries] = False
        # In the texts end to end, with two spaces between: a boundary stands between those.
        opening = bounds_of(lengths_of(self._texts) + 2)
        at = opening[tokens.sentence] - ~self.is_word
        self._starts, self._ends = at + tokens.start, at + tokens.end
        base = opening[batch.sentence]
        #: For each chunk, its first token and the one after its last.
        self.start = self._first_after(base + batch.start)
        self.end = np.maximum(self._first_from(base + batch.end), self.start)
        #: The last token of its head, or -1; and the first.
        self.head = np.where(batch.head_start < 0, -1, self._first_from(base + batch.head_end) - 1)
        self.head_start = self._first_after(base + batch.head_start)

    def holding(self, letter: str) -> Bools:
        """Which tokens have a letter, as they are written."""
        found = np.zeros(len(self.tokens), bool)
        places = [one.start() for one in re.finditer(letter, "  ".join(self._texts))]
        found[self._first_after(np.array(places, np.int64))] = True
        return found

    def _first_after(self, offsets: Ints) -> Ints:
        """The first token that ends after each."""
        return np.searchsorted(self._ends, offsets, "right")

    def _first_from(self, offsets: Ints) -> Ints:
        """The first token that starts at or after each."""
        return np.searchsorted(self._starts, offsets)

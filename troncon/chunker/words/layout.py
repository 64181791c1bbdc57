"""Where the chunks of a batch, which count in code points, stand among its tokens."""

import re

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, lengths_of
from troncon.documents.passages import texts_of
from troncon.documents.wording import Outline
from troncon.lexicon.vocabulary import Tokens

_BEFORE_ALL = -2  # the first boundary stands at -1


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
        ending, starting = _Counter(self._ends, len(base)), _Counter(self._starts, len(base))
        self.start = ending.up_to(base + batch.start)
        self.end = np.maximum(starting.up_to(base + batch.end - 1), self.start)
        #: The last token of its head, or -1; and the first.
        self.head = np.where(
            batch.head_start < 0, -1, starting.up_to(base + batch.head_end - 1) - 1
        )
        self.head_start = ending.up_to(base + batch.head_start)

    def holding(self, letter: str) -> Bools:
        """Which tokens have a letter, as they are written."""
        found = np.zeros(len(self.tokens), bool)
        places = [one.start() for one in re.finditer(letter, "  ".join(self._texts))]
        found[self._ends.searchsorted(places, "right")] = True
        return found


class _Counter:
    """Counts the sorted offsets that do not pass a limit. For many limits, a table is faster."""

    def __init__(self, offsets: Ints, limits: int) -> None:
        self._offsets, self._table = offsets, None
        if 4 * limits > len(offsets):
            gaps = np.diff(offsets, prepend=_BEFORE_ALL, append=offsets[-1] + 1)
            self._table = np.arange(len(gaps), dtype=np.int32).repeat(gaps)

    def up_to(self, limits: Ints) -> Ints:
        if self._table is None:
            return self._offsets.searchsorted(limits, "right")
        return self._table.take(limits - _BEFORE_ALL, mode="clip").astype(np.int64)

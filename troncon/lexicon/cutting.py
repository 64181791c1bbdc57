"""Sentences cut into typed tokens. Each distinct word is cut once."""

import re
from collections.abc import Sequence
from itertools import chain, filterfalse

import numpy as np

from troncon.arrays import Ints, bounds_of, lengths_of, owners, spread
from troncon.files.bundle import Arrays, as_part, part_of
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.spelling import all_plain
from troncon.lexicon.tokenizer import joined, split_word
from troncon.lexicon.typed.context import Row
from troncon.lexicon.types import BOUNDARY, Types
from troncon.lexicon.word_cache import WordCache

#: A longer word is no French: it stays one token, outside every chunk.
MAX_WORD = 2000
#: In characters. One sentence of at most this length is cut faster without arrays.
SHORT = 600

_WORD = re.compile(r"\S+")
# A word's number holds the row of its first token, and how many it has. Row 0 is the boundary.
_COUNT_BITS, _ROW_BYTES, _BOUNDARY_WORD = MAX_WORD.bit_length(), 16, 1


class Cutter:
    def __init__(self, lexicon: Lexicon, types: Types, saved: Arrays) -> None:
        self._keeps_hyphen, self._types = lexicon.keeps_hyphen, types
        self._words = WordCache(part_of(saved, "words"))
        # A token's start in its word, its end, its type, and padding: fours are gathered fastest.
        self._token_rows = bytearray(saved["token_rows"].data if saved else _ROW_BYTES)
        # The same, for the words of short texts.
        self._tokens_of: dict[str, list[tuple[int, int, int]]] = {}

    def __len__(self) -> int:
        """How many words have been added to those that were saved."""
        return len(self._words) + len(self._tokens_of)

    def saved(self) -> Arrays:
        return {
            **as_part("words", self._words.saved()),
            "token_rows": np.array(self._token_rows, np.uint8),
        }

    def cut(self, sentences: Sequence[str]) -> Row:
        """Their tokens end to end, with a boundary before and after each sentence."""
        text = joined("\x1f".join(sentences))  # a space that no broken word runs over
        if len(sentences) == 1 and len(text) <= SHORT:
            return self._cut_short(text)
        word_start, words = self._words.find(text, self._add_words)
        origins = bounds_of(lengths_of(sentences) + 1)
        first = word_start.searchsorted(origins)
        word_start -= origins[:-1].repeat(np.diff(first))
        word_start, words = np.insert(word_start, first, 0), np.insert(words, first, _BOUNDARY_WORD)
        word, rows = spread(words >> _COUNT_BITS, words & (1 << _COUNT_BITS) - 1)
        table = np.frombuffer(self._token_rows, np.int32).reshape(-1, 4)
        start, end, types, _ = table.take(rows, axis=0).T
        types, word_start = types.astype(np.int64), word_start.take(word)
        sentence = owners(np.diff((types == BOUNDARY).nonzero()[0], append=len(types)))
        return Row(types, sentence, word_start + start, word_start + end)

    def _cut_short(self, text: str) -> Row:
        words, known = text.split(), self._tokens_of
        if new := list(dict.fromkeys(filterfalse(known.__contains__, words))):
            pieces, types = self._split(new)
            numbers = iter(types.tolist())
            for word, tokens in zip(new, pieces, strict=True):
                rows, end = [], 0
                for token, number in zip(tokens, numbers, strict=False):
                    end += len(token)
                    rows += [(end - len(token), end, number)] * (number != BOUNDARY)
                known[word] = rows
        cells = [BOUNDARY, 0, 0, 0]
        for match in _WORD.finditer(text):
            origin = match.start()
            for start, end, number in known[match[0]]:
                cells += number, 0, origin + start, origin + end
        return Row(*np.array([*cells, BOUNDARY, 1, 0, 0], np.int64).reshape(-1, 4).T.copy())

    def _split(self, words: list[str]) -> tuple[list[list[str]], Ints]:
        """The tokens of each word, and the types of all. An invisible one has the boundary's."""
        pieces = [split_word(w, self._keeps_hyphen) if len(w) <= MAX_WORD else [w] for w in words]
        forms = [t if len(t) <= MAX_WORD else "\ufffd" for tokens in pieces for t in tokens]
        return pieces, self._types.of_forms(all_plain(forms))

    def _add_words(self, words: list[str]) -> Ints:
        pieces, types = self._split(words)
        word, lengths = owners(lengths_of(pieces)), lengths_of([*chain.from_iterable(pieces)])
        end = lengths.cumsum() - bounds_of(lengths_of(words))[word]
        visible = (types != BOUNDARY).nonzero()[0]
        counts = np.bincount(word[visible], minlength=len(words))
        first = len(self._token_rows) // _ROW_BYTES + bounds_of(counts)[:-1]
        rows = np.array([end - lengths, end, types, types], np.int32).T
        self._token_rows += rows[visible].tobytes()
        return first << _COUNT_BITS | counts

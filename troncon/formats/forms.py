"""The tokens of a batch as arrays, for the writers that give each token a row."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, lengths_of, owners
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.origin import spell
from troncon.documents.tokens import tokens_of
from troncon.formats.columns import picked
from troncon.lexicon.tokenizer import joined, split_word

_split_word = lru_cache(maxsize=1 << 16)(split_word)


class Forms(NamedTuple):
    """The forms of a batch's sentences. Places count in `text`, which is theirs end to end."""

    text: str
    #: Where each sentence starts in `text`, and which form is its first.
    text_bounds: Ints
    bounds: Ints
    forms: list[str]
    sentence: Ints
    start: Ints
    end: Ints

    @classmethod
    def of(cls, texts: Sequence[str], forms: Sequence[Sequence[str]]) -> "Forms":
        text, flat, counts = "\n".join([*texts, ""]), list(chain(*forms)), lengths_of(forms)
        text_bounds = bounds_of(lengths_of(texts) + 1)
        return cls(text, text_bounds, bounds_of(counts), flat, owners(counts), *spell(text, flat))

    def misfits(self, batch: Batch) -> list[int]:
        """The sentences in which chunks overlap, or one starts or ends elsewhere than a form."""
        base = self.text_bounds[batch.sentence]
        opens, closes = np.zeros((2, len(self.text) + 1), bool)
        opens[self.start] = closes[self.end] = True
        start, end = base + batch.start, base + batch.end
        is_misfit = ~(opens[start] & closes[end])
        is_misfit[1:] |= start[1:] < end[:-1]
        return sorted(set(batch.sentence[is_misfit].tolist()))


class Tagging(NamedTuple):
    """How some rows stand to the chunks of a batch."""

    #: The last chunk that does not start after the row, or -1.
    chunk: Ints
    is_inside: Bools
    opens: Bools

    @classmethod
    def of(cls, batch: Batch, forms: Forms, rows: Ints) -> "Tagging":
        """Two rows may be on one form, as *de* and *le* are on *du*."""
        start, base = forms.start[rows], forms.text_bounds[batch.sentence]
        chunk = np.searchsorted(base + batch.start, start, "right") - 1
        is_inside = (start < np.append(base + batch.end, 0)[chunk]) & (start < forms.end[rows])
        opens = is_inside & (np.diff(np.where(is_inside, chunk, -1), prepend=-1) != 0)
        return cls(chunk, is_inside, opens)

    def of_chunk(self, column: Ints) -> Ints:
        values: Ints = np.append(column, 0)[self.chunk]
        return values

    def tags(self, batch: Batch, template: str) -> list[str]:
        """The IOB2 tag of each row, in a template."""
        tags = ["O", *(f"{prefix}-{label}" for label in batch.labels for prefix in "IB")]
        numbers = (1 + 2 * self.of_chunk(batch.label) + self.opens) * self.is_inside
        return picked([template % tag for tag in tags], numbers)


def forms_of(sentence: Sentence) -> Sequence[str]:
    """As `tokens_of` has them, before any chunk cuts one. Most sentences have no space in any."""
    if (sentence.origin and sentence.origin.tokens) or joined(sentence.text) != sentence.text:
        return [token.form for token in tokens_of(replace(sentence, chunks=()), "")]
    return list(chain.from_iterable(map(_split_word, sentence.text.split())))


def cut_by_chunks(batch: Batch, numbers: list[int], format: str) -> dict[int, list[str]]:
    """The forms of some sentences, cut further where a chunk needs it."""
    chunked = list(batch)
    return {number: [one.form for one in tokens_of(chunked[number], format)] for number in numbers}

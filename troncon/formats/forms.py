"""The tokens of a batch as arrays, for the writers that give each token a row."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, chain, compress
from operator import ne
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, code_points, lengths_of, ranges
from troncon.documents.batch import Batch
from troncon.documents.origin import is_visible, spell
from troncon.documents.passages import given_tokens, texts_of
from troncon.documents.tokens import tokens_of
from troncon.formats.cells import Cells, strings
from troncon.formats.escaping import Page
from troncon.lexicon.tokenizer import joined, split_word

#: The Latin letters. The last entry stands for every higher code point.
_IS_LETTER = np.array([chr(point).isalpha() for point in range(0x180)] + [False])


class Forms(NamedTuple):
    """The forms of a batch's sentences. Places count in `text`, which is theirs end to end."""

    text: str
    #: Where each sentence starts in `text`, and which form is its first.
    text_bounds: Ints
    bounds: Ints
    sentence: Ints
    start: Ints
    end: Ints
    #: Some forms were given, and may differ from the text by their spaces: which, and as what.
    given_rows: Ints
    given: list[str]

    @classmethod
    def of(cls, texts: Sequence[str], given: Mapping[int, Sequence[str]]) -> "Forms":
        """The tokens of each text, unless its forms are given under its number."""
        text, text_bounds = "\n".join([*texts, ""]), bounds_of(lengths_of(texts) + 1)
        numbers = sorted(given)
        start, end = _token_spans(
            _only(texts, set(range(len(texts))) - {*numbers}) if given else text
        )
        counts = np.diff(start.searchsorted(text_bounds))
        counts[numbers] = lengths_of([given[number] for number in numbers])
        bounds, flat = bounds_of(counts), list(chain.from_iterable(map(given.__getitem__, numbers)))
        rows = ranges(bounds[numbers], counts[numbers])
        if flat:
            limits = (text_bounds[1:] - 1)[numbers].repeat(counts[numbers])  # for an empty form
            spans = np.minimum(spell(_only(texts, {*numbers}), flat), limits)
            places = rows - np.arange(len(rows))
            start, end = np.insert(start, places, spans[0]), np.insert(end, places, spans[1])
        return cls(
            text, text_bounds, bounds, np.arange(len(texts)).repeat(counts), start, end, rows, flat
        )

    @classmethod
    def fitting(cls, batch: Batch, format: str) -> "Forms":
        """The tokens of a batch, cut further where a chunk starts or ends inside one."""
        texts, given = texts_of(batch.sentences), unusual_forms(batch)
        forms = cls.of(texts, given)
        misfits = forms.misfits(batch)
        return cls.of(texts, given | cut_by_chunks(batch, misfits, format)) if misfits else forms

    @property
    def numbers(self) -> Ints:
        """Of each form in its sentence, from 1."""
        return np.arange(1, len(self.start) + 1) - self.bounds[self.sentence]

    def cells(self) -> Cells:
        cells = Page.unescaped(self.text, self.text_bounds).cut(self.start, self.end)
        return cells.patched(self.given_rows, strings(self.given)) if self.given else cells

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
        firsts = start.searchsorted(base + batch.start)
        chunk = np.bincount(firsts, minlength=len(start) + 1)[:-1].cumsum() - 1
        is_inside = (start < np.append(base + batch.end, 0)[chunk]) & (start < forms.end[rows])
        opens = is_inside & (np.diff(np.where(is_inside, chunk, -1), prepend=-1) != 0)
        return cls(chunk, is_inside, opens)

    def on_head(self, batch: Batch, forms: Forms, rows: Ints) -> Bools:
        """Which rows are part of the head of their chunk."""
        base, of_chunk = forms.text_bounds[batch.sentence], self.of_chunk
        starts = np.where(batch.head_start < 0, len(forms.text), base + batch.head_start)
        meets = (of_chunk(starts) < forms.end[rows]) & (
            forms.start[rows] < of_chunk(base + batch.head_end)
        )
        return self.is_inside & meets

    def of_chunk(self, column: Ints) -> Ints:
        values: Ints = np.append(column, 0)[self.chunk]
        return values

    def tags(self, batch: Batch, template: str) -> Cells:
        """The IOB2 tag of each row, in a template."""
        tags = ["O", *(f"{prefix}-{label}" for label in batch.labels for prefix in "IB")]
        numbers = (1 + 2 * self.of_chunk(batch.label) + self.opens) * self.is_inside
        return strings([template % tag for tag in tags])[numbers]


def unusual_forms(batch: Batch, known: Container[int] = ()) -> dict[int, Sequence[str]]:
    """Those of the sentences that have their own tokens, or a token with a space in it."""
    texts = texts_of(batch.sentences)
    spaced = compress(range(len(texts)), map(ne, texts, map(joined, texts)))
    numbers = [one for one in {*given_tokens(batch.sentences), *spaced} if one not in known]
    bare = (replace(batch.sentences[number], chunks=()) for number in numbers)
    return {
        n: [token.form for token in tokens_of(one, "")]
        for n, one in zip(numbers, bare, strict=True)
    }


def cut_by_chunks(batch: Batch, numbers: list[int], format: str) -> dict[int, Sequence[str]]:
    """The forms of some sentences, cut further where a chunk needs it."""
    return {n: [one.form for one in tokens_of(batch.alone(n), format)] for n in numbers}


def _only(texts: Sequence[str], numbers: Container[int]) -> str:
    """Some texts in their places, and spaces for the others."""
    return "\n".join(
        [*(one if n in numbers else " " * len(one) for n, one in enumerate(texts)), ""]
    )


def _token_spans(text: str) -> tuple[Ints, Ints]:
    """Most words are all letters, and so one token. Only the others go through the tokenizer."""
    points = code_points(f" {text}")
    is_shown = is_visible(points)
    opens, closes = is_shown[1:] > is_shown[:-1], is_shown[1:] < is_shown[:-1]
    start, end = np.flatnonzero(opens), np.flatnonzero(closes)
    is_mixed = np.zeros(len(start), bool)
    is_mixed[end.searchsorted(np.flatnonzero(is_shown > _IS_LETTER.take(points, mode="clip")))] = (
        True
    )
    start, end = start[is_mixed], end[is_mixed]
    cuts = [_inner_cuts(text[a:b]) for a, b in zip(start.tolist(), end.tolist(), strict=True)]
    places = start.repeat(lengths_of(cuts)) + np.fromiter(chain.from_iterable(cuts), np.int64)
    opens[places] = closes[places] = True
    return np.flatnonzero(opens), np.flatnonzero(closes)


@lru_cache(maxsize=1 << 16)
def _inner_cuts(word: str) -> tuple[int, ...]:
    return tuple(accumulate(map(len, split_word(word)[:-1])))

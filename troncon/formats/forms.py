"""The tokens of a batch as arrays, for the writers that give each token a row."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import accumulate, chain
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, code_points, lengths_of, owners, ranges, text_of
from troncon.documents.batch import Batch
from troncon.documents.origin import is_visible, spell
from troncon.documents.passages import given_tokens, texts_of
from troncon.documents.tokens import tokens_of
from troncon.formats.cells import Cells, strings
from troncon.formats.escaping import Page
from troncon.lexicon.cutting import MAX_WORD
from troncon.lexicon.tokenizer import joined, split_word

#: Between sentences, so that no token reaches from one into the next.
_PARTING = " \0 "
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
    def of(cls, batch: Batch, given: Mapping[int, Sequence[str]]) -> "Forms":
        """The tokens of each sentence, unless its forms are given under its number."""
        texts, numbers = texts_of(batch.sentences), sorted(given)
        text, text_bounds = "\n".join([*texts, ""]), bounds_of(lengths_of(texts) + 1)
        is_given = np.zeros(len(texts), bool)
        is_given[numbers] = True
        own = _only(text, text_bounds, ~is_given)
        start, end = _known_spans(batch, own, text_bounds, is_given) or _token_spans(own)
        counts = np.diff(start.searchsorted(text_bounds))
        counts[numbers] = lengths_of([given[number] for number in numbers])
        bounds, flat = bounds_of(counts), list(chain.from_iterable(map(given.__getitem__, numbers)))
        rows = ranges(bounds[numbers], counts[numbers])
        if flat:
            limits = (text_bounds[1:] - 1)[numbers].repeat(counts[numbers])  # for an empty form
            spans = np.minimum(spell(_only(text, text_bounds, is_given), flat), limits)
            places = rows - np.arange(len(rows))
            start, end = np.insert(start, places, spans[0]), np.insert(end, places, spans[1])
        return cls(text, text_bounds, bounds, owners(counts), start, end, rows, flat)

    @classmethod
    def fitting(cls, batch: Batch, format: str) -> "Forms":
        """The tokens of a batch, cut further where a chunk starts or ends inside one."""
        given = unusual_forms(batch)
        forms = cls.of(batch, given)
        misfits = forms.misfits(batch)
        return cls.of(batch, given | cut_by_chunks(batch, misfits, format)) if misfits else forms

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
    numbers = [one for one in {*given_tokens(batch.sentences), *_spaced(batch)} if one not in known]
    bare = (replace(batch.sentences[number], chunks=()) for number in numbers)
    return {
        n: [token.form for token in tokens_of(one, "")]
        for n, one in zip(numbers, bare, strict=True)
    }


def cut_by_chunks(batch: Batch, numbers: list[int], format: str) -> dict[int, Sequence[str]]:
    """The forms of some sentences, cut further where a chunk needs it."""
    return {n: [one.form for one in tokens_of(batch.alone(n), format)] for n in numbers}


def _spaced(batch: Batch) -> list[int]:
    texts = texts_of(batch.sentences)
    text = _PARTING.join(texts)
    if (changed := joined(text)) == text:
        return []
    places = np.flatnonzero(code_points(changed) != code_points(text))
    ends = np.cumsum(lengths_of(texts) + len(_PARTING))
    numbers: list[int] = ends.searchsorted(places, "right").tolist()
    return numbers


def _only(text: str, bounds: Ints, is_kept: Bools) -> str:
    """Some sentences of a text in their places, and spaces for the others."""
    if is_kept.all():
        return text
    points = code_points(text).copy()
    points[(~is_kept).repeat(np.diff(bounds))] = ord(" ")
    return text_of(points)


def _known_spans(
    batch: Batch, text: str, bounds: Ints, is_given: Bools
) -> tuple[Ints, Ints] | None:
    """The pipeline's tokens, unless it may have dropped one or cut a word in a way of its own."""
    if batch.tokens is None or "\u2060" in text:  # it stands for a break after a hyphen
        return None
    _, sentence, start, end = batch.tokens
    rows = np.flatnonzero((start < end) & ~np.append(is_given, True).take(sentence))
    base = bounds.take(sentence.take(rows))
    start, end = base + start.take(rows), base + end.take(rows)
    is_covered = (end - start).sum() == np.count_nonzero(is_visible(code_points(text)))
    return (start, end) if is_covered and (end - start).max(initial=0) <= MAX_WORD else None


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

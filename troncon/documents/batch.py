"""Chunked sentences as arrays, so that a writer need not build an object per chunk."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import count, islice, pairwise, repeat, starmap
from math import isnan
from operator import getitem
from typing import Any, TypeVar

import numpy as np

from troncon.arrays import Floats, Ints, cached_property, owners
from troncon.documents.chunk import Chunk
from troncon.documents.document import Choices, Sentence
from troncon.documents.origin import Origin, source_spans
from troncon.documents.passages import Facts, Passage, are_plain, columns_of, facts_of_all, texts_of
from troncon.documents.quick import chunks_of, linked_sentence
from troncon.documents.wording import Finder, Group, Outline, Wording, finder_of, sketch_of
from troncon.documents.words import BatchWords, gathered
from troncon.lexicon.typed.context import Row

#: Larger batches are faster, and take more memory.
BATCH_CHARACTERS = 3 << 17

_Text = TypeVar("_Text", bound=Sentence | Passage)


@dataclass(frozen=True)
class Batch:
    """Some sentences, and their chunks sorted by sentence, start, end and label.

    Each array has one element per chunk. Offsets are code points in the chunk's sentence.
    Iterating gives the sentences with their chunks.
    """

    #: The sentences, for all but their chunks, which the arrays replace.
    sentences: Sequence[Sentence]
    labels: Sequence[str]
    rules: Sequence[str | None]
    sentence: Ints
    start: Ints
    end: Ints
    label: Ints
    rule: Ints
    head_start: Ints  # -1 where unknown
    head_end: Ints
    #: Called only if something uses `confidence`.
    confidences: Callable[[], Floats] | None = None
    voters: Sequence[tuple[str, ...]] | None = None
    #: What each sentence's paths are made of, by its number.
    choices: Callable[[int, bool], Choices] | None = None
    #: The `source_spans` of chunks that came with theirs.
    stored_spans: Ints | None = None
    #: The pipeline that made the chunks, if one did.
    finder: Finder | None = None
    #: A shorter way to `words` than the finder's, which starts again from the text.
    find_words: Callable[[Outline], BatchWords] | None = None
    #: Whether the chunks are of a mode that may let them overlap.
    is_lattice: bool = False
    #: As the pipeline cut them, which spares a writer from cutting them again.
    tokens: Row | None = None

    @classmethod
    def of(cls, sentences: Iterable[Sentence]) -> "Batch":
        if isinstance(sentences, Batch):
            return sentences
        sentences = list(sentences)
        chunks = [
            chunk
            for sentence in sentences
            for chunk in sorted(sentence.chunks, key=lambda c: (c.start, c.end, c.label))
        ]
        labels = {label: i for i, label in enumerate(sorted({c.label for c in chunks}))}
        rules = {rule: i for i, rule in enumerate(dict.fromkeys(c.rule for c in chunks))}
        rows = [
            (c.start, c.end, labels[c.label], rules[c.rule], *(c.head_span or (-1, -1)))
            for c in chunks
        ]
        start, end, label, rule, head_start, head_end = np.array(rows, np.int64).reshape(-1, 6).T
        spans = [chunk.source_span for chunk in chunks]
        return cls(
            sentences,
            list(labels),
            list(rules),
            owners(np.array([len(sentence.chunks) for sentence in sentences], np.int64)),
            start,
            end,
            label,
            rule,
            head_start,
            head_end,
            lambda: np.array([chunk.confidence for chunk in chunks], float),
            [chunk.voters for chunk in chunks],
            stored_spans=np.array([span or (-1, -1) for span in spans]) if any(spans) else None,
            find_words=partial(_words_of, sentences),
        )

    @cached_property
    def confidence(self) -> Floats:
        """NaN where unknown."""
        return self.confidences() if self.confidences else np.full(len(self.start), np.nan)

    @cached_property
    def source_spans(self) -> Ints | None:
        """A row for each chunk: its `source_span`, or -1 twice. None if no chunk has one."""
        if are_plain(self.sentences):
            return self.stored_spans
        places = [one.origin.places if one.origin else None for one in self.sentences]
        if all(one is None for one in places):
            return self.stored_spans
        offsets = [one.offset for one in self.sentences]
        spans = source_spans(places, offsets, self.sentence, self.start, self.end)
        return spans if spans.max(initial=-1) >= 0 else None

    @cached_property
    def facts(self) -> Facts:
        return facts_of_all(self.sentences)

    @cached_property
    def bounds(self) -> Ints:
        """The first chunk of each sentence, and the number of chunks."""
        return self.sentence.searchsorted(np.arange(len(self) + 1))

    @cached_property
    def words(self) -> BatchWords:
        return (self.find_words or finder_of(self.finder or "easy").words_of)(self._outline)

    @property
    def _outline(self) -> Outline:
        return Outline.of(self)

    def found_by(self, finder: Finder) -> "Batch":
        """The same, with the words that a pipeline finds."""
        return replace(self, finder=finder, find_words=None)

    def overlaps(self) -> Ints:
        """The chunks that start before the end of the previous one of their sentence."""
        is_next = self.sentence[1:] == self.sentence[:-1]
        return np.flatnonzero(is_next & (self.start[1:] < self.end[:-1])) + 1

    def alone(self, number: int) -> Sentence:
        """One sentence, with no more of its chunks than their spans and labels."""
        bare, rows = self.sentences[number], slice(*self.bounds[number : number + 2])
        spans = zip(
            *(one[rows].tolist() for one in (self.start, self.end, self.label)), strict=True
        )
        chunks = (Chunk(a, b, self.labels[label], bare.text[a:b]) for a, b, label in spans)
        return replace(bare, chunks=tuple(chunks))

    def __len__(self) -> int:
        return len(self.sentences)

    def __iter__(self) -> Iterator[Sentence]:
        finder = self.finder or "easy"
        group = Group(finder, self._outline)
        texts, offsets, sources, notes, origins = columns_of(self.sentences)
        wordings = [
            Wording(text, finder, None, origin and _kept(origin), group, number)
            for number, (text, origin) in enumerate(zip(texts, origins, strict=False))
        ]
        chunks = chunks_of(self._fields(), map(wordings.__getitem__, self.sentence.tolist()))
        own = (
            tuple(islice(chunks, after - first)) for first, after in pairwise(self.bounds.tolist())
        )
        choices = map(partial, repeat(self.choices), count()) if self.choices else repeat(None)
        return map(linked_sentence, wordings, own, offsets, sources, notes, choices)

    def chunks(self) -> Iterator[Chunk]:
        return starmap(Chunk, self.chunk_fields())

    def chunk_fields(self) -> Iterator[tuple[Any, ...]]:
        start, end, label, *others = self._fields()
        texts = map(texts_of(self.sentences).__getitem__, self.sentence.tolist())
        own = map(getitem, texts, map(slice, start, end))
        return zip(start, end, label, own, *others, strict=False)

    def _fields(self) -> list[Iterable[Any]]:
        """A column for each field of `Chunk` but its text. Those that never vary have no end."""
        spans, odds = self.source_spans, self.confidence.tolist()
        return [
            self.start.tolist(),
            self.end.tolist(),
            [self.labels[label] for label in self.label.tolist()],
            _spans(self.head_start, self.head_end),
            [self.rules[rule] for rule in self.rule.tolist()],
            [None if isnan(one) else one for one in odds] if isnan(sum(odds)) else odds,
            self.voters or repeat(()),
            repeat(None) if spans is None else _spans(*spans.T),
        ]


def _spans(start: Ints, end: Ints) -> Iterator[tuple[int, int] | None]:
    spans = zip(start.tolist(), end.tolist(), strict=True)
    return spans if start.min(initial=0) >= 0 else (None if one[0] < 0 else one for one in spans)


def _kept(origin: Origin) -> Origin | None:
    return origin if origin.places is None else None


def _words_of(sentences: Sequence[Sentence], outline: Outline) -> BatchWords:
    """Those of a caller's sentences: all at once, unless some have theirs already."""
    wordings = [sentence._own_wording() for sentence in sentences]
    finders = {wording.finder for wording in wordings}
    if len(finders) == 1 and not any(wording.is_given for wording in wordings):
        return finder_of(*finders).words_of(outline)
    chunks = (sorted(map(sketch_of, one.chunks), key=lambda c: c[:3]) for one in sentences)
    own = [w.of_chunk(sketch) for w, some in zip(wordings, chunks, strict=True) for sketch in some]
    return gathered([wording.found.words for wording in wordings], own, outline.sentence)


def batched(texts: Iterable[_Text], scale: float = 1) -> Iterator[list[_Text]]:
    """Sentences or passages, in groups that are worth arrays and still fit the cache."""
    group: list[_Text] = []
    size = 0
    for one in texts:
        group.append(one)
        size += len(one.text) + 1
        if size >= scale * BATCH_CHARACTERS or (isinstance(one, Passage) and one.is_awaited):
            yield group
            group, size = [], 0
    if group:
        yield group

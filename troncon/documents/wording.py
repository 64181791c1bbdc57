"""The link from a sentence and its chunks to their words, which are found when first asked for.

It holds texts and offsets, never a lattice nor a chunk: keeping a chunk keeps little else alive.
"""

from collections.abc import Iterable, Sequence
from operator import attrgetter
from typing import Any, NamedTuple, Protocol, cast

import numpy as np

from troncon.arrays import Bools, Ints, cached_property, spread
from troncon.documents import finders
from troncon.documents.origin import Origin
from troncon.documents.tree_words import stored_words
from troncon.documents.word import ChunkWords, SentenceWords
from troncon.documents.words import BatchWords

#: A chunk's start, end, label, rule and head.
Sketch = tuple[int, int, str, str | None, tuple[int, int] | None]

sketch_of = attrgetter("start", "end", "label", "rule", "head_span")


class Outline(NamedTuple):
    """What words depend on, of a `Batch`. A sentence here needs only a text and an origin."""

    sentences: Sequence[Any]
    labels: Sequence[str]
    rules: Sequence[str | None]
    sentence: Ints
    start: Ints
    end: Ints
    label: Ints
    rule: Ints
    head_start: Ints
    head_end: Ints
    #: If not, `BatchWords.tokens` is left empty, and the words of a few chunks cost little.
    wants_tokens: bool = True

    @classmethod
    def of(cls, batch: Any) -> "Outline":
        return cls(*(getattr(batch, n) for n in cls._fields if n not in cls._field_defaults))


class Finder(Protocol):
    """A pipeline."""

    @property
    def shipped_scheme(self) -> str | None:
        """Its scheme, unless it has a grammar or a lexicon of the user's."""

    def words_of(self, outline: Outline) -> BatchWords: ...


def finder_of(finder: Finder | str) -> Finder:
    """A scheme stands for our own pipeline."""
    return cast(Finder, finders.of_scheme(finder)) if isinstance(finder, str) else finder


class Group:
    """Sentences whose words are found together."""

    def __init__(self, finder: Finder | str, outline: Outline) -> None:
        self._finder, self._outline = finder, outline

    @cached_property
    def _words(self) -> BatchWords:
        return finder_of(self._finder).words_of(self._outline)

    @cached_property
    def lemmas(self) -> dict[tuple[int, int, int, str], str]:
        """By sentence, start, end and label. Many callers want no more, and so no `Word`."""
        outline, found = self._outline, self._words
        labels = map(outline.labels.__getitem__, outline.label.tolist())
        spans = outline.sentence.tolist(), outline.start.tolist(), outline.end.tolist()
        lemmas = map(found.tokens.lemmas.__getitem__, found.lemma.tolist())
        return dict(zip(zip(*spans, labels, strict=True), lemmas, strict=True))

    @cached_property
    def _are_shared(self) -> Bools:
        """For each chunk, whether its words are those of its sentence."""
        found = self._words
        chunk, rows = spread(found.first, found.after - found.first)
        apart = chunk[found.of_chunks.form != found.tokens.form[rows]]
        are_shared: Bools = np.bincount(apart, minlength=len(found.first)) == 0
        return are_shared

    def sentence(self, number: int, text: str) -> SentenceWords:
        found, outline = self._words, self._outline
        first, after = np.searchsorted(found.tokens.sentence, [number, number + 1]).tolist()
        words, chunks = tuple(found.tokens[first:after].objects(text)), {}
        rows = slice(*np.searchsorted(outline.sentence, [number, number + 1]).tolist())
        spans = outline.start, outline.end, outline.label, found.lemma, found.first, found.after
        columns = (column[rows].tolist() for column in (*spans, found.bounds, self._are_shared))
        for start, end, label, lemma, low, high, row, is_shared in zip(*columns, strict=True):
            own = words[low - first : high - first]
            if not is_shared:
                own = tuple(found.of_chunks[row : row + high - low].objects(text))
            chunks[start, end, outline.labels[label]] = ChunkWords(own, found.tokens.lemmas[lemma])
        return SentenceWords(words, chunks)


class Wording:
    """One sentence's, which its chunks share. Pickles name this class and its first arguments."""

    __slots__ = ("_found", "_group", "_is_given", "_number", "finder", "origin", "sketches", "text")

    def __init__(
        self,
        text: str,
        finder: Finder | str = "easy",
        found: SentenceWords | None = None,
        origin: Origin | None = None,
        group: Group | None = None,
        number: int = 0,
    ) -> None:
        """A finder may be given by its scheme. Without a group, the caller sets `sketches`."""
        self.text, self.finder, self.origin = text, finder, origin
        self._found = found
        self._is_given = None if origin and not found else bool(found)
        self._group, self._number = group, number
        self.sketches: Sequence[Sketch] = ()

    @property
    def is_given(self) -> bool:
        """Whether its words came with it, from a file of chunks or a pickle."""
        if self._is_given is None:
            self._found = _given(self.origin, self.text) or self._found
            self._is_given = self._found is not None
        return self._is_given

    @property
    def found(self) -> SentenceWords:
        if not (self.is_given or self._found):
            group = self._group or self._alone(self.sketches)
            self._found = group.sentence(self._number, self.text)
        return cast(SentenceWords, self._found)

    def of_chunk(self, sketch: Sketch) -> ChunkWords:
        """A chunk's words do not depend on the other chunks, so any chunk of the text may ask."""
        if own := self.found.chunks.get(sketch[:3]):
            return own
        if self.is_given:
            return self.found.within(sketch[0], sketch[1], sketch[4])
        return self._alone([sketch]).sentence(0, self.text).chunks[sketch[:3]]

    def lemma(self, sketch: Sketch) -> str:
        if self._group and not self.is_given:
            return self._group.lemmas[self._number, *sketch[:3]]
        return self.of_chunk(sketch).lemma

    def _alone(self, sketches: Iterable[Sketch]) -> Group:
        ordered = sorted(sketches, key=lambda sketch: sketch[:3])
        labels, rules = list({one[2] for one in ordered}), list({one[3] for one in ordered})
        rows = [
            (0, start, end, labels.index(label), rules.index(rule), *(head or (-1, -1)))
            for start, end, label, rule, head in ordered
        ]
        columns = np.array(rows, np.int64).reshape(-1, 7).T
        bare = Wording(self.text, origin=self.origin)
        return Group(self.finder, Outline([bare], labels, rules, *columns))

    def __reduce__(self) -> tuple[Any, ...]:
        """No chunker goes into a pickle. What only the user's own could find is found now."""
        scheme = self.finder if isinstance(self.finder, str) else self.finder.shipped_scheme
        found = self._found if scheme else self.found
        return Wording, (self.text, scheme or "easy", found, self.origin)

    def __deepcopy__(self, memo: object) -> "Wording":
        return self


def _given(origin: Origin | None, text: str) -> SentenceWords | None:
    """A tree that comes with tokens was read as a document to chunk, and we find its words."""
    if origin and origin.tree and origin.tokens is None:
        return stored_words(origin.tree, text)
    words = origin.words if origin else None
    is_current = words and all(text[one.start : one.end] == one.text for one in words.words)
    return words if is_current else None

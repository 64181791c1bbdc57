"""The link from a sentence and its chunks to their words, which are found when first asked for.

It holds texts and offsets, never a lattice nor a chunk: keeping a chunk keeps little else alive.
"""

from collections.abc import Iterable, Sequence
from importlib import import_module
from operator import attrgetter
from typing import Any, NamedTuple, Protocol, cast

import numpy as np

from troncon.arrays import Ints, cached_property
from troncon.documents.origin import Origin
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


class Finder(Protocol):
    """A pipeline."""

    @property
    def shipped_scheme(self) -> str | None:
        """Its scheme, unless it has a grammar or a lexicon of the user's."""

    def words_of(self, outline: Outline) -> BatchWords: ...


def finder_of(finder: Finder | str) -> Finder:
    """A scheme stands for our own pipeline, which lies a layer above and so is imported late."""
    if isinstance(finder, str):
        return cast(Finder, import_module("troncon.chunker.pipeline").shipped_pipeline(finder))
    return finder


class Group:
    """Sentences whose words are found together."""

    def __init__(self, finder: Finder | str, outline: Outline) -> None:
        self._finder, self._outline = finder, outline

    @cached_property
    def _words(self) -> BatchWords:
        return finder_of(self._finder).words_of(self._outline)

    def sentence(self, number: int, text: str) -> SentenceWords:
        found, outline = self._words, self._outline
        first, after = np.searchsorted(found.tokens.sentence, [number, number + 1]).tolist()
        rows = slice(*np.searchsorted(outline.sentence, [number, number + 1]).tolist())
        bounds = found.bounds[rows.start : rows.stop + 1]
        own = tuple(found.of_chunks[bounds[0] : bounds[-1]].objects(text))
        ends = (bounds - bounds[0]).tolist()
        columns = (
            c[rows].tolist() for c in (outline.start, outline.end, outline.label, found.lemma)
        )
        chunks = {
            (start, end, outline.labels[label]): ChunkWords(own[a:b], found.tokens.lemmas[lemma])
            for start, end, label, lemma, a, b in zip(*columns, ends, ends[1:], strict=False)
        }
        return SentenceWords(tuple(found.tokens[first:after].objects(text)), chunks)


class Wording:
    """One sentence's, which its chunks share. Pickles name this class and its first arguments."""

    __slots__ = ("_found", "_group", "_number", "finder", "is_given", "origin", "sketches", "text")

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
        self._found = found or (origin.words if origin else None)
        #: Whether its words came with it, from a file or a pickle.
        self.is_given = self._found is not None
        self._group, self._number = group, number
        self.sketches: Sequence[Sketch] = ()

    @property
    def found(self) -> SentenceWords:
        if self._found is None:
            group = self._group or self._alone(self.sketches)
            self._found = group.sentence(self._number, self.text)
        return self._found

    def of_chunk(self, sketch: Sketch) -> ChunkWords:
        """A chunk's words do not depend on the other chunks, so any chunk of the text may ask."""
        if own := self.found.chunks.get(sketch[:3]):
            return own
        if self.origin and self.origin.words:
            return self.origin.words.within(sketch[0], sketch[1], sketch[4])
        return self._alone([sketch]).sentence(0, self.text).chunks[sketch[:3]]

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

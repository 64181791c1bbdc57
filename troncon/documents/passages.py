"""Raw text that is cut into sentences only when needed, and so by the worker that chunks it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from operator import attrgetter
from typing import Any, ClassVar, NamedTuple, overload

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, cached_property, lengths_of, owners
from troncon.documents.document import Sentence
from troncon.lexicon.tokenizer import Span

_columns = attrgetter("text", "offset", "source", "notes", "origin")


@dataclass(frozen=True)
class Passage:
    """A stretch of one input that holds whole sentences."""

    text: str
    #: Where the text starts in its input, in code points.
    offset: int
    source: str | None
    #: Where its sentences are, or how to find that.
    cuts: Sequence[Span] | Callable[[str], Iterable[Span]]
    #: Whether its input paused after it: the writer may be waiting for the result.
    is_awaited: bool = field(default=False, kw_only=True)
    #: Whether its sentences come with the user's own tokens.
    has_tokens: ClassVar[bool] = False
    #: Whether its sentences have neither notes nor an origin.
    is_plain: ClassVar[bool] = True

    @cached_property
    def spans(self) -> Sequence[Span]:
        return list(self.cuts(self.text)) if callable(self.cuts) else self.cuts

    def __iter__(self) -> Iterator[Sentence]:
        for start, end in self.spans:
            yield Sentence(self.text[start:end], (), self.offset + start, self.source)


class Facts(NamedTuple):
    """What some sentences have besides their texts and their chunks."""

    offsets: NDArray[Any]
    #: For each sentence, which of the samples has the same source, notes and origin.
    sample: Ints
    samples: Sequence[Sentence]


class Passages(Sequence[Sentence]):
    """The sentences of some passages. Most work needs only their texts, which cost far less."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self.passages = passages

    def __reduce__(self) -> tuple[type["Passages"], tuple[Sequence[Passage]]]:
        """Its sentences cost less to cut again than to pickle."""
        return Passages, (self.passages,)

    @cached_property
    def texts(self) -> list[str]:
        return [one.text[start:end] for one in self.passages for start, end in one.spans]

    @property
    def has_tokens(self) -> bool:
        return any(one.has_tokens for one in self.passages)

    @property
    def is_awaited(self) -> bool:
        return any(one.is_awaited for one in self.passages)

    @property
    def is_plain(self) -> bool:
        return all(one.is_plain for one in self.passages)

    def plain_facts(self) -> Facts:
        offsets = [one.offset + start for one in self.passages for start, _ in one.spans]
        counts = lengths_of([one.spans for one in self.passages])
        samples = [Sentence("", source=one.source) for one in self.passages]
        return Facts(np.array(offsets, np.int64), owners(counts), samples)

    @cached_property
    def _sentences(self) -> list[Sentence]:
        return [sentence for passage in self.passages for sentence in passage]

    def __len__(self) -> int:
        return sum(len(passage.spans) for passage in self.passages)

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self._sentences)

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | Sequence[Sentence]:
        return self._sentences[index]


def texts_of(sentences: Sequence[Sentence]) -> list[str]:
    if isinstance(sentences, Passages):
        return sentences.texts
    return [sentence.text for sentence in sentences]


def size_of(sentences: Sequence[Sentence]) -> int:
    """In characters, about. Passages are not cut for it."""
    parts = sentences.passages if isinstance(sentences, Passages) else sentences
    return sum(len(one.text) for one in parts)


def are_plain(sentences: Sequence[Sentence]) -> bool:
    """Whether they are known to have neither notes nor an origin, without a look at each."""
    return isinstance(sentences, Passages) and sentences.is_plain


def facts_of_all(sentences: Sequence[Sentence]) -> Facts:
    if isinstance(sentences, Passages) and sentences.is_plain:
        return sentences.plain_facts()
    offsets = [one.offset for one in sentences]
    is_huge = max(map(abs, offsets), default=0) >= 1 << 62
    column = np.array(offsets, object if is_huge else np.int64)
    return Facts(column, np.arange(len(sentences)), sentences)


def columns_of(sentences: Sequence[Sentence]) -> tuple[Iterable[Any], ...]:
    """Their texts, offsets, sources, notes and origins. Some columns may have no end."""
    if isinstance(sentences, Passages) and sentences.is_plain:
        offsets, sample, samples = sentences.plain_facts()
        sources = [samples[number].source for number in sample.tolist()]
        return sentences.texts, offsets.tolist(), sources, iter(dict, None), repeat(None)
    return tuple(zip(*map(_columns, sentences), strict=True)) or ((),) * 5


def given_tokens(sentences: Sequence[Sentence]) -> dict[int, Sequence[str]]:
    """The user's own tokens, by the number of each sentence that has some."""
    if isinstance(sentences, Passages) and not sentences.has_tokens:
        return {}
    origins = enumerate(sentence.origin for sentence in sentences)
    return {number: one.tokens for number, one in origins if one and one.tokens is not None}

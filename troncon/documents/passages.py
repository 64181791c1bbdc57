"""Raw text that is cut into sentences only when needed, and so by the worker that chunks it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, overload

from troncon.arrays import cached_property
from troncon.documents.document import Sentence
from troncon.lexicon.tokenizer import Span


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

    @cached_property
    def spans(self) -> Sequence[Span]:
        return list(self.cuts(self.text)) if callable(self.cuts) else self.cuts

    def __iter__(self) -> Iterator[Sentence]:
        for start, end in self.spans:
            yield Sentence(self.text[start:end], (), self.offset + start, self.source)


class Passages(Sequence[Sentence]):
    """The sentences of some passages. Most work needs only their texts, which cost far less."""

    def __init__(self, passages: Sequence[Passage]) -> None:
        self._passages = passages

    def __reduce__(self) -> tuple[type["Passages"], tuple[Sequence[Passage]]]:
        """Its sentences cost less to cut again than to pickle."""
        return Passages, (self._passages,)

    @cached_property
    def texts(self) -> list[str]:
        return [one.text[start:end] for one in self._passages for start, end in one.spans]

    @property
    def has_tokens(self) -> bool:
        return any(one.has_tokens for one in self._passages)

    @property
    def is_awaited(self) -> bool:
        return any(one.is_awaited for one in self._passages)

    @cached_property
    def _sentences(self) -> list[Sentence]:
        return [sentence for passage in self._passages for sentence in passage]

    def __len__(self) -> int:
        return sum(len(passage.spans) for passage in self._passages)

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


def given_tokens(sentences: Sequence[Sentence]) -> dict[int, Sequence[str]]:
    """The user's own tokens, by the number of each sentence that has some."""
    if isinstance(sentences, Passages) and not sentences.has_tokens:
        return {}
    origins = enumerate(sentence.origin for sentence in sentences)
    return {number: one.tokens for number, one in origins if one and one.tokens is not None}

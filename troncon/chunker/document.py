"""Chunks, sentences and documents: what callers see, and what files hold."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, overload


@dataclass(frozen=True, slots=True)
class Chunk:
    """A labelled span. `start` and `end` are code points in the text of its sentence."""

    start: int
    end: int
    label: str
    text: str
    #: Where the head stands in the sentence, if that is known.
    head_span: tuple[int, int] | None = None
    #: The grammar rule that matched.
    rule: str | None = None
    confidence: float | None = None
    #: In a combination, who voted for it.
    voters: tuple[str, ...] = ()

    @property
    def head(self) -> str | None:
        """The text of the head, if that is known."""
        if self.head_span is None:
            return None
        start, end = self.head_span
        return self.text[start - self.start : end - self.start]


@dataclass(frozen=True, slots=True)
class Sentence:
    """A sentence and its chunks, sorted by start, end and label. Those of a lattice overlap."""

    text: str
    chunks: tuple[Chunk, ...] = ()
    #: Where the text starts in its input, in code points.
    offset: int = 0
    #: The file that the text came from, if any.
    source: str | None = None
    #: Further facts as JSON values, such as the rank of a path. `jsonl` keeps them as keys.
    notes: Mapping[str, Any] = field(default_factory=dict, hash=False)

    @property
    def is_ambiguous(self) -> bool:
        """Whether any two chunks overlap."""
        return any(after.start < before.end for before, after in pairwise(self.chunks))


@dataclass(frozen=True, slots=True)
class Document(Sequence[Sentence]):
    """A text and its sentences, over which it iterates."""

    text: str
    sentences: tuple[Sentence, ...]

    @property
    def chunks(self) -> tuple[Chunk, ...]:
        """The chunks of every sentence. Their offsets stay those of their sentence."""
        return tuple(chunk for sentence in self.sentences for chunk in sentence.chunks)

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    def __len__(self) -> int:
        return len(self.sentences)

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | Sequence[Sentence]:
        return self.sentences[index]

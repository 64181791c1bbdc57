"""A chunk, and what the code beneath `Sentence` needs to know of the text that holds some."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from troncon.documents.origin import Origin
from troncon.documents.pickling import with_added_fields


@with_added_fields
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
    #: Where it stands in a file with markup, unless the sentence's `offset` plus `start` says so.
    source_span: tuple[int, int] | None = None

    @property
    def head(self) -> str | None:
        """The text of the head, if that is known."""
        if self.head_span is None:
            return None
        start, end = self.head_span
        return self.text[start - self.start : end - self.start]


class ChunkedText(Protocol):
    """A `Sentence`, for the modules that it calls on and that so cannot import it."""

    @property
    def text(self) -> str: ...
    @property
    def chunks(self) -> Sequence[Chunk]: ...
    @property
    def source(self) -> str | None: ...
    @property
    def notes(self) -> Mapping[str, Any]: ...
    @property
    def origin(self) -> Origin | None: ...
    @property
    def is_ambiguous(self) -> bool: ...
    def paths(self, limit: int | None = None) -> Iterator["ChunkedText"]: ...

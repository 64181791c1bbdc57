"""A chunk, and what the code beneath `Sentence` needs to know of the text that holds some."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol

from troncon.documents.origin import Origin
from troncon.documents.pickling import with_added_fields
from troncon.documents.word import Word
from troncon.documents.wording import Wording, sketch_of


class Worded:
    """A link to words that is no field, so that comparing and printing leave it out."""

    __slots__ = ("_wording",)
    _wording: Wording


#: Sets that link, even on a frozen object.
link = vars(Worded)["_wording"].__set__


@with_added_fields
@dataclass(frozen=True, slots=True)
class Chunk(Worded):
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

    @property
    def words(self) -> tuple[Word, ...]:
        """Its words, found when first asked for. In a lattice, each chunk has its own."""
        return self._linked().of_chunk(sketch_of(self)).words

    @property
    def lemma(self) -> str:
        """The lemma of its head. If the head is not known, that of the likeliest word."""
        return self._linked().lemma(sketch_of(self))

    def _linked(self) -> Wording:
        if hasattr(self, "_wording"):
            return self._wording
        # It is in no sentence, and so has only its own text to go by.
        return wording_of(" " * self.start + self.text, [self], None)


def wording_of(
    text: str, chunks: Iterable[Chunk], origin: Origin | None, like: Worded | None = None
) -> Wording:
    """A link for some chunks of a text, through the chunker of something else if it has one."""
    other = getattr(like, "_wording", None)
    wording = Wording(text, other.finder if other else "easy", origin=origin)
    wording.sketches = list(map(sketch_of, chunks))
    return wording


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

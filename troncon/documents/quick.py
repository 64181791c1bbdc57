"""Making chunks by the million, where text is chunked, files are read and votes are counted."""

from collections.abc import Iterable, Iterator
from dataclasses import MISSING, field, fields, make_dataclass
from typing import Any, cast

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.wording import Wording


def _thawed(cls: Any) -> Any:
    """A frozen class sets each field through a call. This one has its slots, and does not."""
    own = [
        (one.name, one.type, field(default=None if one.default is MISSING else one.default))
        for one in fields(cls)
    ]
    return make_dataclass(cls.__name__, own, bases=cls.__bases__, slots=True)


_ThawedChunk, _ThawedSentence = _thawed(Chunk), _thawed(Sentence)


def new_chunk(*values: object) -> Chunk:
    """`Chunk(*values)`, in a third of the time."""
    chunk: Chunk = _ThawedChunk(*values)
    chunk.__class__ = Chunk
    return chunk


def chunks_of(columns: Iterable[Iterable[Any]], wordings: Iterable[Wording]) -> Iterator[Chunk]:
    """Chunks from a column for each field but the text, and the link of each to its words."""
    new = object.__new__
    for wording, start, end, label, head, rule, odds, voters, place in zip(
        wordings, *columns, strict=False
    ):
        chunk = new(_ThawedChunk)
        chunk.start = start
        chunk.end = end
        chunk.label = label
        chunk.text = wording.text[start:end]
        chunk.head_span = head
        chunk.rule = rule
        chunk.confidence = odds
        chunk.voters = voters
        chunk.source_span = place
        chunk._wording = wording
        chunk.__class__ = Chunk
        yield chunk


def linked_sentence(
    wording: Wording,
    chunks: tuple[Chunk, ...],
    offset: int,
    source: str | None,
    notes: object,
    choices: object,
) -> Sentence:
    """A sentence with chunks that have their link already."""
    sentence = _ThawedSentence(wording.text, chunks, offset, source, notes, wording.origin)
    sentence._wording = wording
    if choices:
        sentence._choices = choices
    sentence.__class__ = Sentence
    return cast(Sentence, sentence)


def vote_of(
    text: str, chunks: tuple[Chunk, ...], offset: int, source: str | None, notes: object
) -> Sentence:
    """A voter's sentence. Its chunks are not linked to its words, which no vote asks for."""
    sentence: Sentence = _ThawedSentence(text, chunks, offset, source, notes)
    sentence.__class__ = Sentence
    return sentence

"""Sentences on their way between two workers, through a process that needs only their text."""

import pickle
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, fields
from itertools import starmap
from operator import attrgetter
from typing import Any

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.quick import new_chunk

_values_of = attrgetter(*(one.name for one in fields(Chunk)))


@dataclass(slots=True)
class Sealed:
    text: str
    offset: int
    source: str | None
    #: All else, as plain values, which are pickled many times faster than chunks are.
    contents: bytes

    def __reduce__(self) -> tuple[Any, ...]:
        return Sealed, (self.text, self.offset, self.source, self.contents)


def sealed(one: Sentence | Sealed) -> Sealed | Sentence:
    """A special kind of sentence stays as it is."""
    if isinstance(one, Sealed) or type(one) is not Sentence:
        return one
    contents = list(map(_values_of, one.chunks)), dict(one.notes), one.origin
    return Sealed(one.text, one.offset, one.source, pickle.dumps(contents))


def unsealed(sentences: Iterable[Sentence | Sealed]) -> Iterator[Sentence]:
    for one in sentences:
        if isinstance(one, Sealed):
            values, notes, origin = pickle.loads(one.contents)
            chunks = tuple(starmap(new_chunk, values))
            yield Sentence(one.text, chunks, one.offset, one.source, notes, origin=origin)
        else:
            yield one

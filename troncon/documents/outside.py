"""Chunks that were found outside the lattice, by a CRF or a vote, put on their sentence."""

from collections.abc import Iterable
from dataclasses import replace

from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.origin import inner_places


def with_chunks(sentence: Sentence, chunks: Iterable[Chunk]) -> Sentence:
    """As the lattice's would be: none cuts a given token, and each has its place in the file."""
    origin = sentence.origin
    if origin and origin.tokens is not None:
        inner = inner_places(sentence.text, origin.tokens)
        chunks = (chunk for chunk in chunks if inner.isdisjoint((chunk.start, chunk.end)))
    chunked = replace(sentence, chunks=tuple(chunks))
    return next(iter(Batch.of([chunked]))) if origin and origin.places is not None else chunked

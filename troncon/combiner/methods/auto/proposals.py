"""The chunks of each voter as arrays, and the distinct ones among all of them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, count
from typing import NamedTuple

import numpy as np

from troncon.arrays import Floats, Ints, bounds_of, lengths_of, owners
from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk

_NO_HEAD = (-1, -1)


class Proposals(NamedTuple):
    """Each array has a row for each chunk."""

    labels: Sequence[str]
    sentence: Ints
    start: Ints
    end: Ints
    label: Ints
    #: Its start and end, or -1 twice.
    head: Ints
    #: NaN where none is given.
    confidence: Floats

    @classmethod
    def of(cls, sentences: Sequence[Sequence[Chunk]]) -> "Proposals":
        chunks, numbers = (
            list(chain.from_iterable(sentences)),
            defaultdict[str, int](count().__next__),
        )
        start = np.array([chunk.start for chunk in chunks], np.int64)
        end = np.array([chunk.end for chunk in chunks], np.int64)
        label = np.array([numbers[chunk.label] for chunk in chunks], np.int64)
        head, confidence = np.full((len(chunks), 2), -1), np.full(len(chunks), np.nan)
        if any(heads := [chunk.head_span for chunk in chunks]):
            head.flat[:] = list(chain.from_iterable([one or _NO_HEAD for one in heads]))
        if (given := [chunk.confidence for chunk in chunks]).count(None) < len(chunks):
            confidence[:] = given
        sentence = owners(lengths_of(sentences))
        return cls(list(numbers), sentence, start, end, label, head, confidence)

    @classmethod
    def in_batch(cls, batch: Batch) -> "Proposals":
        spans = batch.sentence, batch.start, batch.end, batch.label
        head = np.column_stack([batch.head_start, batch.head_end])
        return cls(batch.labels, *spans, head, batch.confidence)


def merged(
    proposals: Sequence[Proposals], labels: Sequence[str], offsets: Ints
) -> tuple[Ints, list[Ints]]:
    """The sentence, start, end and label of each distinct chunk, as four rows in the order of the
    text; and for each set of proposals, the places of its own there."""
    tables = [np.empty((4, 0), np.int64)]
    for one in proposals:
        numbers = np.array([labels.index(label) for label in one.labels], np.int64)
        tables.append(np.stack([one.sentence, one.start, one.end, numbers[one.label]]))
    sentence, start, end, label = table = np.concatenate(tables, axis=1)
    keys = ((offsets[sentence] + start) * (end.max(initial=0) + 1) + end) * len(labels) + label
    order = keys.argsort(kind="stable")  # which merges the runs that are sorted already
    is_first = np.diff(keys[order], prepend=-1) != 0
    places = np.empty_like(order)
    places[order] = is_first.cumsum() - 1
    bounds = bounds_of(lengths_of([one.start for one in proposals]))
    return table[:, order[is_first]], np.split(places, bounds[1:-1])

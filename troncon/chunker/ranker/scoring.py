"""The scores that a model gives to the arcs of a batch, one template at a time."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, gather
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.features import Terms, hashed, labelled, of_decisions
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.traits import Values
from troncon.chunker.ranker.weights import Table, shift_of, sums_of, with_decisions

#: The bytes that a processor fetches at once.
_LINE = 64


class ScoredArcs(NamedTuple):
    """The arcs are the chunks, and then each token left outside."""

    #: That of each chunk, in the model's numbers; and the number that follows them.
    labels: Ints
    outside: int
    #: What each arc is worth wherever it comes.
    own: NDArray[np.int32]
    #: A row for each arc: what it is worth besides after each label, then some padding.
    link: NDArray[np.int16]


def scored_arcs(model: Model, terms: Terms, labels: Ints) -> ScoredArcs:
    weights, templates, chunks = model.weights, model.templates, terms.chunks
    count, size, outside = len(chunks), len(chunks.tokens), len(model.labels)
    position, chunk, link = (
        np.zeros((rows, table.shape[1]), np.int16)
        for rows, table in zip((size, count, count + size), weights, strict=False)
    )
    _add(position, weights.position, templates.position, terms.at_position)
    _add(chunk, weights.chunk, labelled(templates.chunk), terms.on_chunk)
    _add(link[:count], weights.link, labelled(templates.link), terms.on_chunk)
    _add(link[count:], weights.link, labelled(templates.link), terms.on_token)
    hashes, decided = of_decisions(templates, terms.traits)
    with_decisions([position, chunk, link, sums_of(weights.decision, hashes)], decided)
    return ScoredArcs(labels, outside, own_scores(chunks, labels, outside, position, chunk), link)


def _add(
    sums: Table, table: Table, templates: Sequence[str], values: Callable[[str], Values]
) -> None:
    """Add the row of a table that each template selects."""
    if len(sums) * len(templates) * _LINE > table.size:
        table.max()  # read in order, it comes into the processor's cache faster than at random
    for template in templates:
        slots = hashed(template, values)
        slots >>= shift_of(table)
        rows = gather(table, slots)
        sums += rows if len(rows) == len(sums) else rows.astype(np.int16).repeat(len(sums), axis=0)


def own_scores(
    chunks: Lattice, labels: Ints, outside: int, position: Table, chunk: Table
) -> NDArray[np.int32]:
    """From the sums of two tables: an arc has its own, and those where it starts and ends."""
    width = position.shape[1]
    own = np.empty(len(chunks) + len(position), np.int32)
    of_chunks, of_tokens = own[: len(chunks)], own[len(chunks) :]
    of_chunks[:] = chunk[:, 0]
    of_chunks += position.take(chunks.start * width + labels)
    of_chunks += position.ravel()[width // 2 :].take(chunks.end * width + labels)
    of_tokens[:-1] = position[1:, width // 2 + outside]
    of_tokens[chunks.tokens.boundaries] = 0  # they end in the next sentence, which has no say
    of_tokens += position[:, outside]
    return own

"""The chosen candidates of a batch, as its tables of words."""

import numpy as np

from troncon.arrays import Ints, bounds_of, places_in, ranges, renumbered, spread
from troncon.chunker.words.compounds import with_compounds
from troncon.chunker.words.layout import Layout
from troncon.chunker.words.reader import Reader
from troncon.documents.word import head_merit
from troncon.documents.words import POS, BatchWords, Words

_MERITS = np.array([head_merit(pos, 1) for pos in POS])


def tabulate(layout: Layout, reader: Reader, of_tokens: Ints | None, of_chunks: Ints) -> BatchWords:
    """From the candidate of each token, and that of each token of each chunk.

    Without the first, only the chunks have words.
    """
    real, lengths = np.flatnonzero(layout.is_word), layout.end - layout.start
    inner = ranges(layout.start, lengths)
    if of_tokens is None:
        real, of_tokens = real[:0], np.full(len(layout.tokens), -1)
    # Most words of chunks are those of their sentence, and are looked up once.
    apart = np.flatnonzero(of_chunks != of_tokens[inner])
    units, unit_lemmas = _unit_heads(layout)
    position = np.concatenate([real, inner[apart]])
    chosen = np.concatenate([of_tokens[real], of_chunks[apart]])
    words, others = _words(layout, reader, position, chosen, ["", *unit_lemmas])
    words = with_compounds(words, layout.batch)
    rows = inner - layout.tokens.sentence[inner] - 1
    rows[apart] = len(real) + np.arange(len(apart))
    own, bounds = words[rows], bounds_of(lengths)

    is_inside = (layout.start <= layout.head) & (layout.head < layout.end)
    head = np.where(is_inside, layout.head - layout.start, 0)
    if not is_inside.all():
        head[~is_inside] = _likeliest_heads(own.pos, bounds[:-1][~is_inside], lengths[~is_inside])
    lemma = np.full(len(head), others[0])  # for a chunk with no word
    lemma[lengths > 0] = own.lemma[(bounds[:-1] + head)[lengths > 0]]
    lemma[units] = others[1:]
    first = layout.start - layout.batch.sentence - 1
    return BatchWords(words[: len(real)], own, bounds, first, first + lengths, first + head, lemma)


def _words(
    layout: Layout, reader: Reader, position: Ints, chosen: Ints, others: list[str]
) -> tuple[Words, Ints]:
    """Some words, and the places of some other lemmas among theirs."""
    tokens, choices, types = layout.tokens, reader.candidates.choices, layout.tokens.type[position]
    has_ligature = layout.holding("œ")[position]
    kind, example, lemma, lemmas = reader.lemmas.spell(types, chosen, has_ligature, others)
    choice = reader.candidates.choice(chosen[example])
    feature_sets: dict[str, int] = {}
    used, which = renumbered(choice)
    tags = [choices.all[number].tag for number in choice[used].tolist()]
    numbers = np.array([feature_sets.setdefault(t.features, len(feature_sets)) for t in tags], int)
    words = Words(
        tokens.sentence[position],
        tokens.start[position],
        tokens.end[position],
        kind,
        lemma[kind],
        choices.describe(choice)[:, 0][kind],
        numbers[which][kind],
        which[kind],
        tokens.types.forms_of(types[example]),
        lemmas,
        list(feature_sets),
        [tag.reading for tag in tags],
    )
    return words, lemma[len(example) :]


def _likeliest_heads(pos: Ints, first: Ints, lengths: Ints) -> Ints:
    """For some runs of words, how far in each its head is."""
    chunk, rows = spread(first, lengths)
    offset, (merit, direction) = rows - first[chunk], _MERITS[pos[rows]].T
    order = np.lexsort((offset * direction, merit))
    heads = np.zeros(len(first), np.int64)
    heads[chunk[order]] = offset[order]  # the last one written is the best
    return heads


def _unit_heads(layout: Layout) -> tuple[Ints, list[str]]:
    """The chunks whose head is a multiword unit, and its lemma."""
    tokens, long = layout.tokens, np.flatnonzero(layout.head > layout.head_start)
    if not (len(long) and len(tokens.unit_start)):
        return long[:0], []
    keys = tokens.unit_start << 32 | tokens.unit_end
    order = np.argsort(keys)
    places, is_unit = places_in(keys[order], layout.head_start[long] << 32 | layout.head[long] + 1)
    units = [tokens.types[number] for number in tokens.unit_type[order[places[is_unit]]].tolist()]
    return long[is_unit], [unit.entries[0].lemma if unit.entries else unit.form for unit in units]

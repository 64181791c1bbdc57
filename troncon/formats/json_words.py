"""Words in JSON Lines: a list for the sentence, and in a lattice one for each chunk."""

import json
from collections.abc import Iterable, Sequence
from itertools import pairwise
from json.encoder import encode_basestring
from typing import Any

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, ranges
from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.word import ChunkWords, SentenceWords, Word
from troncon.documents.words import Words, features_of
from troncon.formats.columns import interleaved, numbers, picked, tag_cells, texts
from troncon.formats.escaping import Page

_TYPES = {"start": int, "end": int, "text": str, "lemma": str, "pos": str, "features": dict}


def closed(records: Iterable[str], batch: Batch, page: Page, is_wanted: Bools) -> list[str]:
    """The pieces of some records, each ended with its words. They are long, so are joined once."""
    words = batch.words.tokens
    cells, ends = _cells(words, page, np.searchsorted(words.sentence, np.arange(len(batch) + 1)))
    pieces: list[str] = []
    for record, wanted, (first, last) in zip(records, is_wanted, pairwise(ends), strict=True):
        if wanted:
            pieces += record, ', "words": ['
            pieces += cells[first:last]
            pieces[-1] = pieces[-1].removesuffix(", ") + "]}\n"
        else:
            pieces += record, "}\n"
    return pieces


def chunk_columns(batch: Batch, page: Page, is_wanted: Bools) -> list[list[str]]:
    """What each chunk gains, if its sentence is one of those wanted."""
    found, is_shown = batch.words, is_wanted[batch.sentence]
    lemmas = [f', "lemma": {encode_basestring(lemma)}' for lemma in found.tokens.lemmas]
    columns = [picked([*lemmas, ""], np.where(is_shown, found.lemma, -1))]
    if len(rows := np.flatnonzero(is_shown & _in_lattice(batch))):
        lengths = np.diff(found.bounds)[rows]
        lists = _lists(
            found.of_chunks[ranges(found.bounds[rows], lengths)], page, bounds_of(lengths)
        )
        which = np.full(len(is_shown), -1)
        which[rows] = np.arange(len(rows))
        columns.append(picked([*lists, ""], which))
    return columns


def _in_lattice(batch: Batch) -> Bools:
    is_lattice = np.full(len(batch), batch.is_lattice)
    is_lattice[batch.sentence[batch.overlaps()]] = True
    return is_lattice[batch.sentence]


def _lists(words: Words, page: Page, bounds: Ints) -> list[str]:
    """The key `words` for each of some consecutive runs."""
    cells, ends = _cells(words, page, bounds)
    return [f', "words": [{"".join(cells[a:b])[:-2]}]' for a, b in pairwise(ends)]


def _cells(words: Words, page: Page, bounds: Ints) -> tuple[list[str], list[int]]:
    """The pieces of some words, and the bounds of their runs among those."""
    columns = [
        numbers('{"start": %d, "end": ', words.start),
        numbers('%d, "text": "', words.end),
        texts(page, words.sentence, words.start, words.end),
        picked([f'", "lemma": {encode_basestring(lemma)}' for lemma in words.lemmas], words.lemma),
        tag_cells(words, _tag),
    ]
    return interleaved(columns), (bounds * len(columns)).tolist()


def _tag(pos: str, features: str) -> str:
    pairs = json.dumps(features_of(features), ensure_ascii=False)
    return f', "pos": {encode_basestring(pos)}, "features": {pairs}}}, '


def read_words(
    text: str, listed: Any, chunks: Iterable[tuple[Chunk, dict[str, Any]]]
) -> SentenceWords | None:
    """The words of a record and of its chunks. None if its `words` are something else."""
    if (words := _words(text, listed)) is None:
        return None
    own: dict[tuple[int, int, str], ChunkWords] = {}
    found = SentenceWords(words, own)
    for chunk, given in chunks:
        shared = found.within(chunk.start, chunk.end, chunk.head_span)
        if inside := _words(text, given.get("words")):
            shared = SentenceWords(inside, {}).within(chunk.start, chunk.end, chunk.head_span)
        lemma = given["lemma"] if isinstance(given.get("lemma"), str) else shared.lemma
        own[chunk.start, chunk.end, chunk.label] = ChunkWords(shared.words, lemma)
    return found


def _words(text: str, listed: Any) -> tuple[Word, ...] | None:
    if not (isinstance(listed, list) and listed and all(_is_word(text, one) for one in listed)):
        return None
    words = tuple(Word(**one) for one in listed)
    return words if _are_in_order(words) else None


def _is_word(text: str, given: Any) -> bool:
    return (
        isinstance(given, dict)
        and {key: type(value) for key, value in given.items()} == _TYPES
        and 0 <= given["start"] < given["end"] <= len(text)
        and text[given["start"] : given["end"]] == given["text"]
        and all(_is_feature(*pair) for pair in given["features"].items())
    )


def _is_feature(name: str, value: Any) -> bool:
    return isinstance(value, str) and "|" not in name + value and "=" not in name


def _are_in_order(words: Sequence[Word]) -> bool:
    return all(before.end <= after.start for before, after in pairwise(words))

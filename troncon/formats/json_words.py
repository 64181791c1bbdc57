"""Words in JSON Lines: a list for the sentence, and in a lattice one for each chunk."""

import json
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import pairwise
from json.encoder import encode_basestring
from typing import Any

import numpy as np

from troncon.arrays import Bools, Ints, bounds_of, ranges
from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.documents.word import ChunkWords, SentenceWords, Word
from troncon.documents.words import Words, features_of
from troncon.formats.cells import Cells, either, joined, numbers, repeated
from troncon.formats.escaping import Page
from troncon.formats.word_cells import table_cells, tag_cells

_TYPES = {"start": int, "end": int, "text": str, "lemma": str, "pos": str, "features": dict}


def sentence_columns(batch: Batch, page: Page, is_wanted: Bools) -> list[Cells]:
    """What each sentence gains, if it is one of those wanted."""
    words = batch.words.tokens
    bounds = np.searchsorted(words.sentence, np.arange(len(batch) + 1))
    return _keyed(_lists(words, _lemmas(words), page, bounds).where(is_wanted), is_wanted)


def chunk_columns(batch: Batch, page: Page, is_wanted: Bools) -> list[Cells]:
    """What each chunk gains, if its sentence is one of those wanted."""
    found, is_shown = batch.words, is_wanted[batch.sentence]
    lemmas = _lemmas(found.tokens)
    columns = [
        either("", ', "lemma": "', is_shown),
        lemmas[found.lemma].where(is_shown),
        either("", '"', is_shown),
    ]
    if len(rows := np.flatnonzero(has_own := is_shown & _in_lattice(batch))):
        lengths = np.diff(found.bounds)[rows]
        own = found.of_chunks[ranges(found.bounds[rows], lengths)]
        columns += _keyed(_lists(own, lemmas, page, bounds_of(lengths)).placed(has_own), has_own)
    return columns


def _in_lattice(batch: Batch) -> Bools:
    is_lattice = np.full(len(batch), batch.is_lattice)
    is_lattice[batch.sentence[batch.overlaps()]] = True
    return is_lattice[batch.sentence]


def _keyed(lists: Cells, is_there: Bools) -> list[Cells]:
    return [either("", ', "words": [', is_there), lists, either("", "]", is_there)]


def _lemmas(words: Words) -> Cells:
    return table_cells(words.lemmas, lambda lemma: encode_basestring(lemma)[1:-1])


def _lists(words: Words, lemmas: Cells, page: Page, bounds: Ints) -> Cells:
    """For each of some consecutive runs of words, their list without its brackets."""
    columns = [
        numbers('{"start": %d, "end": ', words.start),
        numbers('%d, "text": "', words.end),
        page.cells(words.sentence, words.start, words.end),
        joined([repeated('", "lemma": "', len(lemmas.size)), lemmas])[words.lemma],
        tag_cells(words, _tag),
    ]
    return joined(columns).runs(bounds, less=len(", "))


@lru_cache(maxsize=4096)
def _tag(pos: str, features: str) -> str:
    pairs = json.dumps(features_of(features), ensure_ascii=False)
    return f'", "pos": {encode_basestring(pos)}, "features": {pairs}}}, '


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

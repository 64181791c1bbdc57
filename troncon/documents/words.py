"""The words of a batch as arrays, so that a writer need not build an object per word."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import chain
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, bounds_of, lengths_of, owners
from troncon.documents.word import ChunkWords, Word
from troncon.files.conllu import parse_pairs
from troncon.lexicon.readings import Reading

#: The parts of speech of Universal Dependencies that French uses.
POS = (
    *("ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN"),
    *("NUM", "PRON", "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X"),
)


class Tag(NamedTuple):
    pos: str
    #: As the FEATS of CoNLL-U, but empty for none.
    features: str
    #: The lexicon's, from which it comes.
    reading: Reading


@dataclass(frozen=True)
class Words:
    """Some words, one element each. Offsets are code points in the word's sentence."""

    sentence: Ints
    start: Ints
    end: Ints
    # Each of these indexes a table below.
    form: Ints
    lemma: Ints
    pos: Ints
    features: Ints
    reading: Ints
    #: Plain spellings, perhaps with duplicates.
    forms: Sequence[str]
    #: Each once.
    lemmas: Sequence[str]
    #: As the FEATS of CoNLL-U, but empty for none.
    feature_sets: Sequence[str]
    #: The lexicon's. Words that come from a user's file have none.
    readings: Sequence[Reading]
    #: Longer only for words that come from a user's file.
    pos_names: Sequence[str] = POS

    def __len__(self) -> int:
        return len(self.start)

    def __getitem__(self, rows: Ints | slice) -> "Words":
        columns = ("sentence", "start", "end", "form", "lemma", "pos", "features", "reading")
        return replace(self, **{name: getattr(self, name)[rows] for name in columns})

    def objects(self, text: str) -> Iterator[Word]:
        """The words, if they are all of one sentence."""
        columns = self.start, self.end, self.lemma, self.pos, self.features
        for start, end, lemma, pos, feats in zip(*(c.tolist() for c in columns), strict=True):
            features = dict(features_of(self.feature_sets[feats]))
            yield Word(
                start, end, text[start:end], self.lemmas[lemma], self.pos_names[pos], features
            )


@dataclass(frozen=True)
class BatchWords:
    """The words of a batch. Both tables of words share their forms, lemmas and features."""

    #: Every token. Where chunks overlap, each has its reading on the best path.
    tokens: Words
    #: The own words of each chunk, end to end: chunk `i` has rows `bounds[i]:bounds[i + 1]`.
    of_chunks: Words
    bounds: Ints
    # For each chunk, rows of `tokens`: where it starts and ends, and the last token of its head.
    first: Ints
    after: Ints
    head: Ints
    #: For each chunk, the lemma of its head, as an index of `tokens.lemmas`.
    lemma: Ints


def gathered(
    sentences: Sequence[Sequence[Word]], chunks: Sequence[ChunkWords], sentence: Ints
) -> BatchWords:
    """Words that are objects already, for a writer. `sentence` is that of each chunk.

    A file need not say which token a head is, so each chunk's last one stands for it.
    """
    parts = [*sentences, *(chunk.words for chunk in chunks)]
    owner = np.concatenate([np.arange(len(sentences)), sentence])[owners(lengths_of(parts))]
    lemmas: dict[str, int] = {}
    lemma = np.array([lemmas.setdefault(one.lemma, len(lemmas)) for one in chunks], np.int64)
    words, count = _table(list(chain(*parts)), owner, lemmas), sum(map(len, sentences))
    lengths = lengths_of(parts[len(sentences) :])
    bounds, places = bounds_of(lengths), words.sentence << 32 | words.start
    first = np.searchsorted(places[:count], np.append(places[count:], 0)[bounds[:-1]])
    after = first + lengths
    return BatchWords(words[:count], words[count:], bounds, first, after, after - 1, lemma)


def _table(words: Sequence[Word], sentence: Ints, lemmas: dict[str, int]) -> Words:
    feature_sets: dict[str, int] = {}
    pos_names = {name: number for number, name in enumerate(POS)}
    rows = [
        (
            word.start,
            word.end,
            lemmas.setdefault(word.lemma, len(lemmas)),
            pos_names.setdefault(word.pos, len(pos_names)),
            feature_sets.setdefault(feats_of(word), len(feature_sets)),
        )
        for word in words
    ]
    start, end, lemma, pos, features = np.array(rows, np.int64).reshape(-1, 5).T
    columns = sentence, start, end, np.arange(len(words)), lemma, pos, features, start * 0
    tables = [word.text for word in words], list(lemmas), list(feature_sets)
    return Words(*columns, *tables, [], list(pos_names))


def feats_of(word: Word) -> str:
    return "|".join(f"{name}={value}" for name, value in word.features.items())


@lru_cache(maxsize=4096)
def features_of(features: str) -> dict[str, str]:
    """Shared: copy it before giving it to a caller."""
    return parse_pairs(features or "_")

"""The linear model that scores a word's candidates, and its file."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, changes
from troncon.chunker.ranker.traits import Codes
from troncon.chunker.ranker.weights import Table, slots_of
from troncon.chunker.words.candidates import Candidates, Options
from troncon.chunker.words.choices import ATTRIBUTES
from troncon.chunker.words.context import Context, mixed
from troncon.documents.words import POS
from troncon.files.model_file import Header, Members, ModelFile
from troncon.files.reading import StrPath

SHIPPED = Path(__file__).with_name("words.model")

#: So many words are scored at a time as fit the processor's cache.
_AT_A_TIME = 256
_FILE = ModelFile("troncon-words", 1, "header.json", "words", "python -m training.words")


class Templates(NamedTuple):
    """See `Context`. Each kind is joined with something of the candidate."""

    #: With each of its attributes.
    attribute: list[str]
    #: With its lemma.
    lemma: list[str]
    #: With its kind of reading.
    reading: list[str]


class Features(NamedTuple):
    """Of some options. Hashes have a row for each template."""

    #: A column for each word.
    of_words: Codes
    #: A column for each option.
    of_options: Codes
    #: For each option, its column in `of_words`, and a row of 0 and 1 for `ATTRIBUTES`.
    word: Ints
    attributes: Table


@dataclass(frozen=True)
class WordModel:
    templates: Templates
    #: Small integers, so that a choice never depends on rounding. A column for each attribute.
    of_words: Table
    of_options: Table
    credits: str = ""

    def scores(self, features: Features) -> Ints:
        sums = np.empty((features.of_words.shape[1], len(ATTRIBUTES)), np.int16)
        for first in range(0, len(sums), _AT_A_TIME):
            words = slice(first, first + _AT_A_TIME)
            rows = self.of_words.take(slots_of(self.of_words, features.of_words[:, words]), axis=0)
            rows.sum(axis=0, dtype=np.int16, out=sums[words])
        own = self.of_options.take(slots_of(self.of_options, features.of_options))
        shared = np.einsum("ij,ij->i", sums.take(features.word, axis=0), features.attributes)
        scores: Ints = own.sum(axis=0, dtype=np.int64) + shared
        return scores

    def save(self, path: StrPath) -> None:
        header = {"templates": self.templates._asdict(), "credits": self.credits}
        members = {"words.int8": self.of_words.tobytes(), "options.int8": self.of_options.tobytes()}
        _FILE.save(path, header, members)

    @classmethod
    def load(cls, path: StrPath) -> "WordModel":
        return _FILE.load(path, _read)


@cache
def shipped_model() -> WordModel:
    return WordModel.load(SHIPPED)


def _read(header: Header, member: Members) -> WordModel:
    of_words = np.frombuffer(member("words.int8"), np.int8).reshape(-1, len(ATTRIBUTES))
    of_options = np.frombuffer(member("options.int8"), np.int8)
    return WordModel(Templates(**header["templates"]), of_words, of_options, header["credits"])


def extract(
    templates: Templates,
    context: Context,
    candidates: Candidates,
    options: Options,
    position: Ints,
    types: Ints,
) -> Features:
    """`position` and `types` have an element for each word that the options may refer to."""
    is_first = changes(options.word)
    word = np.cumsum(is_first) - 1
    hashes = context.hashes(
        [t for kind in templates for t in kind], position[options.word[is_first]]
    )
    of_words, with_lemma, with_reading = np.split(hashes, np.cumsum([*map(len, templates[:2])]))
    pos, attributes, reading = candidates.choices.describe(candidates.choice(options.candidate)).T
    lemma = lemma_keys(candidates.lemma_codes(types[options.word], options.candidate), pos)
    of_options = [joined(with_lemma, word, lemma), joined(with_reading, word, reading)]
    bits = np.unpackbits(attributes.astype("<u4").view(np.uint8), bitorder="little")
    return Features(of_words, np.concatenate(of_options), word, bits.reshape(-1, len(ATTRIBUTES)))


def lemma_keys(codes: Ints, pos: Ints) -> Ints:
    """A lemma with its part of speech, an auxiliary counting as a verb."""
    return codes + np.where(pos == POS.index("AUX"), POS.index("VERB"), pos)


def joined(hashes: Codes, word: Ints, keys: Ints) -> Codes:
    """The hashes of some words, with a key for each of their options."""
    return mixed(hashes.take(word, axis=1), keys.astype(np.uint32))

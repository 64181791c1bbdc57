"""How words are used, counted in raw text: what each form is, and what follows it.

`python -m training.usage` makes the file. It holds checksums of words, and no text.
"""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, places_in
from troncon.files.model_file import Header, Members, ModelFile
from troncon.files.reading import StrPath
from troncon.lexicon.families import name_codes

SHIPPED = Path(__file__).with_name("usage.counts")
#: A verb is counted apart in each: *il plaint*, *il se plaint*, *il est plaint*, *il le plaint*.
ACTIVE, PRONOMINAL, PASSIVE, WITH_OBJECT = VOICES = range(4)

_FILE = ModelFile("troncon-usage", 1, "header.json", "usage", "python -m training.usage")


class FormCounts(NamedTuple):
    """How often each of some forms is used in each way. The first seven are all its uses."""

    noun: Ints
    #: A past participle counts here where it is a GA.
    adjective: Ints
    #: Imperatives included.
    finite: Ints
    past_participle: Ints
    #: An infinitive or a present participle.
    nonfinite: Ints
    adverb: Ints
    #: A function word, or part of a multiword unit.
    other: Ints
    before_de: Ints
    before_que: Ints
    #: As a noun after what can only be a partitive or a quantity: *avec du*, *un peu de*.
    after_partitive: Ints
    #: As a noun after *du*, *de la* or *des*, when those follow another noun.
    after_contraction: Ints

    @property
    def total(self) -> Ints:
        total: Ints = np.sum(self[:7], axis=0)
        return total


class VerbCounts(NamedTuple):
    """What follows each of some verbs, where its form leaves no doubt. A column per voice."""

    total: Ints
    #: *Un* or *une*; and *ce*, *son* and their like, or a name.
    indefinite: Ints
    definite: Ints
    #: The same after *de*.
    de_indefinite: Ints
    de_definite: Ints
    que: Ints


class CountTable(NamedTuple):
    #: The `name_codes` of the words, sorted.
    codes: NDArray[np.uint32]
    #: A row per kind of count, and a column per word.
    counts: NDArray[np.uint32]

    def find(self, codes: Ints) -> Ints:
        """The column of each word, all zeros if it was not met."""
        places, is_found = places_in(self.codes, codes.astype(np.uint32))
        found: Ints = self.counts.take(places, axis=1).astype(np.int64) * is_found
        return found


class Usage(NamedTuple):
    forms: CountTable
    verbs: CountTable

    def of_forms(self, codes: Ints) -> FormCounts:
        """The counts of some plain forms in lower case, given by their `name_codes`."""
        return FormCounts(*self.forms.find(codes))

    def of_verbs(self, codes: Ints) -> VerbCounts:
        """The counts of some lemmas, given by their `name_codes`."""
        counts = self.verbs.find(codes).reshape(len(VerbCounts._fields), len(VOICES), len(codes))
        return VerbCounts(*counts.transpose(0, 2, 1))

    def save(self, path: StrPath, credits: str) -> None:
        members = {
            name: np.vstack(table).astype("<u4").tobytes() for name, table in self._asdict().items()
        }
        _FILE.save(path, {"credits": credits}, members)


def form_counts(forms: Sequence[str]) -> FormCounts:
    """The counts of some plain forms, whatever their case."""
    return shared_usage().of_forms(name_codes([form.lower() for form in forms]))


@cache
def shared_usage() -> Usage:
    return load_usage(SHIPPED)


def load_usage(path: StrPath) -> Usage:
    return _FILE.load(path, _read)


def _read(_: Header, member: Members) -> Usage:
    def table(name: str, kinds: int) -> CountTable:
        rows = np.frombuffer(member(name), "<u4").reshape(1 + kinds, -1)
        return CountTable(rows[0], rows[1:])

    return Usage(
        table("forms", len(FormCounts._fields)),
        table("verbs", len(VerbCounts._fields) * len(VOICES)),
    )

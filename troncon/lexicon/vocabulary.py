"""Sentences to arrays of tokens. All that is slow is done once per distinct word."""

from array import array
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from troncon.arrays import (
    Hashes,
    Ints,
    Numbering,
)
from troncon.files.bundle import NOTHING_SAVED, Arrays, as_part, part_of
from troncon.lexicon.columns import Column
from troncon.lexicon.cutting import Cutter
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.pair_table import PairTable
from troncon.lexicon.readings import entry
from troncon.lexicon.spelling import folded
from troncon.lexicon.typed.context import Context, Row
from troncon.lexicon.typed.variants import Variants
from troncon.lexicon.types import BOUNDARY, Type, Types
from troncon.lexicon.units import stable_hashes, token_keys

__all__ = ["BOUNDARY", "Tokens", "Vocabulary"]

#: Distinct words and types added before the vocabulary starts afresh.
MAX_SIZE = 200_000

_REPEATABLE = ("DET", "PREP", "CL")


@dataclass(frozen=True)
class Tokens:
    """The tokens of some sentences end to end, with a boundary before and after each sentence."""

    types: Types
    type: Ints
    sentence: Ints  # a boundary counts with the sentence after it
    start: Ints  # in code points, within the sentence
    end: Ints
    boundaries: Ints  # where the boundaries stand: one more than there are sentences
    # Multiword units, sorted by their first token.
    unit_start: Ints
    unit_end: Ints
    unit_type: Ints
    #: The tokens as the tokenizer cut them, before their context split or merged any.
    as_cut: Row

    def __len__(self) -> int:
        return len(self.type)


class Vocabulary:
    """The words and types met so far."""

    def __init__(
        self, lexicon: Lexicon, special: Collection[str] = (), saved: Arrays = NOTHING_SAVED
    ) -> None:
        """`special` are the forms and lemmas that are told apart from the rest of their family."""
        self._lexicon, self._special, self._saved = lexicon, special, saved
        self._variants = Variants(lexicon)
        self._context = Context(self._variants)
        self._start_afresh()

    def _start_afresh(self) -> None:
        """In place: its tables refer to it, so a discarded vocabulary would not be freed."""
        saved = self._saved
        self.types = Types(self._lexicon, self._special, part_of(saved, "types"))
        self.cutter = Cutter(self._lexicon, self.types, part_of(saved, "cutter"))
        self._units = Numbering(self._add_unit)
        self._unit_table = PairTable(part_of(saved, "units"))
        self._variants.start_afresh(self.types, part_of(saved, "variants"))
        # What a type becomes where the speaker says it again.
        self._when_repeated = Numbering(self._add_repeated)
        self._is_filler = cache(self._check_filler)
        self._keys = Column(_unit_keys, np.uint64, "keys")

    def saved(self, columns: Arrays) -> Arrays:
        """What another vocabulary can start from, with the columns that later stages saved."""
        own = {**self._keys.saved(self.types), **self._variants.clue_column.saved(self.types)}
        return {
            **as_part("types", {**self.types.saved(), **own, **columns}),
            **as_part("cutter", self.cutter.saved()),
            **as_part("units", self._unit_table.saved()),
            **as_part("variants", self._variants.saved()),
        }

    def tokenize(self, sentences: Sequence[str]) -> Tokens:
        if len(self.cutter) + self.types.added > MAX_SIZE:
            self._start_afresh()
        row = self.cutter.cut(sentences)
        self._mark_repeats(row.type)
        types, sentence, start, end = self._context.read(row)
        boundaries = (types == BOUNDARY).nonzero()[0]
        units = self._find_units(types)
        self.types.meet(np.concatenate([types, units[-1]]))
        return Tokens(self.types, types, sentence, start, end, boundaries, *units, row)

    def _mark_repeats(self, types: Ints) -> None:
        """In *la la récolte* or *de euh de*, the first word is also a kind of hesitation."""
        places = (types[:-2] == types[1:-1]).nonzero()[0]
        if len(around := (types[:-2] == types[2:]).nonzero()[0]):
            is_filler = np.fromiter(map(self._is_filler, types[around + 1].tolist()), bool)
            places = np.concatenate([places, around[is_filler]])
        if len(places):
            types[places] = self._when_repeated.of(types[places].tolist())

    def _find_units(self, types: Ints) -> tuple[Ints, Ints, Ints]:
        """The start, end and type of each."""
        finder = self._lexicon.units
        start, end, hashes = finder.candidates(self._keys.of(self.types)[types])
        if not len(start):
            return start, end, start
        # The same unit has other readings when its tokens have other capitals or accents.
        places = start[:, None] + np.arange(4)
        first_four = (types.take(places, mode="clip") * (places < end[:, None])).astype(np.uint32)
        head, tail = first_four.view(np.uint64).T

        def look_up(rows: Ints) -> Ints:
            numbers, real = np.zeros(len(rows), np.int64), finder.are_units(hashes[rows])
            spans = zip(start[rows[real]].tolist(), end[rows[real]].tolist(), strict=True)
            numbers[real] = self._units.of([types[a:b].tobytes() for a, b in spans])
            return numbers

        # A false candidate may hold a boundary, which would pass for the end of a shorter unit.
        is_whole = (end - start <= 4) & (types[start] != BOUNDARY) & (types[end - 1] != BOUNDARY)
        numbers = self._unit_table.numbers(head, tail, is_whole, look_up)
        units = numbers.nonzero()[0]
        return start[units], end[units], numbers[units]

    def _add_repeated(self, number: int) -> int:
        form, entries, _ = self.types[number]
        if not (form.islower() and any(e.category in _REPEATABLE for e in entries)):
            return number
        return self.types.add(Type(form, [*entries, entry(form, "INTJ+repeated")]))

    def _check_filler(self, number: int) -> bool:
        form = self.types.forms[number]
        if form.isalpha() and folded(form) not in self._lexicon.listed:
            return False
        return any(entry.has("filler") for entry in self.types[number].entries)

    def _add_unit(self, numbers: bytes) -> int:
        return self.types.add(self.types.unit(array("q", numbers)))


def _unit_keys(types: Types, numbers: Ints) -> Hashes:
    return stable_hashes(token_keys(types.forms_of(numbers)))

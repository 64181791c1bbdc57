"""All that each token may be, as rows of a table that grows with the vocabulary."""

from array import array
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, Numbering, bounds_of, rows_of, spread
from troncon.chunker.ranker.traits import code
from troncon.chunker.words.choices import Choices
from troncon.chunker.words.lemmas import fits_ending, lemma_of, number_ending
from troncon.files.bundle import (
    Arrays,
    array_of_lines,
    array_of_pairs,
    growable,
    lines_of,
    pairs_of,
)
from troncon.lexicon.columns import Column
from troncon.lexicon.index import shared_index
from troncon.lexicon.readings import Entry, entry
from troncon.lexicon.spelling import folded
from troncon.lexicon.types import Type, Types

_NO_READING = entry("", "X")
# What is kept of each type. The last is what to add to a candidate to have its slot.
_PROFILE, _SYMBOL, _EXAMPLE, _TO_SLOT = range(4)

#: All that candidates depend on: an ending, and the choices and the lemma of each entry.
_Profile = tuple[str, tuple[tuple[tuple[int, ...], int], ...]]


class Options(NamedTuple):
    """Some candidates, one element each, sorted by the word that they are offered for."""

    word: Ints
    candidate: Ints

    def take(self, rows: Ints) -> "Options":
        return Options(self.word[rows], self.candidate[rows])


class Candidates:
    """The candidates of some types: each is an entry and a choice. Like types share theirs."""

    def __init__(
        self, types: Types, choices: Choices, symbols: Numbering[int], saved: Arrays
    ) -> None:
        """`symbols` numbers the sets of tests that types pass. It must still be empty."""
        self.types, self.choices, self._symbols = types, choices, symbols
        # Its choice, its entry, and its lemma: a code, or less than 0 for one of the type's names.
        self._rows = array("q")
        self._profiles = Numbering(self._add_profile)
        self._profile_rows = array("q")  # its first candidate, how many it has, its symbol
        self._of_examples: dict[int, int] = {}
        self._of_types = Column(self._describe, np.int64)
        #: Each candidate of each type has a slot: a number of its own, below this.
        self.slot_count = 0
        self._unit_symbols = Numbering(self._add_unit_symbol)
        if saved:
            self._restore(saved)

    def saved(self) -> Arrays:
        of_types = self._of_types.of(self.types)
        return {
            "types": of_types,
            "slot_count": np.array([self.slot_count]),
            "candidates": np.array(self._rows),
            "profiles": np.array(self._profile_rows),
            "examples": array_of_pairs(self._of_examples),
            "symbols": array_of_lines([f"{tests:x}" for tests in self._symbols]),
        }

    def _restore(self, saved: Arrays) -> None:
        self._of_types.start(self.types, saved["types"])
        self._rows, self._profile_rows = growable(saved["candidates"]), growable(saved["profiles"])
        self._of_examples, self.slot_count = pairs_of(saved["examples"]), saved["slot_count"].item()
        self._symbols.of([int(tests, 16) for tests in lines_of(saved["symbols"])])

    def symbols(self, types: Ints) -> Ints:
        return self._column(_SYMBOL, types)

    def unit_symbols(self, types: Ints) -> Ints:
        return self._unit_symbols.of(types.tolist())

    def of(self, types: Ints) -> Options:
        """Every candidate of some words, given by their types."""
        return self.of_profiles(self.profiles(types))

    def profiles(self, types: Ints) -> Ints:
        """Types with the same profile have the same candidates."""
        return self._column(_PROFILE, types)

    def of_profiles(self, profiles: Ints) -> Options:
        first, count, _ = rows_of(self._profile_rows, 3, profiles).T
        return Options(*spread(first, count))

    def slots(self, types: Ints, candidates: Ints) -> Ints:
        return self._column(_TO_SLOT, types) + candidates

    def choice(self, candidates: Ints) -> Ints:
        return np.frombuffer(self._rows, np.int64)[3 * candidates]

    def lemma_codes(self, types: Ints, candidates: Ints) -> Ints:
        """Codes for the lexicon's lemmas, which cost no look-up."""
        codes = np.frombuffer(self._rows, np.int64)[3 * candidates + 2]
        names = self.types.names(types)[np.arange(len(types)), np.maximum(~codes, 0)]
        return np.where(codes < 0, names, codes)

    def lemmas(self, types: Ints, candidates: Ints) -> list[str]:
        choice, number, _ = rows_of(self._rows, 3, candidates).T
        codes = self.lemma_codes(types, candidates)
        columns = types, self._column(_EXAMPLE, types), choice, number, codes
        return list(map(self._lemma, *(column.tolist() for column in columns)))

    def _column(self, column: int, types: Ints) -> Ints:
        values: Ints = self._of_types.of(self.types)[:, column][types]
        return values

    def _lemma(self, type: int, example: int, choice: int, number: int, lemma_code: int) -> str:
        tag, _, lemma = self.choices.all[choice]
        form, like = self.types.forms[type], self.types[example]
        if lemma or not like.entries:
            return lemma or form
        own = type != example and _like(like, number, form, lemma_code)
        return lemma_of(form, own or self.types[type].entries[number], tag)

    def _describe(self, types: Types, numbers: Ints) -> Ints:
        examples, which = types.examples(numbers)
        for example, names in zip(examples.tolist(), types.names(examples).tolist(), strict=True):
            if example not in self._of_examples:
                self._of_examples[example] = self._profiles[self._profile(types[example], names)]
        profiles = np.array([self._of_examples[example] for example in examples.tolist()])
        first, count, symbol = rows_of(self._profile_rows, 3, profiles[which]).T
        slots = self.slot_count + bounds_of(count)
        self.slot_count = int(slots[-1])
        return np.column_stack([profiles[which], symbol, examples[which], slots[:-1] - first])

    def _profile(self, example: Type, names: list[int]) -> _Profile:
        form, entries, parts = example
        if parts or not entries:
            return "", ()
        lemmas = [code(one.lemma.lower()) for one in entries]
        lemmas = [~names.index(lemma) if lemma in names else lemma for lemma in lemmas]
        ending = number_ending(form) if any(one.has("unknown") for one in entries) else ""
        return ending, tuple(zip(map(self.choices.of, entries), lemmas, strict=True))

    def _add_profile(self, profile: _Profile) -> int:
        ending, entries = profile
        first, tests = len(self._rows) // 3, 0
        for number, (choices, lemma) in enumerate(entries or [(self.choices.of(_NO_READING), 0)]):
            for choice in choices:
                tag, own_tests, _ = self.choices.all[choice]
                tests |= own_tests
                if not ending or fits_ending(tag, ending):
                    self._rows.extend((choice, number, lemma))
        symbol = self._symbols[tests if entries else 0]
        self._profile_rows.extend((first, len(self._rows) // 3 - first, symbol))
        return len(self._profile_rows) // 3 - 1

    def _add_unit_symbol(self, type: int) -> int:
        return self._symbols[self.choices.tester.passed(self.types[type].entries)]


def _like(example: Type, number: int, form: str, lemma_code: int) -> Entry | None:
    """An entry of a word, from that of its family's example: far cheaper than all its own."""
    model, lower = example.entries[number], form.lower()
    spelling = form if model.form == example.form else lower
    if model.lemma == model.form:
        return Entry(spelling, spelling, model.category, model.readings)
    _, lemmas = shared_index().find(folded(form)).get(lower, ("", ()))
    for lemma in lemmas:
        if code(lemma) == lemma_code:
            return Entry(spelling, lemma, model.category, model.readings)
    return None

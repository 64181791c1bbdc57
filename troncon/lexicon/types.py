"""The distinct tokens and units of a text."""

from array import array
from collections.abc import Collection, Sequence
from itertools import chain, repeat
from typing import NamedTuple

import numpy as np

from troncon.arrays import (
    Bools,
    Ints,
    bounds_of,
    cached_property,
    distinct,
    lengths_of,
    places_in,
    rows_of,
)
from troncon.files.bundle import (
    NOTHING_SAVED,
    Arrays,
    array_of_lines,
    array_of_pairs,
    growable,
    lines_of,
    pairs_of,
    part_of,
)
from troncon.lexicon.families import ALONE, NAMES, name_codes
from troncon.lexicon.index import shared_index
from troncon.lexicon.lexicon import AUXILIARIES, Lexicon
from troncon.lexicon.readings import Entry
from troncon.lexicon.spelling import all_folded, folded
from troncon.lexicon.units import token_key
from troncon.lexicon.unlikely import NOUN, USES, marked, unlikely_uses, uses_of

#: The type of the mark that stands before and after each sentence.
BOUNDARY = 0

_OPENING, _FIRST, _UNUSUAL, _UNLIKELY, _WIDTH = 0, 1, 2, 3, 4 + NAMES


class Type(NamedTuple):
    """A distinct token or multiword unit."""

    form: str
    entries: Sequence[Entry]
    #: The numbers of a unit's tokens.
    parts: Sequence[int] = ()


_BOUNDARY = Type("", ())


class Types:
    """Numbered types. The entries of a token are looked up only if something asks for them."""

    def __init__(
        self, lexicon: Lexicon, special: Collection[str], saved: Arrays = NOTHING_SAVED
    ) -> None:
        """A word that has one of the `special` names is kept out of its family."""
        self.forms = lines_of(saved["forms"]) if saved else []
        self.saved_columns = part_of(saved, "column")
        #: Which of the types that were saved a text has had, and a count that tells of a change.
        self.is_met, self.meetings = np.zeros(len(self.forms), bool), 0
        self._saved = saved
        self._lexicon = lexicon
        self._special = np.sort(name_codes([*AUXILIARIES, *special]))
        self._built: dict[int, Type] = {}
        self._first_of_family = pairs_of(saved["families"]) if saved else {}
        self._unmarked: dict[int, list[Entry]] = {}  # looked up for their family's uses
        self._uses_of_family = pairs_of(saved["uses"]) if saved else {}
        # Whether it opens a sentence, the first of its family, whether it is unusual, its unlikely
        # uses, its names.
        self._rows = growable(saved["rows"]) if saved else array("q")
        if not saved:
            self.add(_BOUNDARY)
        self._built[BOUNDARY] = _BOUNDARY

    def __len__(self) -> int:
        return len(self.forms)

    @property
    def added(self) -> int:
        """How many there are besides those that were saved."""
        return len(self.forms) - len(self.is_met)

    def __getitem__(self, number: int) -> Type:
        if number not in self._built:
            parts = self._saved_parts(number)
            self._built[number] = self.unit(parts) if parts else self._token(number)
        return self._built[number]

    def _token(self, number: int) -> Type:
        form, opening = self.forms[number], self.is_opening(number)
        entries = self._unmarked.pop(number, None) or self._lexicon.entries(form, opening=opening)
        unlikely = self._rows[number * _WIDTH + _UNLIKELY]
        if unlikely and uses_of(entries) & ~unlikely and not self._lexicon.is_users(form):
            entries = marked(entries, unlikely)
        return Type(form, entries)

    def unit(self, parts: Sequence[int]) -> Type:
        forms = [self.forms[part] for part in parts]
        key, capital = " ".join(map(token_key, forms)), forms[0][:1].isupper()
        return Type(" ".join(forms), self._lexicon.unit_entries(key, capital=capital), parts)

    def saved(self) -> Arrays:
        """Only tokens and units can be built again: whoever saves must leave no way to others."""
        parts = [self._built[n].parts if n in self._built else () for n in range(len(self))]
        return {
            "forms": array_of_lines(self.forms),
            "plain": np.fromiter(self._of_plain_forms.values(), np.int32),
            "rows": np.array(self._rows).astype(np.uint32),
            "families": array_of_pairs(self._first_of_family),
            "uses": array_of_pairs(self._uses_of_family),
            "first_part": bounds_of(lengths_of(parts)).astype(np.int32),
            "parts": np.fromiter(chain.from_iterable(parts), np.int32),
        }

    def _saved_parts(self, number: int) -> list[int]:
        if number >= len(self.is_met):
            return []
        start, end = self._saved["first_part"][number : number + 2].tolist()
        parts: list[int] = self._saved["parts"][start:end].tolist()
        return parts

    def meet(self, numbers: Ints) -> None:
        """Note that a text has some types, so that columns have them."""
        if len(self.is_met):
            self.is_met[numbers[numbers < len(self.is_met)]] = True
            self.meetings += 1

    def add(self, new: Type) -> int:
        """Add one that has its entries."""
        number = len(self)
        self._rows.extend((False, number, False, 0, *[0] * NAMES))
        self._built[number] = new
        self.forms.append(new.form)
        return number

    def of_forms(self, forms: Sequence[str]) -> Ints:
        """The type of each plain form, where it does not open a sentence."""
        known = self._of_plain_forms
        numbers = np.fromiter(map(known.get, forms, repeat(-1)), np.int64, len(forms))
        if len(missing := (numbers < 0).nonzero()[0]):
            forms = list(map(forms.__getitem__, missing.tolist()))
            new = list(dict.fromkeys(forms))
            known.update(zip(new, self.add_tokens(new), strict=True))
            numbers[missing] = list(map(known.__getitem__, forms))
        return numbers

    @cached_property
    def _of_plain_forms(self) -> dict[str, int]:
        numbers = self._saved["plain"].tolist() if self._saved else [BOUNDARY]
        return dict(zip(map(self.forms.__getitem__, numbers), numbers, strict=True))

    def add_tokens(self, forms: Sequence[str], *, opening: bool = False) -> range:
        """Add plain forms, whose entries are those of the lexicon."""
        numbers = range(len(self), len(self) + len(forms))
        index, keys = shared_index(), all_folded(forms)
        family, names = index.families.find(forms, opening, lambda f: not index.find(folded(f)))
        is_special = places_in(self._special, names)[1].any(axis=1)
        is_listed = np.fromiter(map(self._lexicon.listed.__contains__, keys), bool, len(forms))
        is_unusual = (family <= ALONE) & ~is_listed
        family[is_special | is_listed] = ALONE
        unlikely = self._unlikely(forms, family, names[:, 0], opening)
        unlikely[is_listed] &= ~NOUN  # the tables say when a function word is a noun
        kin = family * USES + unlikely  # words whose readings differ in their marks are told apart
        firsts = map(self._first_of_family.setdefault, kin.tolist(), numbers)
        first = np.where(family == ALONE, numbers, np.fromiter(firsts, np.int64, len(forms)))
        columns = np.full(len(forms), opening), first, is_unusual, unlikely, names
        self._rows.frombytes(np.column_stack(columns).tobytes())
        self.forms += forms
        return numbers

    def _unlikely(self, forms: Sequence[str], family: Ints, codes: Ints, opening: bool) -> Ints:
        """The unlikely uses of some forms, among those that their families have."""
        unlikely = unlikely_uses(codes)
        if not opening:  # the counts say nothing of a capital inside a sentence
            unlikely *= np.fromiter(map(str.islower, forms), bool, len(forms))
        rows = np.flatnonzero((unlikely != 0) & (family != ALONE))
        families, uses = family[rows].tolist(), self._uses_of_family
        for one, row in zip(families, rows.tolist(), strict=True):
            if one not in uses:
                entries = self._lexicon.entries(forms[row], opening=opening)
                uses[one], self._unmarked[len(self) + row] = uses_of(entries), entries
        unlikely[rows] &= np.fromiter(map(uses.__getitem__, families), np.int64, len(rows))
        return unlikely

    def forms_of(self, numbers: Ints) -> list[str]:
        return list(map(self.forms.__getitem__, numbers.tolist()))

    def is_opening(self, number: int) -> bool:
        return self._rows[number * _WIDTH + _OPENING] > 0

    def are_unusual(self, numbers: Ints) -> Bools:
        """Which are in no family of DELA's and in no table. Every misspelled word is among them."""
        return rows_of(self._rows, _WIDTH, numbers)[:, _UNUSUAL] > 0

    def names(self, numbers: Ints) -> Ints:
        """A row of codes for each: see `families`."""
        return rows_of(self._rows, _WIDTH, numbers)[:, -NAMES:]

    def example(self, number: int) -> int:
        """The type that stands for the family of one."""
        return self._rows[number * _WIDTH + _FIRST]

    def example_of(self, numbers: Ints) -> Ints:
        """The same for many."""
        return np.frombuffer(self._rows, np.int64)[numbers * _WIDTH + _FIRST]

    def examples(self, numbers: Ints) -> tuple[Ints, Ints]:
        """One type for each family among some types, and which of those stands for each."""
        first = self.example_of(numbers)
        examples = distinct(first)
        return examples, np.searchsorted(examples, first)

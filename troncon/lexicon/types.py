"""The distinct tokens and units of a text, and what later stages know of each."""

from array import array
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from troncon.arrays import Bools, Ints, distinct, places_in, rows_of
from troncon.lexicon.families import ALONE, NAMES, name_codes
from troncon.lexicon.index import shared_index
from troncon.lexicon.lexicon import AUXILIARIES, Lexicon
from troncon.lexicon.readings import Entry
from troncon.lexicon.spelling import all_folded, folded
from troncon.lexicon.unlikely import NOUN, USES, marked, unlikely_uses, uses_of

_OPENING, _FIRST, _UNUSUAL, _UNLIKELY, _WIDTH = 0, 1, 2, 3, 4 + NAMES


class Type(NamedTuple):
    """A distinct token or multiword unit."""

    form: str
    entries: Sequence[Entry]
    #: The numbers of a unit's tokens.
    parts: Sequence[int] = ()


class Types:
    """Numbered types. The entries of a token are looked up only if something asks for them."""

    def __init__(self, lexicon: Lexicon, special: Collection[str]) -> None:
        """A word that has one of the `special` names is kept out of its family."""
        self.forms: list[str] = []
        self._lexicon = lexicon
        self._special = np.sort(name_codes([*AUXILIARIES, *special]))
        self._built: dict[int, Type] = {}
        self._first_of_family: dict[int, int] = {}
        self._unmarked: dict[int, list[Entry]] = {}  # looked up for their family's uses
        self._uses_of_family: dict[int, int] = {}
        # Whether it opens a sentence, the first of its family, whether it is unusual, its unlikely
        # uses, its names.
        self._rows = array("q")

    def __len__(self) -> int:
        return len(self.forms)

    def __getitem__(self, number: int) -> Type:
        if number not in self._built:
            form, opening = self.forms[number], self.is_opening(number)
            entries = self._unmarked.pop(number, None) or self._lexicon.entries(
                form, opening=opening
            )
            unlikely = self._rows[number * _WIDTH + _UNLIKELY]
            if unlikely and uses_of(entries) & ~unlikely and not self._lexicon.is_users(form):
                entries = marked(entries, unlikely)
            self._built[number] = Type(form, entries)
        return self._built[number]

    def add(self, new: Type) -> int:
        """Add one that has its entries."""
        number = len(self)
        self._rows.extend((False, number, False, 0, *[0] * NAMES))
        self._built[number] = new
        self.forms.append(new.form)
        return number

    def add_tokens(self, forms: Sequence[str], *, opening: bool = False) -> range:
        """Add plain forms, whose entries are those of the lexicon."""
        numbers = range(len(self), len(self) + len(forms))
        index, keys = shared_index(), all_folded(forms)
        family, names = index.families.find(forms, opening, lambda f: not index.find(folded(f)))
        is_special = places_in(self._special, names)[1].any(axis=1)
        is_listed = np.fromiter(map(self._lexicon.listed.__contains__, keys), bool, len(forms))
        is_unusual = (family == ALONE) & ~is_listed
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
        """Which are in no family and in no table. Every misspelled word is among them."""
        return rows_of(self._rows, _WIDTH, numbers)[:, _UNUSUAL] > 0

    def names(self, numbers: Ints) -> Ints:
        """A row of codes for each: see `families`."""
        return rows_of(self._rows, _WIDTH, numbers)[:, -NAMES:]

    def example(self, number: int) -> int:
        """The type that stands for the family of one."""
        return self._rows[number * _WIDTH + _FIRST]

    def examples(self, numbers: Ints) -> tuple[Ints, Ints]:
        """One type for each family among some types, and which of those stands for each."""
        first = rows_of(self._rows, _WIDTH, numbers)[:, _FIRST]
        examples = distinct(first)
        return examples, np.searchsorted(examples, first)


class Column:
    """Something computed for each type, as an array that catches up with the types."""

    def __init__(self, compute: Callable[[Types, Ints], Any], dtype: DTypeLike) -> None:
        """`compute` is given the numbers of the new ones."""
        self._compute, self._dtype = compute, dtype
        self._types: Types | None = None
        self._values: NDArray[Any] = np.zeros(0, dtype)
        self._done = 0

    def of(self, types: Types) -> NDArray[Any]:
        if types is not self._types:
            self._types, self._done = types, 0
        size = len(types)
        if self._done < size:
            new = np.asarray(self._compute(types, np.arange(self._done, size)), self._dtype)
            if self._done == 0 or size > len(self._values):
                known = self._values[: self._done].reshape(-1, *new.shape[1:])
                self._values = np.empty((2 * size, *new.shape[1:]), self._dtype)
                self._values[: self._done] = known
            self._values[self._done : size] = new
            self._done = size
        return self._values[:size]

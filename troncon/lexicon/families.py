"""Families of words. *Portent* and *tournent* have the same entries but for their own names.

A word's *names* are its form in lower case and its other lemmas. A few thousand families hold most
of French, so what depends only on readings is worked out once per family, and a new word costs no
more than hashing it.
"""

from array import array
from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Hashes, Ints, changes, places_in
from troncon.lexicon import dela
from troncon.lexicon.readings import OPEN_CLASSES, entry
from troncon.lexicon.units import stable_hashes

NAMES = 3
#: Of a word that is one of a kind; of a name that no dictionary lists; of a whole number.
ALONE, _UNKNOWN_NAME, _NUMBER = range(3)
# A family of DELA's is a multiple of the stride, plus this much with a capital, and at an opening.
_CAPITAL, _OPENING, _STRIDE = 1, 2, 4


def name_codes(names: Sequence[str]) -> Ints:
    """The CRC-32 of each."""
    return _checksums(stable_hashes(names))


def _checksums(hashes: Hashes) -> Ints:
    return (hashes >> np.uint64(32)).view(np.int64)


class FamilyTable(NamedTuple):
    """The words of DELA that have a family, all in lower case, sorted by their hashes."""

    hashes: Hashes
    #: For each: its family, whether its key has no other form, and the codes of its other lemmas.
    rows: NDArray[np.uint32]

    def find(
        self, forms: Sequence[str], opening: bool, is_unknown: Callable[[str], bool]
    ) -> tuple[Ints, Ints]:
        """The family of each plain form, going by DELA alone; and the codes of its names."""
        hashes = stable_hashes(list(map(str.lower, forms)))
        places, is_found = places_in(self.hashes, hashes)
        rows = self.rows.reshape(-1, 1 + NAMES).take(places, axis=0) * is_found[:, None]
        family, is_only_form, *lemmas = rows.T
        is_lower, is_title = _where(str.islower, forms), _where(str.istitle, forms)
        # A capital may have lost its accent, so it must have only one spelling to stand for.
        is_capital = is_title & (is_only_form > 0)
        family = family * (is_lower | is_capital) + is_capital * (_CAPITAL + _OPENING * opening)
        for number in np.flatnonzero(~is_found & ~is_lower).tolist():
            if (guess := _family_by_shape(forms[number], opening)) and is_unknown(forms[number]):
                family[number] = guess
        return family, np.column_stack([_checksums(hashes), *lemmas])


class FamilySorter:
    """Sorts the words of DELA into families."""

    def __init__(self) -> None:
        self._families: dict[tuple[str, tuple[int, ...]], int] = {}
        self._hashes: list[Hashes] = []
        self._forms: list[str] = []  # hashed by the thousand, so as not to keep them all
        self._rows = array("I")  # the family, a checksum of the key, the other lemmas
        self._every_key = array("I")

    def add(self, form: str, key: str, codes: str, lemmas: str) -> None:
        """Count a form, with its codes and lemmas as the index has them."""
        self._every_key.append(crc32(key.encode()))
        is_usual = len(form) > 1 and form.isalpha() and form.islower() and _is_open(codes)
        if is_usual and (named := _named(lemmas)):
            places, others = named
            family = self._families.setdefault((codes, places), _STRIDE * (len(self._families) + 1))
            self._rows.fromlist([family, self._every_key[-1], *others])
            self._forms.append(form)
            if len(self._forms) == 1000:
                self._hashes.append(stable_hashes(self._forms))
                self._forms.clear()

    def table(self) -> FamilyTable:
        family, key, *lemmas = np.array(self._rows).reshape(-1, 1 + NAMES).T
        keys = np.sort(self._every_key)
        rows = np.column_stack([family, ~np.isin(key, keys[~changes(keys)]), *lemmas])
        hashes = np.concatenate([*self._hashes, stable_hashes(self._forms)])
        order = np.argsort(hashes)
        return FamilyTable(hashes[order], rows[order].astype(np.uint32).ravel())


def _where(test: Callable[[str], bool], forms: Sequence[str]) -> Bools:
    return np.fromiter(map(test, forms), bool, len(forms))


def _family_by_shape(form: str, opening: bool) -> int:
    if form.isdecimal():
        return _NUMBER
    is_name = form.isalpha() and form[0].isupper() and form[1:].islower() and form != form.lower()
    # At an opening, its ending is a clue; and *Ier* or *XIe* is an ordinal.
    return _UNKNOWN_NAME if is_name and not opening and form[0] not in "IVX" else ALONE


@cache
def _is_open(codes: str) -> bool:
    """If not, the lexicon drops these lines and guesses from the word's ending."""
    return any(entry("", dela.translate(c)).category in OPEN_CLASSES for c in codes.split("|"))


@lru_cache(maxsize=1024)  # the forms of one lemma come together
def _named(lemmas: str) -> tuple[tuple[int, ...], list[int]] | None:
    """Which name each line has for lemma, and the codes of all but the first; if they are usual."""
    names = list(dict.fromkeys(["", *lemmas.split("\t")]))
    if len(names) > NAMES or lemmas != lemmas.lower():
        return None
    codes = [crc32(name.encode()) for name in names] + [0] * NAMES
    return tuple(map(names.index, lemmas.split("\t"))), codes[1:NAMES]

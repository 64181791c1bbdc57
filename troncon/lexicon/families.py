"""Families of words. *Portent* and *tournent* have the same entries but for their own names.

A word's *names* are its form in lower case and its other lemmas. A few thousand families hold most
of French, so what depends only on readings is worked out once per family, and a new word costs no
more than hashing it.
"""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import compress
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Hashes, Ints, Numbering, changes, places_in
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
        self._families: Numbering[tuple[str, tuple[int, ...]]] = Numbering(self._add_family)
        self._hashes: list[Hashes] = []
        self._rows: list[
            NDArray[np.uint32]
        ] = []  # the family, a checksum of the key, the other lemmas
        self._every_key: list[Ints] = []

    def add(self, forms: list[str], keys: Ints, codes: list[str], lemmas: list[str]) -> None:
        """Count some forms, with their keys' checksums, and codes and lemmas as in the index."""
        self._every_key.append(keys)
        usual = [
            form.isalpha() and form.islower() and len(form) > 1 and _is_open(own)
            for form, own in zip(forms, codes, strict=True)
        ]
        forms, codes, lemmas = (list(compress(column, usual)) for column in (forms, codes, lemmas))
        numbers = {one: number for number, one in enumerate(dict.fromkeys(lemmas))}
        named, which = list(map(_named, numbers)), list(map(numbers.__getitem__, lemmas))
        places = map([places for places, _ in named].__getitem__, which)
        family = self._families.of(list(zip(codes, places, strict=True)))
        others = np.array([others for _, others in named], np.int64).reshape(-1, NAMES - 1)
        self._rows.append(
            np.column_stack([family, keys[usual], others[which]])[family != ALONE].astype(np.uint32)
        )
        self._hashes.append(stable_hashes(forms)[family != ALONE])

    def table(self) -> FamilyTable:
        rows = np.concatenate(self._rows)
        keys, hashes = np.sort(np.concatenate(self._every_key)), np.concatenate(self._hashes)
        rows[:, 1] = ~np.isin(rows[:, 1], keys[~changes(keys)])
        order = np.argsort(hashes)
        return FamilyTable(hashes[order], rows.take(order, axis=0).ravel())

    def _add_family(self, key: tuple[str, tuple[int, ...]]) -> int:
        _, places = key
        return _STRIDE * (len(self._families) + 1) if places else ALONE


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


def _named(lemmas: str) -> tuple[tuple[int, ...], Sequence[int]]:
    """Which name each line has for lemma, if they are usual; and the codes of all but the first."""
    if lemmas.isalpha() and lemmas.islower():  # a short cut for most
        return (1,), (crc32(lemmas.encode()), *[0] * (NAMES - 2))
    each = lemmas.split("\t")
    names = list(dict.fromkeys(["", *each]))
    codes = [crc32(name.encode()) for name in names[1:]] + [0] * NAMES
    is_usual = len(names) <= NAMES and lemmas == lemmas.lower()
    return tuple(map(names.index, each)) if is_usual else (), codes[: NAMES - 1]

"""Families of words. *Portent* and *tournent* have the same entries but for their own names.

A word's *names* are its form in lower case and its other lemmas. A few thousand families hold most
of French, so what depends only on readings is worked out once per family, and a new word costs no
more than hashing it.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Hashes, Ints, places_in
from troncon.lexicon.guesser import ending_of
from troncon.lexicon.units import stable_hashes

NAMES = 3
#: Of a word that is one of a kind. The families of words that no dictionary lists are below it.
ALONE = 0
# Those of a whole number and of names; and the first of those that go by a word's ending.
_NUMBER, _UNKNOWN_NAME, _COMPOUND_NAME, _GUESSED = range(-1, -5, -1)
# A family of DELA's is a multiple of the stride, plus this much with a capital, and at an opening.
_CAPITAL, _OPENING, STRIDE = 1, 2, 4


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
        family, is_only_form, *lemmas = rows.T.astype(np.int64)
        is_lower, is_title = _where(str.islower, forms), _where(str.istitle, forms)
        # A capital may have lost its accent, so it must have only one spelling to stand for.
        is_capital = is_title & (is_only_form > 0)
        family = family * (is_lower | is_capital) + is_capital * (_CAPITAL + _OPENING * opening)
        for number in np.flatnonzero(~is_found).tolist():
            if (guess := _family_by_shape(forms[number], opening)) and is_unknown(forms[number]):
                family[number] = guess
        return family, np.column_stack([_checksums(hashes), *lemmas])


def _where(test: Callable[[str], bool], forms: Sequence[str]) -> Bools:
    return np.fromiter(map(test, forms), bool, len(forms))


def _family_by_shape(form: str, opening: bool) -> int:
    """That of a form, if no dictionary has it."""
    if form.isdecimal():
        return _NUMBER
    if not form or form[0] in "IVX":  # *Ier* or *XIe* is an ordinal
        return ALONE
    lower = form.lower()
    is_name = form[0].isupper() and form != lower and not form.isupper()
    if not form.isalpha():
        *_, last = parts = form.split("-")
        is_compound = form.istitle() and all(map(str.isalpha, parts)) and len(last) > 2
        return _COMPOUND_NAME if is_name and is_compound and not opening else ALONE
    is_name = is_name and form[1:].islower()
    if is_name and not opening:
        return _UNKNOWN_NAME
    # Its ending is a clue, at an opening too. With an s or an x, more than that tells its number.
    is_guessed = (is_name or (form.islower() and form == lower)) and lower[-1] not in "sx"
    return _GUESSED - 2 * ending_of(lower) - is_name if is_guessed else ALONE

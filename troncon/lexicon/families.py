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
from troncon.lexicon.units import stable_hashes

NAMES = 3
#: Of a word that is one of a kind; of a name that no dictionary lists; of a whole number.
ALONE, _UNKNOWN_NAME, _NUMBER = range(3)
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
        family, is_only_form, *lemmas = rows.T
        is_lower, is_title = _where(str.islower, forms), _where(str.istitle, forms)
        # A capital may have lost its accent, so it must have only one spelling to stand for.
        is_capital = is_title & (is_only_form > 0)
        family = family * (is_lower | is_capital) + is_capital * (_CAPITAL + _OPENING * opening)
        for number in np.flatnonzero(~is_found & ~is_lower).tolist():
            if (guess := _family_by_shape(forms[number], opening)) and is_unknown(forms[number]):
                family[number] = guess
        return family, np.column_stack([_checksums(hashes), *lemmas])


def _where(test: Callable[[str], bool], forms: Sequence[str]) -> Bools:
    return np.fromiter(map(test, forms), bool, len(forms))


def _family_by_shape(form: str, opening: bool) -> int:
    if form.isdecimal():
        return _NUMBER
    is_name = form.isalpha() and form[0].isupper() and form[1:].islower() and form != form.lower()
    # At an opening, its ending is a clue; and *Ier* or *XIe* is an ordinal.
    return _UNKNOWN_NAME if is_name and not opening and form[0] not in "IVX" else ALONE

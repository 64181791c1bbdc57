"""Which readings of a form are very unlikely, by its counts: *table* as a verb."""

from collections.abc import Sequence
from functools import cache, reduce
from operator import or_

import numpy as np

from troncon.arrays import Ints
from troncon.lexicon.readings import Entry, Reading, Readings
from troncon.lexicon.usage import shared_usage

NOUN, _ADJECTIVE, _FINITE, _PARTICIPLE, _NONFINITE, _ADVERB = (1 << bit for bit in range(6))
#: Any set of those bits is below this.
USES = 1 << 6
#: A use is unlikely below this share of a form's uses, once it is given `_BENEFIT` more.
_SHARE, _BENEFIT = 0.06, 0.5
#: The counts come mostly from novels, which have few verbs in the present.
_FINITE_WEIGHT = 4
_OF_CATEGORY = {"N": NOUN, "ADJ": _ADJECTIVE, "ADV": _ADVERB}


def unlikely_uses(codes: Ints) -> Ints:
    """For some forms in lower case, given by their `name_codes`, the uses that they seldom have."""
    counts = shared_usage().of_forms(codes)
    verbal = counts.finite * _FINITE_WEIGHT, counts.past_participle, counts.nonfinite
    uses = counts.noun, counts.adjective, *verbal, counts.adverb
    is_unlikely = np.column_stack(uses) + _BENEFIT < _SHARE * counts.total[:, None]
    bits: Ints = is_unlikely @ (1 << np.arange(len(uses)))
    return bits


def uses_of(entries: Sequence[Entry]) -> int:
    """The uses that some entries allow."""
    uses = 0
    for entry in entries:
        uses |= _uses(entry.readings)
    return uses


def marked(entries: Sequence[Entry], unlikely: int) -> list[Entry]:
    """The entries, with the feature `unlikely` on the readings that have such a use."""
    return [entry._replace(readings=_marked(entry.readings, unlikely)) for entry in entries]


@cache
def _uses(readings: Readings) -> int:
    return reduce(or_, map(_uses_of, readings))


@cache
def _marked(readings: Readings, unlikely: int) -> Readings:
    return frozenset(Reading(r.category, r.features | _marks(r, unlikely)) for r in readings)


def _marks(reading: Reading, unlikely: int) -> set[str]:
    uses = _uses_of(reading)
    if uses & unlikely == _ADJECTIVE != uses:
        return {"seldom_adjective"}
    return {"unlikely"} if uses and not uses & ~unlikely else set()


def _uses_of(reading: Reading) -> int:
    if "proper" in reading.features:
        return 0
    if reading.category != "V":
        return _OF_CATEGORY.get(reading.category, 0)
    if "ppast" in reading.features:
        return _PARTICIPLE | _ADJECTIVE
    return _NONFINITE if reading.features & {"inf", "ppres"} else _FINITE

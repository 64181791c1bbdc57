"""What a form can be: its readings, grouped in entries."""

from functools import cache
from typing import NamedTuple

CATEGORIES = frozenset(
    "N ADJ V AUX ADV PREP DET NUM CL PRO NEG NEGPAS CONJ INTJ PFX PUNCT X".split()  # noqa: SIM905
)
#: The categories that come from the dictionary. The others come from our tables alone.
OPEN_CLASSES = frozenset({"N", "ADJ", "V", "ADV", "INTJ", "PFX"})
#: The features that code gives; the tables bring the others.
FEATURES = frozenset(
    """masc fem sing plur p1 p2 p3 ind subj imp inf ppres ppast pres impf past fut cond
    proper capital capitals rare unknown multi phrase det digits roman ord initial unit human
    repeated respelled unlikely seldom_adjective
    """.split()  # noqa: SIM905
)


class Reading(NamedTuple):
    category: str
    features: frozenset[str]

    @classmethod
    def parse(cls, code: str) -> "Reading":
        """A reading from its code, such as `N+fem+sing`."""
        category, *features = code.split("+")
        return cls(category, frozenset(features))

    def __str__(self) -> str:
        return "+".join([self.category, *sorted(self.features)])


Readings = frozenset[Reading]


class Entry(NamedTuple):
    """The readings that a form has under one lemma. They share their category."""

    #: The spelling that was found, which may have accents that the text lacks.
    form: str
    lemma: str
    category: str
    readings: Readings

    def having(self, feature: str) -> "Entry":
        return Entry(self.form, self.lemma, self.category, _having(self.readings, feature))

    def has(self, feature: str) -> bool:
        return feature in _features(self.readings)


def entry(form: str, code: str, lemma: str | None = None) -> Entry:
    """An entry from the codes of its readings, such as `V+inf V+ppast`."""
    return Entry(form, lemma or form, *_parsed(code))


@cache
def _parsed(codes: str) -> tuple[str, Readings]:
    readings = [Reading.parse(code) for code in codes.split()]
    return readings[0].category, frozenset(readings)


@cache
def _features(readings: Readings) -> frozenset[str]:
    return frozenset().union(*(reading.features for reading in readings))


@cache
def _having(readings: Readings, feature: str) -> Readings:
    return frozenset(Reading(r.category, r.features | {feature}) for r in readings)

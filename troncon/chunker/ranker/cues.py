"""What a word says of the clause around it, going by its readings alone."""

from collections.abc import Sequence
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from troncon.lexicon.readings import Entry, Reading, Readings

# The bits of `cues`. A word has each one that any of its usual readings gives.
(
    FINITE,  # an imperative too
    PAST,
    NONFINITE,
    NOMINAL,  # a noun or an adjective
    NAME,
    DETERMINER,
    PREPOSITION,
    DE,
    QUE,
    CLITIC,  # or whatever else stands just before a verb: ne, qui, ça
    OBJECT,  # le, lui, y, en
    DIRECT,  # le, la, les
    REFLEXIVE,  # se, -toi
    ENCLITIC,
    NE,
    PAS,
    AVOIR,
    ETRE,
    DEGREE,
    COMPARES,  # what calls for a que: given by `COMPARING`, since a family has no say in it
) = (1 << bit for bit in range(20))
COMPARING = """plus moins aussi autant si tant tellement tel telle tels telles même mêmes autre
    autres mieux meilleur meilleure meilleurs meilleures pire plutôt davantage autrement ailleurs
    """.split()  # noqa: SIM905

#: The landmarks of a sentence. Context settles the last two: whether *si* or *comme* is a
#: subordinator, and which words are finite verbs. A verb that has a clitic is `VERB` plus one.
STOP, COMMA, COORDINATOR, SUBORDINATOR, QUI, QUE_MARK, DOUBTFUL, VERB = range(1, 9)
#: The bits of `subjects`: a verb after a noun in either number, after *je* or *tu*, after nothing.
SINGULAR, PLURAL, PERSONAL, IMPERATIVE = 1, 2, 4, 8

#: A subject and an object of the same person make a verb pronominal: *je me*, *nous nous*.
_PERSONS = {"je": 1, "me": 1, "tu": 2, "te": 2, "nous": 3, "-nous": 3, "vous": 4, "-vous": 4}
_OF_LEMMAS = {"avoir": AVOIR, "être": ETRE, "se": REFLEXIVE, "-toi": REFLEXIVE, "qui": CLITIC}


class Cues(NamedTuple):
    cues: int
    landmark: int
    #: Of a clitic.
    person: int
    subjects: int
    #: Of a determiner, a noun or a pronoun: `SINGULAR`, `PLURAL` or both.
    number: int


def cues_of(form: str, entries: Sequence[Entry]) -> Cues:
    cues, landmark, subjects, number = _of_readings(tuple([e.readings for e in entries]))
    person = 0
    for entry in entries:
        if entry.category in ("AUX", "CL", "PRO"):
            cues |= _OF_LEMMAS.get(entry.lemma, 0)
            person = person or _PERSONS.get(entry.lemma, 0)
            landmark = QUI if entry.lemma == "qui" else landmark
    return Cues(cues, COMMA if form == "," else landmark, person, subjects, number)


@cache
def _of_readings(entries: tuple[Readings, ...]) -> tuple[int, int, int, int]:
    every = [reading for readings in entries for reading in readings]
    usual = [reading for reading in every if "rare" not in reading.features] or every
    cues, subjects, number = (
        reduce(or_, map(bits, usual), 0) for bits in (_cues, _subjects, _number)
    )
    return cues, _landmark(every, usual, cues), subjects, number


@cache
def _cues(reading: Reading) -> int:
    category, has = reading
    is_clitic = category == "CL"
    holds = {
        FINITE: _subjects(reading),
        PAST: "ppast" in has,
        NONFINITE: has & {"inf", "ppres"} and category == "V",
        NOMINAL: category in ("N", "ADJ"),
        NAME: "proper" in has,
        DETERMINER: category in ("DET", "NUM") and not has & {"all", "rel"},
        PREPOSITION: category == "PREP",
        DE: category == "PREP" and "de" in has,
        QUE: category == "PRO" and "object" in has,
        CLITIC: (is_clitic and "after" not in has) or category == "NEG" or "neuter" in has,
        OBJECT: is_clitic and has & {"acc", "dat", "y", "en"},
        DIRECT: is_clitic and "acc" in has,
        ENCLITIC: is_clitic and "after" in has,
        NE: category == "NEG",
        PAS: category == "NEGPAS",
        DEGREE: "degree" in has,
    }
    return sum(bit for bit, truth in holds.items() if truth)


@cache
def _subjects(reading: Reading) -> int:
    category, has = reading
    if category != "V" or not has & {"ind", "subj", "imp"}:
        return 0
    if "p3" not in has:
        return IMPERATIVE if "imp" in has else PERSONAL
    return PLURAL if "plur" in has else SINGULAR


@cache
def _number(reading: Reading) -> int:
    category, has = reading
    if category not in ("DET", "NUM", "N", "PRO"):
        return 0
    return SINGULAR * ("plur" not in has) | PLURAL * ("sing" not in has)


def _landmark(every: Sequence[Reading], usual: Sequence[Reading], cues: int) -> int:
    if cues & QUE:
        return QUE_MARK
    if all(category == "PUNCT" and "quote" not in has for category, has in usual):
        return STOP
    if any("coord" in has for _, has in usual):
        return COORDINATOR
    if not any(category == "CONJ" or "oblique" in has for category, has in usual):
        return 0
    is_other = cues & (CLITIC | DEGREE) or any(category == "PREP" for category, _ in every)
    return DOUBTFUL if is_other else SUBORDINATOR

"""What the ranker may know about a token: hashed traits of its type, and of its place."""

import re
from collections.abc import Sequence
from functools import cache
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints
from troncon.lexicon.families import name_codes
from troncon.lexicon.readings import Entry, Readings
from troncon.lexicon.types import Column, Type, Types
from troncon.lexicon.vocabulary import Tokens

Codes = NDArray[np.uint32]

#: `tags` are the categories, with moods and rarity. `kind` is the word itself for a function word,
#: and its tags for any other. `inflection` is the genders and numbers that it may have.
OF_TYPE = ("word", "lemma", "suffix", "shape", "tags", "kind", "inflection", "roles")
TRAITS = (
    *OF_TYPE,
    *("anchor_lemma", "anchor_kind", "anchor_inflection", "verb_lemma", "negation"),
    *("verb_before", "verb_after", "unit_ahead", "unit_across"),
)

_CONTENT_CATEGORIES = frozenset({"N", "ADJ", "V", "ADV", "PFX", "X"})
_TELLING = frozenset(
    """ind subj imp inf ppres ppast rare shy proper unknown digits ord phrase title day month
    quant degree""".split()  # noqa: SIM905
)
# Bits of `roles`, from which the traits of a place are computed.
_ADVERB, _NE, _PAS, _BREAK, _VERB, _SURE_VERB, _COORD = (1 << bit for bit in range(7))
_DIGIT = re.compile(r"\d")


def code(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


class Traits:
    def __init__(self) -> None:
        self._of_types = Column(_of_types, np.uint32)

    def of(self, tokens: Tokens) -> dict[str, Codes]:
        """Each trait by name, with one element per token."""
        of_types = self._of_types.of(tokens.types)
        columns = np.ascontiguousarray(of_types.take(tokens.type, axis=0).T)
        traits = dict(zip(OF_TYPE, columns, strict=True))
        unit_tags = of_types[tokens.unit_type, OF_TYPE.index("tags")]
        return traits | _of_places(traits) | _of_units(tokens, unit_tags)


def _of_types(types: Types, numbers: Ints) -> Ints:
    """A row of `OF_TYPE` for each."""
    examples, which = types.examples(numbers)
    rows = np.array([_of_family(types[number]) for number in examples.tolist()])[which]
    lemma, shape, tags, inflection, roles, is_closed = rows.T
    # The name that an example has for lemma, each member of its family has of its own.
    is_lemma = types.names(examples)[which] == lemma[:, None]
    lemma = np.where(is_lemma.any(axis=1), (types.names(numbers) * is_lemma).max(axis=1), lemma)
    lowered = map(str.lower, types.forms_of(numbers))
    words = [word if word.isalpha() else _DIGIT.sub("0", word) for word in lowered]
    word, suffix = name_codes(words), name_codes([word[-3:] for word in words])
    lemma = np.where(lemma == code(""), word, lemma)
    kind = np.where(is_closed, np.where(roles & _VERB, lemma ^ tags, word), tags)
    return np.column_stack([word, lemma, suffix, shape, tags, kind, inflection, roles])


def _of_family(example: Type) -> tuple[int, ...]:
    form, entries, _ = example
    shape = 1 + form[:1].isupper() + 2 * form.isupper() + 4 * ("-" in form)
    return code(_lemma(entries)), shape, *_of_readings(tuple([e.readings for e in entries]))


def _lemma(entries: Sequence[Entry]) -> str:
    """That of the verb, if there is one: verbs have the most forms to bring together."""
    for entry in entries:
        if entry.category == "V" and not entry.has("rare"):
            return entry.lemma
    return entries[0].lemma.lower() if entries and entries[0].form.isalpha() else ""


@cache
def _of_readings(entries: tuple[Readings, ...]) -> tuple[int, int, int, bool]:
    """The tags, inflection and roles of some readings, and whether they make a function word."""
    readings = [reading for readings in entries for reading in readings]
    tags = {"+".join([r.category, *sorted(r.features & _TELLING)]) for r in readings}
    usual = [reading for reading in readings if "rare" not in reading.features]
    categories = {reading.category for reading in usual}
    finite = [r.category in ("V", "AUX") and bool(r.features & {"ind", "subj"}) for r in usual]
    inflection = 0
    for r in usual:
        if r.category in ("N", "ADJ", "DET") or "ppast" in r.features:
            genders = 0b0011 * ("fem" not in r.features) | 0b1100 * ("masc" not in r.features)
            numbers = 0b0101 * ("plur" not in r.features) | 0b1010 * ("sing" not in r.features)
            inflection |= genders & numbers
        elif "ind" in r.features and "p3" in r.features:
            inflection |= 0b100000 if "plur" in r.features else 0b010000
    is_filler = any(r.features & {"filler", "quote"} for r in usual)
    is_break = not readings or (categories <= {"PUNCT"} and not is_filler)
    roles = (
        _ADVERB * (("ADV" in categories and "CONJ" not in categories) or is_filler)
        | _ADVERB * any("after" in r.features for r in usual)
        | _NE * ("NEG" in categories)
        | _PAS * ("NEGPAS" in categories)
        | _BREAK * is_break
        | _VERB * ("V" in categories)
        | _SURE_VERB * (any(finite) and categories <= {"V", "AUX"})
        | _COORD * any("coord" in r.features for r in usual)
    )
    is_closed = bool(categories - _CONTENT_CATEGORIES) and not any("digits" in tag for tag in tags)
    return code(" ".join(sorted(tags))), inflection, roles, is_closed


def _last(where: Bools) -> Ints:
    """For each token, the nearest one before it where something holds, or else the first."""
    found = np.zeros(len(where), np.int64)
    np.maximum.accumulate((np.arange(len(where)) * where)[:-1], out=found[1:])
    return found


def _of_places(traits: dict[str, Codes]) -> dict[str, Codes]:
    """What lies further off than a window shows, within the sentence."""
    roles = traits["roles"]
    is_break = roles & _BREAK != 0
    last_break = _last(is_break)
    # The anchor is the last word that is no adverb: "a" in "il n'a pas encore dormi".
    anchor = _last(roles & _ADVERB == 0)
    verb = _last(roles & (_VERB | _BREAK) != 0)
    ne, pas = _last(roles & _NE != 0), _last(roles & _PAS != 0)
    is_negated = ne > last_break
    distance = np.minimum((np.arange(len(roles)) - ne) // 3, 3)
    is_sure = roles & _SURE_VERB != 0
    is_stop = is_break | is_sure
    next_is_verb = is_sure[::-1][_last(is_stop[::-1])][::-1]
    return {
        "anchor_lemma": traits["lemma"][anchor],
        "anchor_kind": traits["kind"][anchor],
        "anchor_inflection": traits["inflection"][anchor],
        "verb_lemma": traits["lemma"][verb],
        "negation": (is_negated * (1 + distance + 4 * (pas > ne))).astype(np.uint32),
        "verb_before": is_sure[_last(is_stop)].astype(np.uint32),
        "verb_after": (next_is_verb & ~is_break).astype(np.uint32),
    }


def _of_units(tokens: Tokens, tags: Codes) -> dict[str, Codes]:
    """The units that start with each token, and those that go on into it from the one before."""
    starting, going_on = np.zeros((2, len(tokens) + 1), np.uint32)
    np.add.at(starting, tokens.unit_start, tags)
    np.add.at(going_on, tokens.unit_start + 1, tags)
    np.subtract.at(going_on, tokens.unit_end, tags)
    return {"unit_ahead": starting[:-1], "unit_across": np.cumsum(going_on[:-1], dtype=np.uint32)}

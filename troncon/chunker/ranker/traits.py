"""What the ranker may know about a token: hashed traits of its type, and of its place."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import Any
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, cached_property, gather, places_in
from troncon.chunker.ranker.columns import Found
from troncon.chunker.ranker.cues import COMPARES, COMPARING, Cues, cues_of
from troncon.chunker.ranker.habits import HABITS, habits_of
from troncon.files.bundle import Arrays
from troncon.lexicon.columns import Column, FamilyColumn
from troncon.lexicon.families import name_codes
from troncon.lexicon.readings import Entry, Readings
from troncon.lexicon.types import Type, Types
from troncon.lexicon.vocabulary import Tokens

Codes = NDArray[np.uint32]
#: Codes, or small numbers in a narrower type.
Values = NDArray[np.unsignedinteger[Any]]

#: `tags` are the categories, with moods and rarity. `kind` is the word itself for a function word,
#: and its tags for any other. `inflection` is the genders and numbers that it may have.
OF_TYPE = ("word", "lemma", "suffix", "shape", "tags", "kind", "inflection", "roles", *Cues._fields)

_CONTENT_CATEGORIES = frozenset({"N", "ADJ", "V", "ADV", "PFX", "X"})
_TELLING = frozenset(
    """ind subj imp inf ppres ppast rare shy proper unknown digits ord phrase title day month
    quant degree""".split()  # noqa: SIM905
)
# Bits of `roles`, from which the traits of a place are computed.
_ADVERB, _NE, _PAS, _BREAK, _VERB, _SURE_VERB, _COORD = (1 << bit for bit in range(7))
_FEW_TOKENS = 2000
_DIGIT = re.compile(r"\d")
_COMPARING = np.sort(name_codes(COMPARING))


def code(text: str) -> int:
    return crc32(text.encode("utf-8", "surrogatepass"))


class Traits:
    """The traits of the types met so far."""

    def __init__(self) -> None:
        self._of_families = FamilyColumn(_of_families, np.uint32, "families")
        self._of_types = Column(self._traits_of, np.uint32, "traits")
        self._habits = Column(self._habits_of, np.uint8, "habits")

    def saved(self, types: Types) -> Arrays:
        columns = self._of_families, self._of_types, self._habits
        return {name: one for column in columns for name, one in column.saved(types).items()}

    def of(self, tokens: Tokens) -> "TokenTraits":
        types = tokens.types
        return TokenTraits(tokens, self._of_types.of(types), lambda: self._habits.of(types))

    def _traits_of(self, types: Types, numbers: Ints) -> Ints:
        return _of_types(types, numbers, self._of_families.of(types)[numbers].astype(np.int64))

    def _habits_of(self, types: Types, numbers: Ints) -> Values:
        columns = [OF_TYPE.index(name) for name in ("word", "lemma", "cues", "subjects")]
        return habits_of(*self._of_types.of(types)[numbers][:, columns].T.astype(np.int64))


class TokenTraits(dict[str, Values]):
    """Each trait by name, with one element per token, computed when a feature first asks for it."""

    def __init__(self, tokens: Tokens, of_types: Codes, habits: Callable[[], Values]) -> None:
        self.tokens, self._of_types, self._habits_of_types = tokens, of_types, habits
        #: The batch's own types, whose tables fit the processor's cache; and which each token has.
        self._types, self._numbers = tokens.type, np.arange(len(tokens))
        if len(tokens) > _FEW_TOKENS:
            is_met = np.zeros(len(of_types), bool)
            is_met[tokens.type] = True
            own = Found(is_met)
            self._types, self._numbers = own.places, own.count_before.take(tokens.type).astype(int)
        else:
            self.update(zip(OF_TYPE, self._traits, strict=True))

    def __missing__(self, name: str) -> Values:
        values = OF_PLACE[name](self) if name in OF_PLACE else gather(self._of(name), self._numbers)
        self[name] = values
        return values

    def at(self, name: str, places: Ints) -> Values:
        """A trait of a few tokens."""
        if name in self or name in OF_PLACE:
            return self[name].take(places)
        return self._of(name).take(self._numbers.take(places))

    def habit(self, rows: Ints, places: Ints) -> Values:
        """One of `HABITS` for each of a few tokens, by its number."""
        return self._habits.take(rows * len(self._types) + self._numbers.take(places))

    def listed(self) -> Iterator[tuple[str, list[int]]]:
        """The name and the values of each trait of types."""
        tables = (
            table.take(self._numbers, axis=1).tolist() for table in (self._traits, self._habits)
        )
        return zip((*OF_TYPE, *HABITS), chain(*tables), strict=True)

    def has(self, cue: int) -> Bools:
        has: Bools = self["cues"] & cue != 0
        return has

    @cached_property
    def _habits(self) -> Values:
        return self._habits_of_types().take(self._types, axis=0).T.copy()

    @cached_property
    def _traits(self) -> Values:
        return self._of_types.take(self._types, axis=0).T.copy()

    @cached_property
    def is_adverb(self) -> Bools:
        is_adverb: Bools = self["roles"] & _ADVERB != 0
        return is_adverb

    @cached_property
    def anchor(self) -> Ints:
        """The last word before each that is no adverb: "a" in "il n'a pas encore dormi"."""
        anchor: Ints = self.words.places.take(self.words.count_before[:-1] - 1)
        anchor[0] = 0
        return anchor

    @cached_property
    def words(self) -> Found:
        """The tokens that are no adverbs."""
        return Found(~self.is_adverb)

    @cached_property
    def unit_tags(self) -> Codes:
        tags: Codes = self._of_types[self.tokens.unit_type, OF_TYPE.index("tags")]
        return tags

    def _of(self, name: str) -> Values:
        """A trait of each of the batch's types."""
        table, names = (self._traits, OF_TYPE) if name in OF_TYPE else (self._habits, HABITS)
        row: Values = table[names.index(name)]
        return row


class ListedTraits(dict[str, list[int]]):
    """The same as lists, for a few tokens that are read one at a time."""

    def __init__(self, traits: TokenTraits) -> None:
        super().__init__(traits.listed())
        self._arrays = traits
        self.anchor, self.is_adverb = traits.anchor.tolist(), traits.is_adverb.tolist()

    def __missing__(self, name: str) -> list[int]:
        values: list[int] = self._arrays[name].tolist()
        self[name] = values
        return values

    def at(self, name: str, place: int) -> int:
        return self[name][place]

    def habit(self, row: int, place: int) -> int:
        return self[HABITS[row]][place]

    @cached_property
    def words(self) -> Found:
        return Found([not is_adverb for is_adverb in self.is_adverb])


def _of_types(types: Types, numbers: Ints, rows: Ints) -> Ints:
    """A row of `OF_TYPE` for each, from the row of its family."""
    lemma, shape, tags, inflection, roles, is_closed, cues, *others = rows.T
    # The name that an example has for lemma, each member of its family has of its own.
    is_lemma = types.names(types.example_of(numbers)) == lemma[:, None]
    lemma = np.where(is_lemma.any(axis=1), (types.names(numbers) * is_lemma).max(axis=1), lemma)
    lowered = map(str.lower, types.forms_of(numbers))
    words = [word if word.isalpha() else _DIGIT.sub("0", word) for word in lowered]
    word, suffix = name_codes(words), name_codes([word[-3:] for word in words])
    lemma = np.where(lemma == code(""), word, lemma)
    kind = np.where(is_closed, np.where(roles & _VERB, lemma ^ tags, word), tags)
    cues = cues | COMPARES * places_in(_COMPARING, word)[1]
    columns = word, lemma, suffix, shape, tags, kind, inflection, roles, cues, *others
    return np.column_stack(columns)


def _of_families(types: Types, examples: Ints) -> list[tuple[int, ...]]:
    return [_of_family(types[number]) for number in examples.tolist()]


def _of_family(example: Type) -> tuple[int, ...]:
    form, entries, _ = example
    shape = 1 + form[:1].isupper() + 2 * form.isupper() + 4 * ("-" in form)
    of_readings = _of_readings(tuple([e.readings for e in entries]))
    return code(_lemma(entries)), shape, *of_readings, *cues_of(form, entries)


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
    counts = np.zeros(len(where), np.int64)
    where[:-1].cumsum(out=counts[1:])
    return np.concatenate([counts[:1], where.nonzero()[0]]).take(counts)


def _verb_lemma(traits: TokenTraits) -> Values:
    return traits["lemma"][_last(traits["roles"] & (_VERB | _BREAK) != 0)]


def _negation(traits: TokenTraits) -> Values:
    """How far back a *ne* is, and whether it has had its *pas*."""
    roles = traits["roles"]
    ne, pas, last_break = (_last(roles & role != 0) for role in (_NE, _PAS, _BREAK))
    distance = np.minimum((np.arange(len(roles)) - ne) // 3, 3)
    negation: Codes = ((ne > last_break) * (1 + distance + 4 * (pas > ne))).astype(np.uint32)
    return negation


def _has_sure_verb(roles: Values) -> Values:
    """Whether a word that can only be a finite verb has come since the last punctuation."""
    found: Values = (roles & _SURE_VERB != 0)[_last(roles & (_BREAK | _SURE_VERB) != 0)]
    return found.astype(np.uint32)


def _verb_after(traits: TokenTraits) -> Values:
    roles = traits["roles"]
    found: Values = _has_sure_verb(roles[::-1])[::-1] * (roles & _BREAK == 0)
    return found


def _unit_ahead(traits: TokenTraits) -> Values:
    """The units that start with each token."""
    starting = np.zeros(len(traits.tokens), np.uint32)
    np.add.at(starting, traits.tokens.unit_start, traits.unit_tags)
    return starting


def _unit_across(traits: TokenTraits) -> Values:
    """The units that go on into each token from the one before."""
    going_on = np.zeros(len(traits.tokens) + 1, np.uint32)
    np.add.at(going_on[1:], traits.tokens.unit_start, traits.unit_tags)
    np.subtract.at(going_on, traits.tokens.unit_end, traits.unit_tags)
    return np.add.accumulate(going_on[:-1], dtype=np.uint32)


#: `use` is the kind, with what the word most often is. The others are what lies further off than a
#: window shows, within the sentence.
OF_PLACE: dict[str, Callable[[TokenTraits], Values]] = {
    "use": lambda traits: traits["kind"] + traits["usual"],
    "anchor_lemma": lambda traits: traits["lemma"][traits.anchor],
    "anchor_kind": lambda traits: traits["kind"][traits.anchor],
    "anchor_inflection": lambda traits: traits["inflection"][traits.anchor],
    "verb_lemma": _verb_lemma,
    "negation": _negation,
    "verb_before": lambda traits: _has_sure_verb(traits["roles"]),
    "verb_after": _verb_after,
    "unit_ahead": _unit_ahead,
    "unit_across": _unit_across,
}
TRAITS = (*OF_TYPE, *HABITS, *OF_PLACE)

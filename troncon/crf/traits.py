"""What a CRF may know of each token: its spelling, and its given tag or the lexicon's readings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from typing import NamedTuple

from troncon.arrays import Ints
from troncon.documents.document import Sentence
from troncon.lexicon.columns import Column
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import Readings
from troncon.lexicon.spelling import plain
from troncon.lexicon.tokenizer import Span
from troncon.lexicon.types import Type, Types
from troncon.lexicon.vocabulary import Tokens, Vocabulary

OF_SPELLING = ("form", "word", "suffix2", "suffix3", "shape")
#: `category` is every usual category, and `readings` adds moods and the rare ones. `kind` is the
#: word itself for a function word, and its category for any other.
_OF_READINGS = ("category", "readings", "kind", "lemma", "inflection")
#: `unit` is the token's place in multiword units. `anchor` is the kind of the last word that is
#: no adverb (*a* in *il n'a pas encore dormi*), and `verb` the lemma of the last verb.
_OF_PLACE = ("unit", "anchor", "verb")
WITH_LEXICON = (*OF_SPELLING, *_OF_READINGS, *_OF_PLACE)
WITH_TAGS = (*OF_SPELLING, "category")

_CONTENT_CATEGORIES = frozenset({"N", "ADJ", "V", "ADV", "PFX", "X", "NUM"})
_MOODS = frozenset({"ind", "subj", "imp", "inf", "ppres", "ppast", "proper"})
_MARKS = _MOODS | {"rare", "shy", "unknown", "title", "month", "quant", "degree"}
_INFLECTIONS = frozenset({"masc", "fem", "sing", "plur"})
_DIGIT = re.compile(r"\d")


@dataclass(frozen=True, slots=True)
class TaggedSentence(Sentence):
    """A sentence that comes with its own tokens, and a part of speech for each."""

    spans: Sequence[Span] = ()
    tags: Sequence[str] = ()


class Described(NamedTuple):
    """The tokens of a sentence, and one value per token of each trait."""

    spans: Sequence[Span]
    traits: dict[str, Sequence[str]]


def with_tags(text: str, spans: Sequence[Span], tags: Sequence[str]) -> Described:
    rows = [_of_spelling(plain(text[start:end])) for start, end in spans]
    columns = {name: [row[i] for row in rows] for i, name in enumerate(OF_SPELLING)}
    return Described(spans, {**columns, "category": tags})


class Describer:
    """Describes raw sentences through a lexicon."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._vocabulary = Vocabulary(lexicon)
        self._of_types = Column(_of_types, object)

    def describe(self, sentences: Sequence[Sentence]) -> Iterator[Described]:
        tokens = self._vocabulary.tokenize([sentence.text for sentence in sentences])
        columns = self._of_types.of(tokens.types)[tokens.type].T.tolist()
        traits = dict(zip((*OF_SPELLING, *_OF_READINGS), columns, strict=True))
        traits |= {"unit": _units(tokens), **_of_places(traits)}
        spans = list(zip(tokens.start.tolist(), tokens.end.tolist(), strict=True))
        for before, after in pairwise(tokens.boundaries.tolist()):
            own = slice(before + 1, after)
            yield Described(spans[own], {name: values[own] for name, values in traits.items()})


@lru_cache(maxsize=1 << 16)
def _of_spelling(form: str) -> tuple[str, ...]:
    form = _encodable(form)
    word = _DIGIT.sub("0", form.lower())
    case = "A" if form.isupper() else "Aa" if form[:1].isupper() else "a" if form.islower() else "."
    return form, word, word[-2:], word[-3:], case + "0" * ("0" in word) + "-" * ("-" in word)


def _encodable(text: str) -> str:
    """CRFsuite takes UTF-8, which has no place for half of a surrogate pair."""
    return text.encode(errors="replace").decode()


def _of_types(types: Types, numbers: Ints) -> list[tuple[str, ...]]:
    return [_of_type(types[number]) for number in numbers.tolist()]


def _of_type(type: Type) -> tuple[str, ...]:
    spelling = _of_spelling(type.form)
    word = spelling[OF_SPELLING.index("word")]
    category, readings, inflection, is_closed = _of_readings(
        tuple(entry.readings for entry in type.entries)
    )
    verbs = (entry.lemma for entry in type.entries if entry.category == "V")
    lemma = _encodable(next(verbs, word))
    kind = f"{lemma} {category}" if "AUX" in category else word if is_closed else category
    return *spelling, category, readings, kind, lemma, inflection


@cache
def _of_readings(entries: tuple[Readings, ...]) -> tuple[str, str, str, bool]:
    """The category, readings and inflection of a type, and whether it is a function word."""
    readings = [reading for readings in entries for reading in readings]
    usual = [reading for reading in readings if "rare" not in reading.features]
    category = {"+".join([r.category, *sorted(r.features & _MOODS)]) for r in usual}
    detailed = {"+".join([r.category, *sorted(r.features & _MARKS)]) for r in readings}
    nominal = [r for r in usual if r.category in ("N", "ADJ", "DET") or "ppast" in r.features]
    inflection = {feature for r in nominal for feature in r.features & _INFLECTIONS}
    is_closed = any(reading.category not in _CONTENT_CATEGORIES for reading in usual)
    return _joined(category), _joined(detailed), _joined(inflection), is_closed


def _joined(values: set[str]) -> str:
    return " ".join(sorted(values))


def _units(tokens: Tokens) -> list[str]:
    places = [""] * len(tokens)
    columns = tokens.unit_start, tokens.unit_end, tokens.unit_type
    for start, end, number in zip(*(column.tolist() for column in columns), strict=True):
        entries = tokens.types[number].entries
        # Our own units are single chunks far more often than DELA's phrases are.
        name = _joined({entry.category + "~" * entry.has("phrase") for entry in entries})
        for token in range(start, end) if entries else ():
            places[token] += f"{'B' if token == start else 'I'}-{name} "
    return places


def _of_places(traits: dict[str, list[str]]) -> dict[str, list[str]]:
    """A boundary has no form, and what is remembered of one sentence stops there."""
    rows = list(
        zip(traits["form"], traits["category"], traits["kind"], traits["lemma"], strict=True)
    )
    anchors = [None if "ADV" in category else kind for _, category, kind, _ in rows]
    verbs = [
        "" if not form or category == "PUNCT" else lemma if "V+" in category else None
        for form, category, _, lemma in rows
    ]
    return {"anchor": _last_before(anchors), "verb": _last_before(verbs)}


def _last_before(values: Sequence[str | None]) -> list[str]:
    return list(accumulate(values, lambda last, new: last if new is None else new, initial=""))

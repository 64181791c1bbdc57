"""The tags of Universal Dependencies that a reading of the lexicon may stand for."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

import regex

from troncon.documents.words import Tag
from troncon.files.conllu import parse_pairs
from troncon.files.reading import read_lines
from troncon.lexicon.readings import Reading

_GENDERS, _NUMBERS = ("masc", "fem"), ("sing", "plur")
# Each of our features, in UD's terms. A later one overrides: the conditional is a mood there.
_UNIVERSAL = {
    "masc": "Gender=Masc",
    "fem": "Gender=Fem",
    "sing": "Number=Sing",
    "plur": "Number=Plur",
    "p1": "Person=1",
    "p2": "Person=2",
    "p3": "Person=3",
    "ind": "Mood=Ind|VerbForm=Fin",
    "subj": "Mood=Sub|VerbForm=Fin",
    "imp": "Mood=Imp|Tense=Pres|VerbForm=Fin",
    "cond": "Mood=Cnd|Tense=Pres",
    "pres": "Tense=Pres",
    "impf": "Tense=Imp",
    "past": "Tense=Past",
    "fut": "Tense=Fut",
    "inf": "VerbForm=Inf",
    "ppres": "Tense=Pres|VerbForm=Part",
    "ppast": "Tense=Past|VerbForm=Part",
}
_UNINFLECTED = frozenset({"ADV", "CCONJ", "INTJ", "NUM", "PUNCT", "SCONJ", "SYM", "X"})
_HYPHEN = re.compile(r"-(?:t[-'](?=.))?(?=\w)")
_EMOJI = regex.compile(r"(?!\p{P})[\p{Extended_Pictographic}\p{Emoji_Presentation}]")
#: In function_words.txt, it stands for them all.
_ANY_EMOJI = "🙂"


class _Line(NamedTuple):
    reading: Reading
    #: Each part of speech, with its features.
    tags: tuple[tuple[str, str], ...]
    lemma: str | None = None


def unhyphenated(form: str) -> str:
    """A clitic as it would be before its verb."""
    return form[hyphen.end() :] if form[:1] == "-" and (hyphen := _HYPHEN.match(form)) else form


def function_word(form: str) -> str:
    """The name in function_words.txt of a form in lower case, or nothing if it is not there."""
    word = _ANY_EMOJI if _EMOJI.match(form) else unhyphenated(form)
    return word if word in _function_words() else ""


def tags_of(reading: Reading, word: str = "") -> Iterator[tuple[Tag, str | None]]:
    """Each tag, with its lemma if that is not the lexicon's. `word` comes from `function_word`."""
    line = next(
        line
        for line in (*_function_words().get(word, ()), *_categories())
        if line.reading.category == reading.category and line.reading.features <= reading.features
    )
    for pos, features in line.tags:
        for inflection in _inflections(pos, reading):
            yield Tag(pos, _feats(inflection, features), reading), line.lemma


def _inflections(pos: str, reading: Reading) -> list[frozenset[str]]:
    """A noun or an adjective that the lexicon gives no gender or number may have either."""
    own = reading.features
    if reading.category == "PREP":
        own -= {"inf"}  # there, it says what follows
    if pos in _UNINFLECTED:
        return [frozenset()]
    if pos not in ("NOUN", "ADJ") or reading.category not in ("N", "ADJ", "V"):
        return [own]
    choices = (sorted(own.intersection(pair)) or pair for pair in (_GENDERS, _NUMBERS))
    return [frozenset(choice) for choice in product(*choices)]


@cache
def _feats(inflection: frozenset[str], others: str) -> str:
    given = [universal for ours, universal in _UNIVERSAL.items() if ours in inflection]
    pairs = parse_pairs("|".join(filter(None, [*given, others])) or "_")
    return "|".join(f"{key}={pairs[key]}" for key in sorted(pairs, key=str.lower))


@cache
def _categories() -> list[_Line]:
    return [line for line, _ in _table("categories.txt")]


@cache
def _function_words() -> dict[str, list[_Line]]:
    lines = defaultdict(list)
    for line, words in _table("function_words.txt"):
        for item in words.split(", "):
            word, _, lemma = item.partition(" = ")
            lines[word].append(line._replace(lemma=lemma or None))
    return dict(lines)


def _table(name: str) -> Iterator[tuple[_Line, str]]:
    for text in read_lines(Path(__file__).with_name(name)):
        if text.strip() and not text.startswith("#"):
            reading, tags, *words = text.strip().split(": ", 2)
            parts = (tag.partition(" ") for tag in tags.split(", "))
            yield _Line(Reading.parse(reading), tuple(p[::2] for p in parts)), "".join(words)

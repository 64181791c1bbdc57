"""Copies of training sentences as people type them, with their chunks in the right places.

A ranker that has seen none would never trust the readings that the lexicon offers for them.
"""

import random
import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from itertools import accumulate

from troncon.documents.document import Sentence
from troncon.lexicon.spelling import folded
from troncon.lexicon.typed.words import chat_spellings

#: A text as one piece for each of its characters, so that offsets can follow.
Pieces = list[str]
Habit = Callable[[str, random.Random], Pieces]

_WORD = re.compile(r"[^\W\d_]+")
_ELISION = re.compile(r"\b(?:[cdjlmnst]|\w*qu)['’](?=\w)", re.IGNORECASE)
_LONGEST_TITLE = 120


def without_accents(text: str, _: random.Random) -> Pieces:
    return [folded(c).upper() if c.isupper() else folded(c) for c in text]


def with_bare_a(text: str, _: random.Random) -> Pieces:
    return list(re.sub(r"\bà\b", "a", text))


def without_apostrophes(text: str, chance: random.Random) -> Pieces:
    pieces, instead = list(text), chance.choice([" ", " ", ""])
    for elision in _ELISION.finditer(text):
        pieces[elision.end() - 1] = instead
    return pieces


def in_title_case(text: str, chance: random.Random) -> Pieces:
    pieces, shortest = list(text), chance.choice([1, 1, 4])
    for word in _WORD.finditer(text if len(text) <= _LONGEST_TITLE else ""):
        if len(word[0]) >= shortest:
            pieces[word.start()] = word[0][0].upper()
    return pieces


def as_chat(text: str, chance: random.Random) -> Pieces:
    pieces = [character.lower() for character in text]
    spellings = defaultdict(list)
    for typed, word in chat_spellings().items():
        spellings[word].append(typed)
    for word in _WORD.finditer(text):
        if (choices := spellings.get(word[0].lower())) and chance.random() < 0.5:
            pieces[word.start() : word.end()] = chance.choice(choices), *[""] * (len(word[0]) - 1)
    return pieces


#: Missing accents leave the ranker most to decide. The lexicon settles most of the others.
HABITS: dict[Habit, int] = {
    without_accents: 12,
    with_bare_a: 3,
    in_title_case: 4,
    without_apostrophes: 1,
    as_chat: 1,
}


def retyped(sentence: Sentence, pieces: Pieces) -> Sentence:
    offsets = list(accumulate(map(len, pieces), initial=0))
    text = "".join(pieces)
    chunks = []
    for chunk in sentence.chunks:
        start, end = offsets[chunk.start], offsets[chunk.end]
        end = start + len(text[start:end].rstrip())
        chunks.append(replace(chunk, start=start, end=end, text=text[start:end], head_span=None))
    return replace(sentence, text=text, chunks=tuple(chunks))


def respelled(sentences: Iterable[Sentence], seed: int = 0) -> Iterator[Sentence]:
    """A copy of each sentence with one of the `HABITS`, unless that habit changes nothing in it."""
    chance = random.Random(seed)
    for sentence in sentences:
        (habit,) = chance.choices(list(HABITS), list(HABITS.values()))
        copy = retyped(sentence, habit(sentence.text, chance))
        if copy.text != sentence.text:
            yield copy

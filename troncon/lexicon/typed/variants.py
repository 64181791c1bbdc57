"""The types that a token takes in place of its own, each made once."""

from functools import cache

import numpy as np

from troncon.arrays import BulkNumbering, Ints, Numbering
from troncon.files.bundle import Arrays, array_of_pairs, pairs_of
from troncon.lexicon.columns import Column
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import OPEN_CLASSES, entry
from troncon.lexicon.spelling import folded
from troncon.lexicon.typed import clues
from troncon.lexicon.typed.capitals import FIRST_NAMES
from troncon.lexicon.typed.window import Guess, Word
from troncon.lexicon.typed.words import (
    GLUED_ALL_THE_SAME,
    chat_spellings,
    masculine,
    unglued,
    with_accents,
)
from troncon.lexicon.types import Type, Types

_UNCIRCUMFLEXED = str.maketrans("îû", "iu")


class Variants:
    """A variant has the standard spelling as its form, so that models know it."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._lexicon = lexicon

    def start_afresh(self, types: Types, saved: Arrays) -> None:
        """In place, as the vocabulary does, so that the earlier types are freed at once."""
        self.types = types
        self.clue_column = Column(self._find_clues, np.int32, "clues")
        self._words: dict[int, Word] = {}
        #: What a type becomes in each of these places.
        self.opening = BulkNumbering(self._add_openings)
        self.opening.update(pairs_of(saved["opening"]) if saved else {})
        self.in_title = Numbering(self._add_in_title)
        self.without_accents = Numbering(self._add_without_accents)
        self.without_negation = Numbering(self._add_without_negation)
        self.guessed = Numbering(self._add_guessed)
        self.with_form = Numbering(self._add_with_form)
        self._standard: dict[int, int] = {}
        self._halves: dict[int, tuple[str, str]] = {}

    def saved(self) -> Arrays:
        """The other variants are few, and are made again."""
        return {"opening": array_of_pairs(self.opening)}

    def standard(self, number: int) -> int:
        """What a type with the clue RESPELLED becomes."""
        if number not in self._standard:
            self._respell(number, self.types.forms[number])
        return self._standard[number]

    def halves(self, number: int) -> tuple[str, str]:
        """The words of a type with the clue GLUED."""
        if number not in self._halves:
            self._respell(number, self.types.forms[number])
        return self._halves[number]

    def clues(self, numbers: Ints) -> Ints:
        return self.clue_column.of(self.types)[numbers]

    def word(self, number: int) -> Word:
        if number not in self._words:
            example, form = self.types.example(number), self.types.forms[number]
            word = Word.of(self.types[number]) if example == number else self.word(example)
            self._words[number] = Word(form.lower(), *word[1:3], form[:1].isupper())
        return self._words[number]

    def _find_clues(self, types: Types, numbers: Ints) -> Ints:
        forms, odd = types.forms_of(numbers), _odd_spellings()
        found = clues.clues_of(forms)
        is_odd = np.fromiter(map(odd.__contains__, forms), bool, len(forms))
        for row in (types.are_unusual(numbers) | is_odd).nonzero()[0].tolist():
            number, form = numbers.item(row), forms[row]
            if form.islower() or (types.is_opening(number) and form[1:].islower()):
                found[row] |= self._respell(number, form)
        return found

    def _respell(self, number: int, form: str) -> int:
        """Note what an unusual word stands for, and return its clues."""
        lower = form.lower()
        if self._lexicon.is_users(lower):
            return 0
        if spelling := chat_spellings().get(lower):
            self._standard[number] = self.guessed[number, Guess(spelling)]
            return clues.RESPELLED
        if not form.isalpha():
            return self._read_as(number, masculine(lower))
        spellings = self._lexicon.spellings(lower)
        if spellings and form != lower:
            return 0
        if halves := unglued(lower, spellings, self._lexicon):
            if form != lower and not _is_clitic(*halves):
                return 0
            self._halves[number] = _cased(halves[0], form), halves[1]
            return clues.GLUED
        if form in spellings or not spellings:
            return 0
        # The reformed spelling writes "maitre" and "cout", and English has "the".
        is_lost = form not in [one.translate(_UNCIRCUMFLEXED) for one in spellings] + ["the"]
        accented = with_accents(form, spellings, self._lexicon)
        return self._read_as(number, accented) | clues.LOST_ACCENT * is_lost

    def _read_as(self, number: int, spelling: str | None) -> int:
        if not spelling:
            return 0
        form, entries, _ = self.types[number]
        self._standard[number] = self.types.add(Type(_cased(spelling, form), entries))
        return clues.RESPELLED

    def _add_openings(self, numbers: list[int]) -> range:
        return self.types.add_tokens([self.types.forms[n] for n in numbers], opening=True)

    def _add_in_title(self, number: int) -> int:
        """A word as if it were in lower case. It may still be a name."""
        form = self.types.forms[number]
        lower = form.lower()
        if lower in FIRST_NAMES or not self._lexicon.spellings(lower):
            return number
        entries = self._lexicon.entries(form, opening=True)
        if not any(not e.has("rare") and not e.has("proper") for e in entries):
            return number
        return self.types.add(Type(lower, entries))

    def _add_without_accents(self, number: int) -> int:
        """A word in a sentence that surely lacks accents: *marche* may be *marché*."""
        form, entries, _ = self.types[number]
        if not (form.isascii() and form.islower()) or any(
            e.category not in OPEN_CLASSES for e in entries
        ):
            return number
        known = {e.form for e in entries}
        others = [
            e.having("respelled")
            for spelling in self._lexicon.spellings(form)
            if spelling not in known and folded(spelling) == form
            for e in self._lexicon.entries(spelling)
            if not e.has("rare")
        ]
        return self.types.add(Type(form, [*entries, *others])) if others else number

    def _add_without_negation(self, number: int) -> int:
        """With no *ne* in its sentence, *que* is unlikely to mean "only"."""
        form, entries, _ = self.types[number]
        marked = [e.having("unlikely") if e.category == "ADV" else e for e in entries]
        return self.types.add(Type(form, marked))

    def _add_guessed(self, key: tuple[int, Guess]) -> int:
        number, (spelling, is_sure) = key
        form, own, _ = self.types[number]
        if not self._lexicon.spellings(spelling):
            return number
        spelling = _cased(spelling, form)
        meant = [e.having("respelled") for e in self._lexicon.entries(spelling, opening=True)]
        categories = {e.category for e in meant}
        if not is_sure:
            kept = [e for e in own if not (e.has("rare") and e.category in categories)]
            return self.types.add(Type(form, [*kept, *meant]))
        kept = [
            e.having("rare") for e in own if e.category not in categories and not e.has("unknown")
        ]
        return self.types.add(Type(spelling, [*meant, *kept]))

    def _add_with_form(self, key: tuple[str, str]) -> int:
        form, code = key
        return self.types.add(Type(form, [entry(form, code)]))


@cache
def _odd_spellings() -> frozenset[str]:
    return GLUED_ALL_THE_SAME.union(chat_spellings())


def _cased(spelling: str, typed: str) -> str:
    return spelling.capitalize() if typed[0].isupper() else spelling


def _is_clitic(elided: str, word: str) -> bool:
    """With a capital, *Cest* is two words, but *Lévêque* and *Dangers* may well be names."""
    return elided not in ("l'", "d'") or word in ("un", "une", "eau", "abord", "accord", "ailleurs")

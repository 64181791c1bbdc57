"""The tags that the entries of a lexicon offer, with the tests of a grammar that each passes."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, Numbering, rows_of
from troncon.chunker.ranker.traits import code
from troncon.chunker.words import CAUSATIVES
from troncon.chunker.words.tags import function_word, tags_of
from troncon.documents.words import POS, Tag
from troncon.files.bundle import Arrays, array_of_lines, lines_of
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Tester
from troncon.lexicon.lexicon import AUXILIARIES
from troncon.lexicon.readings import Entry, Reading, Readings

#: What a model weighs of a tag. A set of them is a number, with a bit for each.
ATTRIBUTES = (
    *POS,
    *("Gender=Masc", "Gender=Fem", "Number=Sing", "Number=Plur", "Person=1", "Person=2"),
    *("Person=3", "Mood=Ind", "Mood=Sub", "Mood=Imp", "Tense=Pres", "Tense=Past", "Tense=Imp"),
    *("VerbForm=Part", "VerbForm=Inf", "PronType=Int"),
)

_TELLING = {"rare", "shy", "proper", "title", "unknown", "capital", "human", "ppast", "ppres"}
_AUXILIARIES = AUXILIARIES | CAUSATIVES


class Choice(NamedTuple):
    """A tag that an entry offers, whichever word it belongs to."""

    tag: Tag
    #: The grammar's tests that its reading passes, as bits.
    tests: int
    #: If not the entry's.
    lemma: str | None

    def __str__(self) -> str:
        return "\t".join([*map(str, self.tag), f"{self.tests:x}", self.lemma or ""])

    @classmethod
    def parse(cls, line: str) -> "Choice":
        pos, features, reading, tests, lemma = line.split("\t")
        return cls(Tag(pos, features, Reading.parse(reading)), int(tests, 16), lemma or None)


class Choices:
    """The distinct choices met so far."""

    def __init__(self, grammar: Grammar, saved: Arrays) -> None:
        self.all: list[Choice] = []
        self.tester, self._named = Tester(grammar.nfa), grammar.words | _AUXILIARIES
        self.test_bytes = 8 * (len(grammar.nfa.tests) // 64 + 1)
        self._tests, self._rows = bytearray(), array("q")
        self._numbers = Numbering(self._add)
        self._of_entries: dict[tuple[Readings, str, str, str], tuple[int, ...]] = {}
        if saved:
            self._numbers.of(list(map(Choice.parse, lines_of(saved["choices"]))))

    def saved(self) -> Arrays:
        return {"choices": array_of_lines(list(map(str, self.all)))}

    def of(self, one: Entry) -> tuple[int, ...]:
        form, lemma, named = one.form.lower(), one.lemma.lower(), self._named
        key = one.readings, form * (form in named), lemma * (lemma in named), function_word(form)
        if key not in self._of_entries:
            self._of_entries[key] = tuple(map(self._numbers.__getitem__, self._offered(*key)))
        return self._of_entries[key]

    def tests(self, numbers: Ints) -> Ints:
        """A row of bits for each."""
        return (
            np.frombuffer(self._tests, np.int64).reshape(-1, self.test_bytes // 8).take(numbers, 0)
        )

    def describe(self, numbers: Ints) -> Ints:
        """A row for each: its place in `POS`, its attributes, a code for its kind of reading."""
        return rows_of(self._rows, 3, numbers)

    def _offered(self, readings: Readings, form: str, lemma: str, word: str) -> Iterator[Choice]:
        for reading in sorted(readings, key=str):
            tests = self.tester.passed([Entry(form, lemma, reading.category, frozenset([reading]))])
            for tag, other_lemma in tags_of(reading, word):
                yield Choice(tag, tests, other_lemma)
                if tag.pos == "VERB" and lemma in _AUXILIARIES:
                    yield Choice(tag._replace(pos="AUX"), tests, other_lemma)

    def _add(self, choice: Choice) -> int:
        pos, features, reading = choice.tag
        own = {pos, *features.split("|")}
        attributes = sum(1 << bit for bit, name in enumerate(ATTRIBUTES) if name in own)
        kind = Reading(reading.category, reading.features & _TELLING)
        self._rows.extend([POS.index(pos), attributes, code(f"{pos} {kind}")])
        self._tests += choice.tests.to_bytes(self.test_bytes, "little")
        self.all.append(choice)
        return len(self.all) - 1

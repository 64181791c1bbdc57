"""All that each token may be, as rows of a table that grows with the vocabulary."""

from array import array
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints, Numbering, rows_of, spread
from troncon.chunker.ranker.traits import code
from troncon.chunker.words import CAUSATIVES
from troncon.chunker.words.lemmas import lemma_of
from troncon.chunker.words.tags import function_word, tags_of
from troncon.documents.words import POS, Tag
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import Tester
from troncon.lexicon.lexicon import AUXILIARIES
from troncon.lexicon.readings import Entry, Reading, Readings, entry
from troncon.lexicon.types import Column, Types

#: What a model weighs of a tag. A set of them is a number, with a bit for each.
ATTRIBUTES = (
    *POS,
    *("Gender=Masc", "Gender=Fem", "Number=Sing", "Number=Plur", "Person=1", "Person=2"),
    *("Person=3", "Mood=Ind", "Mood=Sub", "Mood=Imp", "Tense=Pres", "Tense=Past", "Tense=Imp"),
    *("VerbForm=Part", "VerbForm=Inf", "PronType=Int"),
)

_TELLING = frozenset({"rare", "shy", "proper", "unknown", "capital", "human", "ppast", "ppres"})
_NO_READING = entry("", "X")
_AUXILIARIES = AUXILIARIES | CAUSATIVES


class Choice(NamedTuple):
    """A tag that an entry offers, whichever word it belongs to."""

    tag: Tag
    #: The grammar's tests that its reading passes, as bits.
    tests: int
    #: If not the entry's.
    lemma: str | None


class Options(NamedTuple):
    """Some candidates, one element each, sorted by the word that they are offered for."""

    word: Ints
    candidate: Ints

    def take(self, rows: Ints) -> "Options":
        return Options(self.word[rows], self.candidate[rows])


class Choices:
    """The distinct choices met so far."""

    def __init__(self, grammar: Grammar) -> None:
        self.all: list[Choice] = []
        self._tester, self._named = Tester(grammar.nfa), grammar.words | _AUXILIARIES
        self.test_bytes = 8 * (len(grammar.nfa.tests) // 64 + 1)
        self._tests, self._rows = bytearray(), array("q")
        self._numbers = Numbering(self._add)
        self._of_entries: dict[tuple[Readings, str, str, str], list[int]] = {}

    def of(self, one: Entry) -> list[int]:
        form, lemma = (n if n in self._named else "" for n in (one.form.lower(), one.lemma.lower()))
        key = one.readings, form, lemma, function_word(one.form)
        if key not in self._of_entries:
            self._of_entries[key] = [self._numbers[choice] for choice in self._offered(*key)]
        return self._of_entries[key]

    def tests(self, numbers: Ints) -> Ints:
        """A row of bits for each."""
        return np.frombuffer(self._tests, np.int64).reshape(-1, self.test_bytes // 8)[numbers]

    def describe(self, numbers: Ints) -> Ints:
        """A row for each: its place in `POS`, its attributes, a code for its kind of reading."""
        return rows_of(self._rows, 3, numbers)

    def _offered(self, readings: Readings, form: str, lemma: str, word: str) -> Iterator[Choice]:
        for reading in sorted(readings, key=str):
            tests = self._tester.passed(
                [Entry(form, lemma, reading.category, frozenset([reading]))]
            )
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


class Candidates:
    """The candidates of some types: each is an entry and a choice. A family shares its own."""

    def __init__(self, types: Types, choices: Choices, symbols: Numbering[int]) -> None:
        """`symbols` numbers the sets of tests that types pass."""
        self.types, self.choices, self._symbols = types, choices, symbols
        # Its choice, its entry, and its lemma: a code, or less than 0 for one of the type's names.
        self._rows = array("q")
        self._families = Numbering(self._add_family)
        self._family_rows = array("q")  # its first candidate, how many it has, its symbol
        self._of_types = Column(self._families_of, np.int64)
        self._lemmas: dict[tuple[int, int], str] = {}

    def symbols(self, types: Ints) -> Ints:
        return self._of_types.of(self.types)[:, 2].take(types)

    def of(self, types: Ints) -> Options:
        """Every candidate of some words, given by their types."""
        first, count, _ = self._of_types.of(self.types).take(types, axis=0).T
        return Options(*spread(first, count))

    def choice(self, candidates: Ints) -> Ints:
        return np.frombuffer(self._rows, np.int64)[3 * candidates]

    def lemma_codes(self, types: Ints, candidates: Ints) -> Ints:
        """Codes for the lexicon's lemmas, which cost no look-up."""
        codes = np.frombuffer(self._rows, np.int64)[3 * candidates + 2]
        names = self.types.names(types)[np.arange(len(types)), np.maximum(~codes, 0)]
        return np.where(codes < 0, names, codes)

    def lemmas(self, types: Ints, candidates: Ints) -> list[str]:
        pairs = zip(types.tolist(), candidates.tolist(), strict=True)
        return [self._lemmas.get(pair) or self._add_lemma(*pair) for pair in pairs]

    def _add_lemma(self, type: int, candidate: int) -> str:
        choice, number, _ = self._rows[3 * candidate : 3 * candidate + 3]
        tag, _, lemma = self.choices.all[choice]
        form, entries, _ = self.types[type]
        lemma = lemma or (lemma_of(form, entries[number], tag) if entries else form)
        self._lemmas[type, candidate] = lemma
        return lemma

    def _families_of(self, types: Types, numbers: Ints) -> Ints:
        examples, which = types.examples(numbers)
        families = self._families.of(examples.tolist())
        return rows_of(self._family_rows, 3, families[which])

    def _add_family(self, example: int) -> int:
        form, entries, parts = self.types[example]
        names = self.types.names(np.array([example]))[0].tolist()
        first, tests = len(self._rows) // 3, 0
        for number, one in enumerate(entries or [_NO_READING]):
            lemma = code(one.lemma.lower())
            lemma = ~names.index(lemma) if lemma in names else lemma
            for choice in self.choices.of(one):
                tests |= self.choices.all[choice].tests
                if not parts and _fits(form, self.choices.all[choice].tag):
                    self._rows.extend((choice, number, lemma))
        symbol = self._symbols[tests if entries else 0]
        self._family_rows.extend((first, len(self._rows) // 3 - first, symbol))
        return len(self._family_rows) // 3 - 1


def _fits(form: str, tag: Tag) -> bool:
    """An unknown noun or adjective is plural only with the ending of one."""
    is_guess = tag.pos in ("NOUN", "ADJ") and tag.reading.features <= {"unknown", "rare", "capital"}
    is_guess = is_guess and "unknown" in tag.reading.features
    return not (is_guess and "Number=Plur" in tag.features) or form.endswith(("s", "x"))

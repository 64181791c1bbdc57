"""The alphabet of an automaton: tokens that pass the same tests are the same symbol."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, reduce
from operator import or_
from typing import NamedTuple

from troncon.grammars.nfa import Nfa
from troncon.grammars.syntax import Among
from troncon.lexicon.readings import CATEGORIES, Entry, Reading, Readings
from troncon.lexicon.types import Types


class Symbol(NamedTuple):
    #: Bit i is set if test i passes.
    tests: int
    length: int = 1
    #: How many function words a unit holds before its last token, and whether that is one too.
    inner_marks: int = 0
    last_mark: int = 1
    #: The tests that pass only by a reading that the grammar avoids.
    doubtful: int = 0


#: The symbol of what passes no test.
NOTHING = Symbol(0)


class Tester:
    """Runs all the tests of a grammar on a token at once, as operations on sets of bits."""

    def __init__(self, nfa: Nfa) -> None:
        tests = list(nfa.tests)
        self._of_category = {
            category: _bits(
                i for i, t in enumerate(tests) if category in (t.categories or [category])
            )
            for category in CATEGORIES
        }
        self._requiring = _bits_by_value([test.required for test in tests])
        self._forbidding = _bits_by_value([test.forbidden for test in tests])
        self._any_form, self._of_form = _bits_of_conditions([test.form for test in tests])
        self._any_lemma, self._of_lemma = _bits_of_conditions([test.lemma for test in tests])
        self._marked = _bits(node.test for node in nfa.nodes if node.is_marked)
        self._avoided = _bits(nfa.avoided)
        self._of_reading = cache(self._of_new_reading)
        self._of_readings = cache(self._of_new_readings)
        self._preferred = cache(self._find_preferred)
        self._types: Types | None = None
        self._are_marked: dict[int, bool] = {}

    def symbols(self, types: Types, numbers: Iterable[int]) -> Iterator[Symbol]:
        """A function word, in a unit, is a token that the grammar marks somewhere."""

        if types is not self._types:
            self._types, self._are_marked = types, {}
        for number in numbers:
            _, entries, parts = types[number]
            passed, doubtful = self._results(entries)
            if passed and parts:
                *inner, last = [self._is_marked(types, types.example(part)) for part in parts]
                yield Symbol(passed, len(parts), sum(inner), last, doubtful)
            else:
                yield Symbol(passed, 1, 0, 1, doubtful)

    def _is_marked(self, types: Types, number: int) -> bool:
        if number not in self._are_marked:
            self._are_marked[number] = bool(self.passed(types[number].entries) & self._marked)
        return self._are_marked[number]

    def passed(self, entries: Iterable[Entry]) -> int:
        """The tests that some reading passes."""
        return self._results(entries)[0]

    def _results(self, entries: Iterable[Entry]) -> tuple[int, int]:
        """Those tests, and those among them that only an avoided reading passes."""
        passed = preferred = 0
        for form, lemma, _, readings in entries:
            by_form = self._of_form.get(form.lower(), self._any_form)
            by_names = by_form & self._of_lemma.get(lemma.lower(), self._any_lemma)
            own = self._of_readings(readings) & by_names
            passed |= own
            preferred |= self._preferred(readings, by_names) if own & self._avoided else own
        return passed, passed ^ preferred

    def _find_preferred(self, readings: Readings, by_names: int) -> int:
        """The tests passed by the readings that are not avoided."""
        each = (self._of_reading(reading) & by_names for reading in readings)
        return reduce(or_, (bits for bits in each if not bits & self._avoided), 0)

    def _of_new_readings(self, readings: Readings) -> int:
        return reduce(or_, map(self._of_reading, readings))

    def _of_new_reading(self, reading: Reading) -> int:
        bits = self._of_category[reading.category]
        for feature in reading.features:
            bits &= ~self._forbidding.get(feature, 0)
        for feature, tests in self._requiring.items():
            if feature not in reading.features:
                bits &= ~tests
        return bits


def _bits(numbers: Iterable[int]) -> int:
    return sum(1 << number for number in set(numbers))


def _bits_by_value(sets: Sequence[frozenset[str]]) -> dict[str, int]:
    bits: dict[str, int] = defaultdict(int)
    for number, values in enumerate(sets):
        for value in values:
            bits[value] |= 1 << number
    return dict(bits)


def _bits_of_conditions(conditions: Sequence[Among]) -> tuple[int, dict[str, int]]:
    """The tests that accept a value which none names, and those that accept each named value."""
    unnamed = _bits(i for i, condition in enumerate(conditions) if condition.negated)
    naming = _bits_by_value([condition.values for condition in conditions])
    return unnamed, {value: unnamed ^ bits for value, bits in naming.items()}

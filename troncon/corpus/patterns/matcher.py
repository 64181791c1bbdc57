"""A query applied to arcs: the tests that each word and chunk passes, and then its matches."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, Ints
from troncon.corpus.combinations import combinations
from troncon.corpus.patterns.arcs import Arcs, Chain
from troncon.corpus.patterns.automaton import Automaton, Symbol
from troncon.corpus.patterns.facts import NO_FACTS, SOME_PREPOSITION, ArcFacts, Facts, Trait
from troncon.corpus.patterns.idioms import Idioms
from troncon.corpus.patterns.phrases import Phrases, preposition_key
from troncon.corpus.patterns.query import (
    CATEGORY,
    FORM,
    IDIOM,
    INSIDE,
    LEMMA,
    PLACES,
    PREPOSITION,
    Query,
    is_of_chunk,
)
from troncon.corpus.patterns.walk import Spans, walk
from troncon.grammars.syntax import Test


class _Condition(NamedTuple):
    """A test, as conditions on facts: one from each of some sets, and none from another."""

    wanted: list[Facts]
    forbidden: Facts

    @classmethod
    def of(cls, test: Test) -> "_Condition":
        wanted = [Facts({feature}) for feature in test.required]
        forbidden = test.forbidden
        if test.categories:
            wanted.append(Facts(CATEGORY + name for name in test.categories))
        for key, (values, negated) in (FORM, test.form), (LEMMA, test.lemma):
            facts = Facts(key + value for value in values)
            if negated:
                forbidden |= facts
            else:
                wanted.append(facts)
        return cls(wanted, forbidden)

    def holds(self, facts: Facts) -> bool:
        return self.forbidden.isdisjoint(facts) and not any(map(facts.isdisjoint, self.wanted))

    def at_sight(self) -> "_Condition":
        """A looser one, which needs no word's reading. It is equal if this one needs none."""
        wanted = [facts for facts in self.wanted if all(map(_is_at_sight, facts))]
        if any(fact.startswith(PREPOSITION) for facts in self.wanted for fact in facts):
            wanted.append(Facts({SOME_PREPOSITION}))
        return _Condition(wanted, Facts(filter(_is_at_sight, self.forbidden)))


def _is_at_sight(fact: str) -> bool:
    """Labels, forms and places cost far less to know than readings."""
    return fact in (*PLACES, SOME_PREPOSITION) or fact.startswith((FORM, INSIDE, f"{CATEGORY}["))


class _Tests:
    """The tests of a query on words, or those on chunks."""

    def __init__(self, conditions: Mapping[int, _Condition]) -> None:
        self._conditions = conditions
        sets = (one for c in self._conditions.values() for one in (c.forbidden, *c.wanted))
        #: Every fact that some test names.
        self.named = NO_FACTS.union(*sets)
        self.forms = Phrases(self.values(FORM), str.lower)
        self.lemmas = self.values(LEMMA)
        self.needs_readings = any(
            not _is_at_sight(fact) and not fact.startswith((LEMMA, PREPOSITION))
            for fact in self.named
        )
        self._passed = cache(self._run)

    def __bool__(self) -> bool:
        return bool(self._conditions)

    def values(self, key: str) -> list[str]:
        return sorted(fact.removeprefix(key) for fact in self.named if fact.startswith(key))

    def passed(self, traits: Iterable[Trait]) -> tuple[list[int], Ints]:
        """Some sets of tests, as bits; and which of them each word or chunk passes."""
        narrow = list(map(self._narrowed, traits))
        narrow[1:] = (trait for trait in narrow[1:] if trait.values != [NO_FACTS])
        rows, which = combinations([trait.which for trait in narrow])
        facts = (
            NO_FACTS.union(*(t.values[i] for t, i in zip(narrow, row, strict=True))) for row in rows
        )
        return list(map(self._passed, facts)), which

    def _narrowed(self, trait: Trait) -> Trait:
        """Values that no test tells apart become one."""
        numbers: dict[Facts, int] = {}
        merged = [numbers.setdefault(facts & self.named, len(numbers)) for facts in trait.values]
        return Trait(list(numbers), np.array(merged, np.int64).take(trait.which))

    def _run(self, facts: Facts) -> int:
        return sum(1 << number for number, one in self._conditions.items() if one.holds(facts))


class Matcher:
    """It reads a pipeline's vocabulary, so call it under that pipeline's lock."""

    def __init__(self, query: Query) -> None:
        self.query = query
        self._automaton = Automaton(query)
        tests = query.nfa.tests.items()
        self._on_words = _Tests({n: _Condition.of(one) for one, n in tests if not is_of_chunk(one)})
        exact = {n: _Condition.of(one) for one, n in tests if is_of_chunk(one)}
        loose = {n: condition.at_sight() for n, condition in exact.items()}
        self._on_chunks, self._at_sight = _Tests(exact), _Tests(loose)
        #: As bits, the tests on chunks that cannot be settled at sight.
        self._unsettled = sum(1 << number for number in exact if loose[number] != exact[number])
        self._prepositions = Phrases(self._on_chunks.values(PREPOSITION), preposition_key)
        self._idioms = Idioms()

    def __reduce__(self) -> tuple[type["Matcher"], tuple[Query]]:
        return Matcher, (self.query,)

    def match(self, facts: ArcFacts) -> Spans:
        return self.walk(facts.arcs, self.symbols(facts))

    def walk(
        self, arcs: Arcs, symbols: Ints, chain: Chain | None = None, may_start: Bools | None = None
    ) -> Spans:
        return walk(self._automaton, arcs, symbols, chain, may_start)

    def symbols(self, facts: ArcFacts) -> Ints:
        """What the automaton reads at each step. It does not depend on the other arcs."""
        arcs, (arc, token) = facts.arcs, facts.arcs.steps
        word, chunk = np.zeros((2, len(arc)), np.int64)
        of_words: Sequence[int] = [0]
        of_chunks = [0]
        if self._on_words:
            of_words, word = self._on_words.passed(self._word_traits(facts))
        if self._on_chunks:
            passed, which = self._passed_by_chunks(facts)
            of_chunks += passed
            chunk[arcs.bounds[facts.chunk_arcs]] = which + 1
        rows, which = combinations([word, chunk, (token + 1 == arcs.end[arc]).astype(np.int64)])
        symbols = [Symbol(of_words[w], of_chunks[c], bool(is_last)) for w, c, is_last in rows]
        return self._automaton.symbol_numbers.of(symbols)[which]

    def _word_traits(self, facts: ArcFacts) -> Iterator[Trait]:
        tests = self._on_words
        yield facts.word_forms(tests.forms)
        yield from facts.places()
        if IDIOM in tests.named:
            yield facts.idioms(self._idioms)
        if tests.needs_readings:
            yield from facts.readings()
        if tests.lemmas:
            yield facts.word_lemmas(tests.lemmas)

    def _passed_by_chunks(self, facts: ArcFacts) -> tuple[list[int], Ints]:
        """Words are read only in the chunks whose label and form leave a doubt."""
        if self._on_words.needs_readings or self._on_words.lemmas:  # they are all read already
            return self._on_chunks.passed(self._chunk_traits(facts, self._on_chunks))
        passed, which = self._at_sight.passed(self._chunk_traits(facts, self._at_sight))
        is_doubtful = np.array([tests & self._unsettled != 0 for tests in passed], bool)
        if len(rows := np.flatnonzero(is_doubtful[which])):
            traits = self._chunk_traits(facts.of_chunks(rows), self._on_chunks)
            settled, own = self._on_chunks.passed(traits)
            which[rows] = len(passed) + own
            passed += settled
        return passed, which

    def _chunk_traits(self, facts: ArcFacts, tests: _Tests) -> Iterator[Trait]:
        yield facts.labels()
        yield facts.chunk_forms(tests.forms)
        if not tests.named.isdisjoint(PLACES):
            yield from (t.take(facts.heads) for t in (*facts.places(), facts.idioms(self._idioms)))
        if tests.needs_readings:
            yield from (trait.take(facts.heads) for trait in facts.readings())
        if tests.lemmas:
            yield facts.chunk_lemmas(tests.lemmas)
        if SOME_PREPOSITION in tests.named:
            yield facts.openings(self._prepositions)
        if tests.values(PREPOSITION):
            yield facts.prepositions(self._prepositions, self._idioms)

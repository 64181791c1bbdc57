"""Regular patterns over words, matched from every position at once and without backtracking.

Position *i* is the gap before word *i*. A pattern maps a set of positions to the set that it can
reach from them, rightwards or leftwards, stepping only over the words that are `free`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from fnmatch import translate
from functools import lru_cache, partial, reduce
from itertools import combinations
from operator import methodcaller, or_
from re import compile as compile_regex

from troncon.projection.words import WordTable


class Pattern(ABC):
    def __init__(self, parts: Sequence["Pattern"] = ()) -> None:
        self.parts = parts
        self.size: int = 1 + sum(part.size for part in parts)
        self.depth: int = 1 + max((part.depth for part in parts), default=0)
        #: The attributes on which it depends.
        self.reads: set[str] = set().union(*(part.reads for part in parts))

    @abstractmethod
    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int: ...


class Test(Pattern):
    """One word that meets a condition."""

    def __init__(self, select: Callable[[WordTable], int], *parts: "Test", reads: str = "") -> None:
        super().__init__(parts)
        self._select = select
        self.reads.add(reads)

    def passing(self, words: WordTable) -> int:
        answer: int | None = words.answers.get(self)
        if answer is None:
            answer = words.answers[self] = self._select(words)
        return answer

    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        passing = self.passing(words) & free
        return positions >> 1 & passing if leftwards else (positions & passing) << 1


def having(attribute: str, values: Sequence[str]) -> Test:
    """Words with one of some values, in which `*` stands for any characters."""
    wildcards = [value for value in values if "*" in value and len(value) > 1]
    fits = compile_regex("|".join(map(translate, wildcards))).match if wildcards else None
    chosen = partial(_chosen, frozenset(values).difference(wildcards), fits)
    return Test(methodcaller("having", attribute, chosen), reads=attribute)


def _chosen(
    exact: frozenset[str], fits: Callable[[str], object] | None, known: Collection[str]
) -> Collection[str]:
    found = {value for value in exact if value in known}
    return found.union(filter(fits, known)) if fits else found


# These are no closures, so that rules can be sent to other processes.
def all_of(tests: Sequence[Test]) -> Test:
    return Test(partial(_passing_all, tests), *tests)


def any_of(tests: Sequence[Test]) -> Test:
    return Test(partial(_passing_any, tests), *tests)


def negated(test: Test) -> Test:
    return Test(partial(_related, WordTable.all_but, test), test)


def with_head(test: Test) -> Test:
    return Test(partial(_related, WordTable.dependents_of, test), test)


def with_child(test: Test) -> Test:
    return Test(partial(_related, WordTable.governors_of, test), test)


def _passing_all(tests: Sequence[Test], words: WordTable) -> int:
    found = words.everyone
    for test in tests:
        found = found and found & test.passing(words)
    return found


def _passing_any(tests: Sequence[Test], words: WordTable) -> int:
    return reduce(or_, (test.passing(words) for test in tests), 0)


def _related(relation: Callable[[WordTable, int], int], test: Test, words: WordTable) -> int:
    return relation(words, test.passing(words))


class Phrases(Pattern):
    """Any of some runs of words, however the parser cut them into tokens."""

    def __init__(self, phrases: Iterable[str]) -> None:
        super().__init__()
        self._whole = {phrase.replace(" ", "") for phrase in phrases}
        #: For each start of a phrase, the forms that can come next.
        self._next: dict[str, set[str]] = {}
        for phrase in self._whole:
            for start, end in combinations(range(len(phrase) + 1), 2):
                self._next.setdefault(phrase[:start], set()).add(phrase[start:end])

    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        if self not in words.answers:
            words.answers[self] = self._occurrences(words)
        reached, room = 0, -1
        for length, starts in enumerate(words.answers[self], 1):
            room &= free >> length - 1
            usable = starts & room
            reached |= usable & positions >> length if leftwards else (usable & positions) << length
        return reached

    def _occurrences(self, words: WordTable) -> list[int]:
        """Where the phrases of one word start, then those of two words, and so on."""
        known, found = words.values("form"), list[int]()
        spelled = {"": words.real}  # where each start of a phrase is spelled, in so many words
        while spelled:
            longer: dict[str, int] = {}
            for prefix, starts in spelled.items():
                for form in filter(known.__contains__, self._next.get(prefix, ())):
                    if further := starts & _with_form(form).passing(words) >> len(found):
                        longer[prefix + form] = longer.get(prefix + form, 0) | further
            found.append(reduce(or_, (longer[one] for one in self._whole.intersection(longer)), 0))
            spelled = longer
        return found


@lru_cache(maxsize=1 << 12)
def _with_form(form: str) -> Test:
    return Test(methodcaller("having", "form", partial(_chosen, frozenset([form]), None)))


class Series(Pattern):
    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        for part in reversed(self.parts) if leftwards else self.parts:
            positions = part.reach(positions, words, free, leftwards)
            if not positions:
                break
        return positions


class Choice(Pattern):
    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        reached = 0
        for option in self.parts:
            reached |= option.reach(positions, words, free, leftwards)
        return reached


class Repeat(Pattern):
    """A pattern under `?`, `*` or `+`."""

    def __init__(self, pattern: Pattern, sign: str) -> None:
        super().__init__([pattern])
        self._pattern, self._sign = pattern, sign

    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        reached = 0 if self._sign == "+" else positions
        while positions:
            positions = self._pattern.reach(positions, words, free, leftwards) & ~reached
            reached |= positions
            if self._sign == "?":
                break
        return reached

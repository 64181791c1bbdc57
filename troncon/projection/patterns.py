"""Regular patterns over words, matched from every position at once and without backtracking.

Position *i* is the gap before word *i*. A pattern maps a set of positions to the set that it can
reach from them, rightwards or leftwards, stepping only over the words that are `free`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from fnmatch import translate
from itertools import accumulate
from re import compile as compile_regex

from troncon.projection.words import WordTable, members


class Pattern(ABC):
    def __init__(self, parts: Sequence["Pattern"] = ()) -> None:
        self.parts = parts
        self.size: int = 1 + sum(part.size for part in parts)
        self.depth: int = 1 + max((part.depth for part in parts), default=0)

    @abstractmethod
    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int: ...


class Test(Pattern):
    """One word that meets a condition."""

    def __init__(self, select: Callable[[WordTable], int], *parts: "Test", reads: str = "") -> None:
        super().__init__(parts)
        self._select = select
        #: The attributes on which the answer depends.
        self.reads: set[str] = {reads}.union(*(part.reads for part in parts))

    def passing(self, words: WordTable) -> int:
        answer = words.answers.get(self)
        if answer is None:
            answer = words.answers[self] = self._select(words)
        return answer

    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        passing = self.passing(words) & free
        return positions >> 1 & passing if leftwards else (positions & passing) << 1


def having(attribute: str, values: Sequence[str]) -> Test:
    """Words with one of some values, in which `*` stands for any characters."""
    wildcards = [value for value in values if "*" in value and len(value) > 1]
    exact = frozenset(values).difference(wildcards)
    fits = compile_regex("|".join(map(translate, wildcards))).match

    def select(words: WordTable) -> int:
        known, found = words.values(attribute), 0
        for value in exact.intersection(known):
            found |= known[value]
        for value in filter(fits, known) if wildcards else ():
            found |= known[value]
        return found

    return Test(select, reads=attribute)


def all_of(tests: Sequence[Test]) -> Test:
    def select(words: WordTable) -> int:
        found = words.everyone
        for test in tests:
            found = found and found & test.passing(words)
        return found

    return Test(select, *tests)


def any_of(tests: Sequence[Test]) -> Test:
    def select(words: WordTable) -> int:
        found = 0
        for test in tests:
            found |= test.passing(words)
        return found

    return Test(select, *tests)


def negated(test: Test) -> Test:
    return Test(lambda words: words.everyone & ~test.passing(words), test)


def with_head(test: Test) -> Test:
    return Test(lambda words: words.dependents_of(test.passing(words)), test)


def with_child(test: Test) -> Test:
    return Test(lambda words: words.governors_of(test.passing(words)), test)


class Phrases(Pattern):
    """Any of some runs of words, however the parser cut them into tokens."""

    def __init__(self, phrases: Iterable[str]) -> None:
        super().__init__()
        self._whole = {phrase.replace(" ", "") for phrase in phrases}
        self._prefixes = {prefix for phrase in self._whole for prefix in accumulate(phrase)}

    def reach(self, positions: int, words: WordTable, free: int, leftwards: bool) -> int:
        forms, reached = words.values("form"), 0
        for first in self._prefixes.intersection(forms):
            for start in members(forms[first] & free & (-1 if leftwards else positions)):
                ends = self._ends(start, words, free)
                reached |= bool(ends & positions) << start if leftwards else ends
        return reached

    def _ends(self, position: int, words: WordTable, free: int) -> int:
        ends, spelled = 0, words.forms[position]
        while spelled in self._prefixes and (free & ~words.edges) >> position & 1:
            position += 1
            ends |= (spelled in self._whole) << position
            spelled += words.forms[position]
        return ends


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

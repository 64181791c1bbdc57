"""Ordered rules, and how they turn an analysis into chunks."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice

import numpy as np

from troncon.documents.chunk import Chunk
from troncon.documents.quick import new_chunk
from troncon.projection.patterns import Pattern, Test
from troncon.projection.words import ForeignSentence, WordTable

#: The attribute that a rule sets to make a chunk, and its value for words kept out of any.
LABEL, OUTSIDE = "label", "O"
#: Rules cost about as much for this many words as for one sentence.
BATCH_WORDS = 1 << 15


@dataclass(frozen=True)
class Rule:
    """`before { body } after -> attribute=value`."""

    before: Pattern
    body: Pattern
    after: Pattern
    attribute: str
    value: str
    #: The file and line.
    name: str

    def matches(self, words: WordTable, free: int) -> tuple[int, int]:
        """The words of the longest matches that do not overlap, and the first word of each.

        No match leaves its run of free words, so each round takes the leftmost match of every run.
        """
        anywhere = words.everyone << 1 | words.everyone
        ends = self.after.reach(anywhere, words, words.everyone, True)
        starts = ends and self.body.reach(ends, words, free, True) & free
        starts = starts and starts & self.before.reach(anywhere, words, words.everyone, False)
        if isinstance(self.body, Test):
            return starts, starts
        matched = opening = 0
        while starts:
            ahead = ((free + starts) ^ free | starts) & free  # a carry runs to the end of its run
            firsts = starts & ~(ahead << 1)
            taken = _back_from(self.body.reach(firsts, words, free, False) & ends, ahead)
            matched, opening = matched | taken, opening | firsts & taken
            starts &= ~(taken | firsts)
        return matched, opening


def _back_from(positions: int, runs: int) -> int:
    """The words of some runs that come before one of the positions, in the same run."""
    found, stride = positions >> 1 & runs, 1
    while more := found >> stride & runs & ~found:
        found, runs, stride = found | more, runs & runs >> stride, 2 * stride
    return found


@dataclass(frozen=True)
class Projection:
    """The rules of a file, and the kind of analysis that they are for."""

    kind: str
    rules: tuple[Rule, ...]

    @property
    def labels(self) -> set[str]:
        return {rule.value for rule in self.rules if rule.attribute == LABEL} - {OUTSIDE}

    def project(self, analyses: Sequence[ForeignSentence]) -> list[tuple[Chunk, ...]]:
        """The chunks of each sentence, which do not depend on the other sentences."""
        words = WordTable(analyses)
        free, lasts = words.real, 0
        opened_by = np.full(len(words.sentence), -1)
        for number, rule in enumerate(self.rules):
            matched, firsts = rule.matches(words, free)
            if matched:
                _rewrite(words, matched, rule)
            if matched and rule.attribute == LABEL:
                free &= ~matched
                if rule.value != OUTSIDE:
                    opened_by[words.members(firsts)] = number
                    lasts |= matched & ~((matched & ~firsts) >> 1)
        opening = np.flatnonzero(opened_by >= 0)
        spans = list(chain.from_iterable(one.spans for one in analyses))
        rows = zip(
            [spans[word][0] for word in opening.tolist()],
            [spans[word][1] for word in words.members(lasts).tolist()],
            [self.rules[number] for number in opened_by[opening].tolist()],
            strict=True,
        )
        counts = np.bincount(words.sentence[opening], minlength=len(analyses)).tolist()
        return [_chunks(one.text, islice(rows, n)) for one, n in zip(analyses, counts, strict=True)]


def in_batches(analyses: Iterable[ForeignSentence]) -> Iterator[list[ForeignSentence]]:
    batch, size = [], 0
    for analysis in analyses:
        batch.append(analysis)
        size += len(analysis.spans) + 3
        if size >= BATCH_WORDS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def _rewrite(words: WordTable, matched: int, rule: Rule) -> None:
    words.assign(matched, rule.attribute, rule.value)
    words.answers = {
        test: answer for test, answer in words.answers.items() if rule.attribute not in test.reads
    }


def _chunks(text: str, rows: Iterable[tuple[int, int, Rule]]) -> tuple[Chunk, ...]:
    return tuple([new_chunk(a, b, rule.value, text[a:b], None, rule.name) for a, b, rule in rows])

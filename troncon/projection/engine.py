"""Ordered rules, and how they turn an analysis into chunks."""

from collections.abc import Iterator
from dataclasses import dataclass

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.projection.patterns import Pattern
from troncon.projection.words import ForeignSentence, WordTable

#: The attribute that a rule sets to make a chunk, and its value for words kept out of any.
LABEL, OUTSIDE = "label", "O"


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

    def matches(self, words: WordTable, free: int) -> Iterator[tuple[int, int]]:
        """From left to right, the longest matches that do not overlap."""
        anywhere = words.everyone << 1 | 1
        ends = self.after.reach(anywhere, words, words.everyone, True)
        starts = ends and self.body.reach(ends, words, free, True)
        starts = starts and starts & self.before.reach(anywhere, words, words.everyone, False)
        while starts:
            first = starts & -starts
            start = first.bit_length() - 1
            end = (self.body.reach(first, words, free, False) & ends).bit_length() - 1
            if end > start:
                yield start, end
            starts &= -1 << max(end, start + 1)


@dataclass(frozen=True)
class Projection:
    """The rules of a file, and the kind of analysis that they are for."""

    kind: str
    rules: tuple[Rule, ...]

    @property
    def labels(self) -> set[str]:
        return {rule.value for rule in self.rules if rule.attribute == LABEL} - {OUTSIDE}

    def project(self, analysis: ForeignSentence) -> Sentence:
        words = WordTable(analysis)
        free = words.everyone & ~words.edges
        found: list[tuple[int, int, Rule]] = []
        for rule in self.rules:
            if spans := list(rule.matches(words, free)):
                matched = sum((1 << end) - (1 << start) for start, end in spans)
                _rewrite(words, matched, rule)
                if rule.attribute == LABEL:
                    free &= ~matched
                    found += [(start, end, rule) for start, end in spans if rule.value != OUTSIDE]
        found.sort(key=lambda match: match[0])
        return Sentence(analysis.text, tuple(_chunk(analysis, *match) for match in found))


def _rewrite(words: WordTable, matched: int, rule: Rule) -> None:
    words.assign(matched, rule.attribute, rule.value)
    words.answers = {
        test: answer for test, answer in words.answers.items() if rule.attribute not in test.reads
    }


def _chunk(analysis: ForeignSentence, first: int, after: int, rule: Rule) -> Chunk:
    # Positions count the edge before the sentence, which the analysis does not hold.
    start, end = analysis.spans[first - 1][0], analysis.spans[after - 2][1]
    return Chunk(start, end, rule.value, analysis.text[start:end], rule=rule.name)

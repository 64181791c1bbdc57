"""How good a term each candidate is: specificity × cohesion × independence.

Specificity is the log ratio of corpus linguistics: a count over what general French predicts.
Cohesion asks how much of its rarest word a phrase accounts for. Independence is the idea of the
C-value: what occurs only inside one longer term is a piece of that term.
"""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from math import log, log2, sqrt

from troncon.corpus.terms.candidates import COMPLETE, IN_PROSE, LISTED
from troncon.corpus.terms.counts import Candidate, Counts
from troncon.corpus.terms.keys import ARTICLE, content_words
from troncon.corpus.terms.reference import Reference

#: Added to a count and to what is expected, so that one occurrence proves little.
_PRIOR = 0.25
#: Most terms are nouns. Another kind of word needs more specificity to rank with them.
_WEIGHTS = {"adjective": 3 / 4, "verb": 1 / 2}
#: In bits: such a word is special to the corpus if it is this much commoner there.
_SPECIAL = 3
#: Writers vary ordinary phrases, but not terms: so a phrase that recurs says more than a word.
_REPEATED_WEIGHT = 4 / 3
#: The usual term has two words and no article. Each one more is a sign of a free combination.
_JOINT_WEIGHT = 3 / 4
#: A very short word, or one with a digit or a foreign letter, is as often a variable or a label.
_SYMBOL = re.compile(r"^..$|[^a-zß-ÿ'.-]")
_SYMBOL_WEIGHT = 1 / 2
_ADDRESS = re.compile(r"@|://|\bwww\.")
_WORD = re.compile(r"\w.*\w")


class Scorer:
    def __init__(
        self, counts: Counts, candidates: Mapping[str, Candidate], reference: Reference
    ) -> None:
        self._size, self._words, self._reference = counts.size, counts.words(), reference
        self._nested = _nested_counts(candidates)
        self._of_word = cache(lambda word: self._log_ratio(word, self._words[word]))

    def score(self, candidate: Candidate) -> float | None:
        """None for what is no term at all."""
        words = content_words(candidate.key)
        if not words or not all(map(_WORD.search, words)) or _ADDRESS.search(candidate.key):
            return None
        specificity = self._specificity(candidate, words)
        if candidate.kind in _WEIGHTS and specificity < _SPECIAL:
            return None
        weight = _WEIGHTS.get(candidate.kind, 1) * _SYMBOL_WEIGHT ** any(map(_SYMBOL.search, words))
        return (
            weight * specificity * self._cohesion(candidate, words) * self._independence(candidate)
        )

    def _log_ratio(self, key: str, count: int) -> float:
        expected = self._reference.expected(key, self._size)
        return max(0, log2((count + _PRIOR) / (expected + _PRIOR)))

    def _specificity(self, candidate: Candidate, words: list[str]) -> float:
        """A phrase must be specific both as a whole and by its words."""
        whole = self._log_ratio(candidate.key, candidate.count)
        if len(words) == 1:
            return whole
        specificity = sqrt(whole * sum(map(self._of_word, words)) / len(words))
        return specificity * _REPEATED_WEIGHT if candidate.count > 1 else specificity

    def _cohesion(self, candidate: Candidate, words: list[str]) -> float:
        """That the dictionary lists a phrase settles half of the doubt."""
        if len(words) == 1:
            return 1
        rarest = max(candidate.count, min(self._words[word] for word in words))
        joints = candidate.key.split(" ").count(ARTICLE) + len(words) - 2
        cohesion = _share(candidate.count - 1, rarest) * _JOINT_WEIGHT**joints
        return (1 + cohesion) / 2 if candidate.times(LISTED) else cohesion

    def _independence(self, candidate: Candidate) -> float:
        """How much it stands by itself in a sentence: in no one longer term, and unaided."""
        outside = max(0, candidate.count - self._nested.get(candidate.key, 0))
        free = min(outside, candidate.times(COMPLETE))
        return _share(free, candidate.count) * _share(candidate.times(IN_PROSE), candidate.count)


def _share(part: int, whole: int) -> float:
    """Above 0 and up to 1. Counts go by orders of magnitude, and no one sign decides alone."""
    return sqrt(log(2 + part) / log(2 + whole))


def _nested_counts(candidates: Mapping[str, Candidate]) -> dict[str, int]:
    """For each candidate inside longer ones that recur, the count of the commonest of those."""
    nested: dict[str, int] = {}
    for key, longer in candidates.items():
        if longer.count > 1 and " " in key:
            for part in _parts(key):
                if part in candidates and nested.get(part, 0) < longer.count:
                    nested[part] = longer.count
    return nested


def _parts(key: str) -> Iterator[str]:
    words = key.split(" ")
    ends = [place for place, word in enumerate(words) if not word.isupper()]
    for number, first in enumerate(ends):
        for last in ends[number:]:
            if last - first + 1 < len(words):
                yield " ".join(words[first : last + 1])

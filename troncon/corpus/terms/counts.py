"""The counts of a whole corpus, added up from those of its batches."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from troncon.corpus.terms.candidates import OPENS, USES, Tally, Variant


class Use(NamedTuple):
    form: str
    #: See `candidates`.
    flags: int
    times: int


@dataclass(slots=True)
class Candidate:
    key: str
    kind: str
    count: int
    documents: int
    uses: list[Use]

    def times(self, flag: int) -> int:
        """How many of its uses have a flag."""
        return sum([times for _, flags, times in self.uses if flags & flag])

    def forms(self, *, opening: bool = True) -> list[tuple[str, int]]:
        """Each form and its count, commonest first; if asked, without the uses that open."""
        counts: dict[str, int] = {}
        for form, flags, times in self.uses:
            if opening or not flags & OPENS:
                counts[form] = counts.get(form, 0) + times
        return sorted(counts.items(), key=lambda one: (-one[1], one[0].swapcase()))


class Counts:
    def __init__(self, tallies: Iterable[Tally] = ()) -> None:
        #: In words.
        self.size = 0
        self.sources: list[str | None] = []
        self.words = Counter[str]()
        self._variants = Counter[Variant]()
        self._documents = Counter[str]()
        self._in_last_source: set[str] = set()
        for tally in tallies:
            self.add(tally)

    def add(self, tally: Tally) -> None:
        self.size += tally.size
        self.words.update(tally.words)
        for source, variants in tally.variants:
            if self.sources[-1:] != [source]:
                self.sources.append(source)
                self._in_last_source.clear()
            self._variants.update(variants)
            new = set(map(itemgetter(0), variants)) - self._in_last_source
            self._in_last_source |= new
            self._documents.update(new)

    def totals(self) -> dict[str, int]:
        """How often each candidate occurs, in any form."""
        totals = dict.fromkeys(self._documents, 0)
        for (key, _, _), count in self._variants.items():
            totals[key] += count
        return totals

    def candidates(self, kinds: Sequence[str], min_count: int) -> dict[str, Candidate]:
        """By their keys. `kinds` has the kind of each rule, and each takes its commonest."""
        totals, uses = self.totals(), defaultdict(list)
        for (key, form, flags), count in self._variants.items():
            if totals[key] >= min_count:
                uses[key].append(Use(" ".join(form.split()), flags, count))
        return {
            key: Candidate(key, _kind(own, kinds), totals[key], self._documents[key], own)
            for key, own in uses.items()
        }


def _kind(uses: Sequence[Use], kinds: Sequence[str]) -> str:
    if len(uses) == 1:
        return kinds[uses[0].flags // USES]
    counts: dict[str, int] = {}
    for _, flags, times in uses:
        kind = kinds[flags // USES]
        counts[kind] = counts.get(kind, 0) + times
    return max(sorted(counts), key=counts.__getitem__)

"""The counts of a whole corpus, added up from those of its batches."""

from array import array
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import count, pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, changes, distinct
from troncon.corpus.terms.candidates import OPENS, USES, Tally


class Use(NamedTuple):
    form: str
    #: See `candidates`.
    flags: int
    times: int


@dataclass(slots=True)
class Candidate:
    key: str
    #: See `Counts.add`.
    number: int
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


class _Names(defaultdict[str, int]):
    """Strings, numbered in the order in which they come."""

    def __init__(self) -> None:
        super().__init__(count().__next__)

    def of(self, names: Sequence[str]) -> Ints:
        return np.fromiter(map(self.__getitem__, names), np.int64, len(names))


class Counts:
    def __init__(self, tallies: Iterable[Tally] = ()) -> None:
        #: In words.
        self.size = 0
        self.sources: list[str | None] = []
        self._words, self._keys, self._forms = _Names(), _Names(), _Names()
        self._word_counts = np.zeros(0, np.int64)
        # A row for each occurrence of a candidate: its key, its form, its use and its source.
        self._rows = array("i")
        for tally in tallies:
            self.add(tally)

    def add(self, tally: Tally) -> Ints:
        """Count a batch, and give the number of each of its candidates."""
        self.size += tally.size
        words = self._words.of(tally.words)
        self._word_counts = np.pad(
            self._word_counts, (0, len(self._words) - len(self._word_counts))
        )
        np.add.at(self._word_counts, words, tally.word_counts)
        sources = []
        for source, times in tally.sources:
            if self.sources[-1:] != [source]:
                self.sources.append(source)
            sources += [len(self.sources) - 1] * times
        keys = self._keys.of(tally.keys)
        columns = keys, self._forms.of(tally.forms), tally.uses, np.array(sources, np.int64)
        self._rows.frombytes(np.column_stack(columns).astype(np.intc).tobytes())
        return keys

    def words(self) -> Counter[str]:
        """How often each content word occurs."""
        return Counter(dict(zip(self._words, self._word_counts.tolist(), strict=True)))

    def totals(self) -> dict[str, int]:
        """How often each candidate occurs, in any form."""
        return dict(zip(self._keys, np.bincount(self._table[:, 0]).tolist(), strict=True))

    def candidates(self, kinds: Sequence[str], min_count: int) -> dict[str, Candidate]:
        """By their keys. `kinds` has the kind of each rule, and each takes its commonest."""
        totals = np.bincount(self._table[:, 0])
        key, form, flags, source = self._table[totals[self._table[:, 0]] >= min_count].T
        documents = np.bincount(distinct(key.astype(np.int64) << 32 | source) >> 32)
        owner, uses = self._uses(key, form, flags, len(kinds) * USES)
        firsts = np.flatnonzero(changes(owner))
        runs = (uses[a:b] for a, b in pairwise([*firsts.tolist(), len(uses)]))
        numbers, keys = owner[firsts], list(self._keys)
        columns = numbers.tolist(), totals[numbers].tolist(), documents[numbers].tolist()
        return {
            keys[number]: Candidate(keys[number], number, _kind(own, kinds), total, sources, own)
            for own, number, total, sources in zip(runs, *columns, strict=True)
        }

    def _uses(self, key: Ints, form: Ints, flags: Ints, limit: int) -> tuple[Ints, list[Use]]:
        """The distinct ones among some occurrences, sorted by their keys; and first those keys."""
        shape = len(self._keys) + 1, len(self._forms) + 1, limit
        rows, times = np.unique(np.ravel_multi_index((key, form, flags), shape), return_counts=True)
        key, form, flags = np.unravel_index(rows, shape)
        forms = map(" ".join, map(str.split, map(list(self._forms).__getitem__, form.tolist())))
        return key, list(map(Use._make, zip(forms, flags.tolist(), times.tolist(), strict=True)))

    @property
    def _table(self) -> NDArray[Any]:
        return np.frombuffer(self._rows, np.intc).reshape(-1, 4)


def _kind(uses: Sequence[Use], kinds: Sequence[str]) -> str:
    if len(uses) == 1:
        return kinds[uses[0].flags // USES]
    counts: dict[str, int] = {}
    for _, flags, times in uses:
        kind = kinds[flags // USES]
        counts[kind] = counts.get(kind, 0) + times
    return max(sorted(counts), key=counts.__getitem__)

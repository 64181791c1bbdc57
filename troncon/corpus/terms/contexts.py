"""The places of every candidate, kept on disk until it is known which ones are terms."""

import pickle
from collections.abc import Iterator, Sequence
from typing import IO

import numpy as np

from troncon.arrays import Ints, changes
from troncon.corpus.search import Match, match_in
from troncon.corpus.terms.candidates import Places
from troncon.corpus.terms.counts import Candidate


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        """`file` is a temporary one, which nobody else reads or writes."""
        self._file, self._batches = file, 0

    def add(self, numbers: Ints, places: Places) -> None:
        """`numbers` are those of the candidates at these places."""
        pickle.dump((numbers, places), self._file)
        self._batches += 1

    def contexts(self, wanted: Sequence[Candidate], most: int) -> dict[int, list[Match]]:
        """By the number of each of some candidates, occurrences spread evenly over all it has."""
        found: dict[int, list[Match]] = {one.number: [] for one in wanted}
        counts, seen = np.zeros((2, max(found, default=0) + 2), np.int64)
        counts[list(found)] = [one.count for one in wanted]
        most = min(most, int(counts.max()))
        for numbers, (sentences, *where) in self._read():
            rows = np.flatnonzero(counts.take(numbers, mode="clip"))
            rows = rows[np.argsort(numbers[rows], kind="stable")]
            own, places = numbers[rows], np.arange(len(rows))
            rank = seen[own] + places - np.maximum.accumulate(places * changes(own))
            np.add.at(seen, own, 1)
            rows = rows[rank * most % counts[own] < most]
            columns = (column[rows].tolist() for column in (numbers, *where))
            for number, sentence, start, end in zip(*columns, strict=True):
                found[number].append(match_in(sentences[sentence], start, end))
        return found

    def _read(self) -> Iterator[tuple[Ints, Places]]:
        self._file.seek(0)
        for _ in range(self._batches):
            yield pickle.load(self._file)

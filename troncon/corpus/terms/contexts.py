"""The places of every candidate, kept on disk until it is known which ones are terms."""

import pickle
from collections.abc import Iterator, Mapping
from typing import IO

from troncon.corpus.search import Match, match_in
from troncon.corpus.terms.candidates import Places


class Spool:
    def __init__(self, file: IO[bytes]) -> None:
        """`file` is a temporary one, which nobody else reads or writes."""
        self._file, self._batches = file, 0

    def add(self, places: Places) -> None:
        pickle.dump(places, self._file)
        self._batches += 1

    def contexts(self, counts: Mapping[str, int], most: int) -> dict[str, list[Match]]:
        """For each of some keys, occurrences spread evenly over all that it has."""
        found: dict[str, list[Match]] = {key: [] for key in counts}
        seen = dict.fromkeys(counts, 0)
        for sentences, keys, sentence, start, end in self._read():
            for row, key in enumerate(keys):
                if key in seen:
                    if seen[key] * most >= len(found[key]) * counts[key]:
                        own = sentences[sentence[row]]
                        found[key].append(match_in(own, int(start[row]), int(end[row])))
                    seen[key] += 1
        return found

    def _read(self) -> Iterator[Places]:
        self._file.seek(0)
        for _ in range(self._batches):
            yield pickle.load(self._file)

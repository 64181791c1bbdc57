"""The candidates of a batch of ballots and those of the lattice, in one table."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from troncon.arrays import Bools, Floats, Ints, bounds_of, cached_property, lengths_of, owners
from troncon.combiner.ballot import Ballot, Candidate
from troncon.combiner.methods.auto.intervals import Intervals
from troncon.documents.batch import Batch

#: A chunk of the lattice that is less likely than this is as good as absent from it.
NEGLIGIBLE = 0.001
#: Added to each probability of the ranker, so that enough votes can overturn any.
_FLOOR = 0.003
#: Sums over a batch are made on whole numbers, so that no sentence's depend on the others'.
_UNIT = 1 << 20
#: Confidences are kept this far from 0 and 1, whose log-odds are infinite.
_MARGIN = 0.005


@dataclass(frozen=True)
class Evidence:
    """Each array has a row for each candidate: those of the ballots, then the lattice's others."""

    voters: Sequence[str]
    labels: Sequence[str]
    #: The first rows, as the ballots have them.
    candidates: Sequence[Candidate]
    lattice: Batch | None
    sentence: Ints
    label: Ints
    spans: Intervals
    #: The row of each in the lattice, or -1.
    match: Ints
    #: A column for each voter.
    votes: Bools
    #: The log-odds of each voter's own confidence; NaN where it gives none.
    confidence: Floats
    #: False where a voter abstains on the sentence.
    present: Bools

    @classmethod
    def of(
        cls, ballots: Sequence[Ballot], voters: Sequence[str], lattice: Batch | None
    ) -> "Evidence":
        """`lattice` holds the chunks that the ranker finds possible, with their probabilities."""
        candidates = [candidate for ballot in ballots for candidate in ballot.candidates]
        labels = list(lattice.labels) if lattice is not None else []
        labels += sorted({candidate.label for candidate in candidates}.difference(labels))
        rows = _rows(ballots, candidates, labels)
        offsets = bounds_of(lengths_of([ballot.text for ballot in ballots]))
        match = np.full(len(candidates), -1)
        if lattice is not None:
            rows, match = _merged(rows, lattice, offsets)
        sentence, start, end, label = rows
        spans = Intervals(offsets[sentence] + start, offsets[sentence] + end)
        present = np.array([voter in one.voters for one in ballots for voter in voters], bool)
        present = present.reshape(len(ballots), len(voters))[sentence]
        votes = *_votes(candidates, voters, len(match)), present
        return cls(voters, labels, candidates, lattice, sentence, label, spans, match, *votes)

    def __len__(self) -> int:
        return len(self.match)

    def candidates_at(self, rows: Ints) -> list[Candidate]:
        """Those of some rows, in order. The lattice gives its heads, and what no voter gave."""
        found = [self.candidates[row] for row in rows[rows < len(self.candidates)].tolist()]
        if (ours := self.lattice) is not None:
            columns = ours.start, ours.end, ours.label, ours.head_start, ours.head_end
            places = np.flatnonzero(self.match[rows] >= 0)
            table = np.column_stack([places, *(one[self.match[rows[places]]] for one in columns)])
            for place, start, end, label, first, last in table.tolist():
                if place == len(found):
                    found.append(Candidate(start, end, ours.labels[label]))
                found[place].head = first, last
        return found

    @cached_property
    def probability(self) -> Floats | None:
        """The ranker's, if there is one."""
        return None if self.lattice is None else np.append(self.lattice.confidence, 0)[self.match]

    @cached_property
    def is_unranked(self) -> Bools:
        """Which candidates only the voters have."""
        return self.match < 0

    @cached_property
    def is_piece(self) -> Bools:
        """Which candidates are only part of a chunk that the ranker finds likelier than not."""
        if self.probability is None:
            return np.zeros(len(self), bool)
        start, end, is_likely = self.spans.start, self.spans.end, self.probability > 0.5
        # Such chunks do not overlap, so these sums give the ends of the one over each place.
        first, last = (self.spans.total_over(one * is_likely)[start] for one in (start, end))
        is_piece: Bools = (end <= last) & (end - start < last - first)
        return is_piece

    @cached_property
    def ranker_scores(self) -> Floats:
        """Scores under which each chunk has the ranker's probability, and none is impossible.

        A path is read as a chain of choices: at each place, one of the chunks that start there, or
        none. A chunk's score is the log of its odds against choosing none all along it.
        """
        if self.probability is None:
            return np.zeros(len(self))
        spans, shares = self.spans, (self.probability * _UNIT).round().astype(np.int64)
        reached, outside = (
            np.log((1 - spans.total_over(shares, inner=inner) / _UNIT).clip(min=0) + _FLOOR)
            for inner in (True, False)
        )
        skipped = bounds_of(((outside - reached) * _UNIT).round().astype(np.int64))
        chosen = np.log(self.probability + _FLOOR) - reached[spans.start]
        scores: Floats = chosen - (skipped[spans.end] - skipped[spans.start]) / _UNIT
        return scores


def _rows(ballots: Sequence[Ballot], candidates: list[Candidate], labels: list[str]) -> Ints:
    """The sentence, start, end and label of each candidate, as four rows."""
    numbers = {label: number for number, label in enumerate(labels)}
    columns = [
        owners(lengths_of([ballot.candidates for ballot in ballots])),
        [candidate.start for candidate in candidates],
        [candidate.end for candidate in candidates],
        [numbers[candidate.label] for candidate in candidates],
    ]
    return np.array(columns, np.int64)


def _merged(rows: Ints, lattice: Batch, offsets: Ints) -> tuple[Ints, Ints]:
    """The same with the lattice's other chunks, and the row of each in the lattice."""
    ours = np.stack([lattice.sentence, lattice.start, lattice.end, lattice.label])
    sentence, start, end, label = both = np.concatenate([rows, ours], axis=1)
    keys = np.stack([label, end, offsets[sentence] + start])
    order = np.lexsort(keys)  # stable, so a voter's chunk comes just before its twin
    twins = np.flatnonzero((keys[:, order[1:]] == keys[:, order[:-1]]).all(axis=0))
    match = np.arange(len(order)) - rows.shape[1]
    match[: rows.shape[1]] = -1
    match[order[twins]] = match[order[twins + 1]]
    is_kept = np.ones(len(order), bool)
    is_kept[order[twins + 1]] = False
    return both[:, is_kept], match[is_kept]


def _votes(candidates: list[Candidate], voters: Sequence[str], size: int) -> tuple[Bools, Floats]:
    votes, confidence = np.zeros((size, len(voters)), bool), np.full((size, len(voters)), np.nan)
    for column, voter in enumerate(voters):
        chunks = [candidate.votes.get(voter) for candidate in candidates]
        rows = [row for row, chunk in enumerate(chunks) if chunk is not None]
        votes[rows, column] = True
        given = [chunk.confidence for chunk in chunks if chunk is not None]
        if given.count(None) < len(given):
            bounded = np.array(given, float).clip(_MARGIN, 1 - _MARGIN)
            confidence[rows, column] = np.log(bounded / (1 - bounded))
    return votes, confidence

"""The candidates of a batch of ballots and those of the lattice, in one table."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import compress

import numpy as np

from troncon.arrays import Bools, Floats, Ints, bounds_of, cached_property, lengths_of
from troncon.combiner.ballot import Ballot
from troncon.combiner.methods.auto.intervals import Intervals
from troncon.combiner.methods.auto.proposals import Proposals, merged
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence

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
    """Each array has a row for each candidate, in the order of the text."""

    voters: Sequence[str]
    labels: Sequence[str]
    lattice: Batch | None
    sentence: Ints
    start: Ints
    end: Ints
    label: Ints
    #: The start and end of its head, by the first voter that gives one or else by the lattice.
    head: Ints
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
        labels = list(lattice.labels) if lattice is not None else []
        given = [Proposals.of([one.cast.get(name, ()) for one in ballots]) for name in voters]
        labels += sorted({label for one in given for label in one.labels}.difference(labels))
        proposals = given if lattice is None else [*given, Proposals.in_batch(lattice)]
        offsets = bounds_of(lengths_of([ballot.text for ballot in ballots]))
        keys, rows = merged(proposals, labels, offsets)
        sentence, start, end, label = keys
        spans = Intervals(offsets[sentence] + start, offsets[sentence] + end)
        match, head = np.full(len(start), -1), np.full((len(start), 2), -1)
        if lattice is not None:
            match[rows[-1]] = np.arange(len(rows[-1]))
        for one, own in reversed(list(zip(proposals, rows, strict=True))):
            has_head = one.head[:, 0] >= 0
            head[own[has_head][::-1]] = one.head[has_head][::-1]
        present = np.array([name in one.cast for one in ballots for name in voters], bool)
        present = present.reshape(len(ballots), len(voters))[sentence]
        chunks, votes = (sentence, start, end, label, head), _votes(given, rows, len(start))
        return cls(voters, labels, lattice, *chunks, spans, match, *votes, present)

    def __len__(self) -> int:
        return len(self.match)

    def batch(self, sentences: Sequence[Sentence], rows: Ints, confidences: Floats) -> Batch:
        """The sentences of the ballots, with the candidates of some rows as their chunks."""
        panels = map(bytes, self.votes[rows].tolist())
        voters = list(map(cache(lambda votes: tuple(compress(self.voters, votes))), panels))
        spans = self.sentence[rows], self.start[rows], self.end[rows], self.label[rows]
        head = self.head[rows, 0], self.head[rows, 1]
        details = np.zeros_like(rows), *head
        return Batch(sentences, self.labels, [None], *spans, *details, lambda: confidences, voters)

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


def _votes(given: Sequence[Proposals], rows: Sequence[Ints], size: int) -> tuple[Bools, Floats]:
    votes, confidence = np.zeros((size, len(given)), bool), np.full((size, len(given)), np.nan)
    for column, (one, own) in enumerate(zip(given, rows, strict=False)):
        votes[own, column] = True
        bounded = one.confidence.clip(_MARGIN, 1 - _MARGIN)
        confidence[own[::-1], column] = np.log(bounded / (1 - bounded))[::-1]
    return votes, confidence

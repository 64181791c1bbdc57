"""The method `auto`, from ballots to elected chunks."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice

import numpy as np

from troncon.chunker.pipeline import Pipeline
from troncon.combiner.ballot import Ballot
from troncon.combiner.electing import DECIMALS, Polled
from troncon.combiner.methods.auto import priors
from troncon.combiner.methods.auto.estimation import estimate
from troncon.combiner.methods.auto.evidence import NEGLIGIBLE, Evidence
from troncon.combiner.methods.auto.weights import Weights
from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.origin import Origin
from troncon.documents.outside import with_chunks
from troncon.errors import warn

#: The weights come from no more text than this: about 25,000 words.
SAMPLE_CHARACTERS = 150_000


@dataclass(frozen=True)
class Auto:
    """Its weights are fixed, so a sentence's result is the same in any batch and any process."""

    voters: Sequence[str]
    weights: Weights
    #: None if the vote goes without the ranker.
    pipeline: Pipeline | None

    @classmethod
    def estimated(
        cls,
        sample: Sequence[Ballot],
        voters: Collection[str],
        pipeline: Pipeline,
        ours: Collection[str] = (),
    ) -> "Auto":
        """Weigh the voters on some ballots. `ours` are those that are modes of the pipeline."""
        names, ranking = sorted(voters), pipeline if _can_rank(pipeline, sample) else None
        believed = priors.shipped(is_ranked=ranking is not None)
        evidence = Evidence.of(sample, names, _lattice(sample, ranking))
        reliability = estimate(evidence, believed, ours if ranking else ())
        return cls(names, Weights(reliability, believed), ranking)

    def __call__(self, polled: Sequence[Polled], min_probability: float = 0) -> Iterable[Sentence]:
        sentences, ballots = [one for one, _ in polled], [ballot for _, ballot in polled]
        evidence = Evidence.of(ballots, self.voters, _lattice(ballots, self.pipeline))
        rows, confidences = self.weights.elect(evidence)
        is_kept = (confidences := confidences.round(DECIMALS)) >= min_probability
        batch = evidence.batch(sentences, rows[is_kept], confidences[is_kept])
        if not any(one.origin for one in sentences):
            return batch
        chunks, counts = batch.chunks(), np.bincount(batch.sentence, minlength=len(batch)).tolist()
        return [
            with_chunks(one, islice(chunks, n)) for one, n in zip(sentences, counts, strict=True)
        ]

    def shown_weights(self) -> dict[str, dict[str, float]]:
        """For each voter and label, the log-odds that a chunk gains by having its vote."""
        labels = self.weights.reliability.labels
        table = (self.weights.vote + self.weights.silence)[:-1].T.round(3).tolist()
        rows = zip(self.voters, table, strict=True)
        return {voter: dict(zip(labels, row, strict=True)) for voter, row in rows}


def sample_of(ballots: Iterable[Ballot]) -> list[Ballot]:
    sample, size = [], 0
    for ballot in ballots:
        sample.append(ballot)
        if (size := size + len(ballot.text) + 1) >= SAMPLE_CHARACTERS:
            break
    return sample


def _can_rank(pipeline: Pipeline, sample: Sequence[Ballot]) -> bool:
    """The ranker would count every chunk of a label that it does not know as a mistake."""
    given = {chunk.label for one in sample for own in one.cast.values() for chunk in own}
    if not (pipeline.has_lattice and pipeline.can_rank()):
        warn("auto goes by the voters alone, as this chunker has no ranker for its labels")
    elif foreign := ", ".join(sorted(given.difference(pipeline.labels))):
        remedy = "to use it, rename them with --map, or give their --scheme or --grammar"
        warn(f"auto goes by the voters alone, as the ranker has no {foreign}: {remedy}")
    else:
        return True
    return False


def _lattice(ballots: Sequence[Ballot], pipeline: Pipeline | None) -> Batch | None:
    if pipeline is None:
        return None
    sentences = [
        Sentence(one.text, origin=Origin(one.tokens) if one.tokens else None) for one in ballots
    ]
    return pipeline.run(sentences, "all", min_probability=NEGLIGIBLE)

"""From each voter's reliability to its weights, and from those to each chunk's probability."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from troncon.arrays import Floats, Ints, cached_property
from troncon.combiner import independence
from troncon.combiner.methods.auto.evidence import Evidence
from troncon.combiner.methods.auto.priors import Priors

#: A voter speaks for its own chunks with this part of its weight, and against all others with the
#: rest. Parsers cut too often, so one that joins two chunks says more than one that splits one.
_VOTE = 0.1
#: Keeping a chunk raises the F to expect if its probability is over half of that F.
_THRESHOLD = 0.45
#: The rates of errors at which a voter starts to lose all its weight, and has lost it.
_FADING, _WORTHLESS = 0.2, 0.6
#: No panel that the priors are fitted on weighs more. Past it, more voters would only add doubt.
_FITTED_TOTAL = 2.6


@dataclass(frozen=True)
class Reliability:
    """What a text shows of its voters. Each array has a column for each voter."""

    labels: Sequence[str]
    #: The share of its chunks that are surely wrong: a row for each label, and a last for all.
    wrong: Floats
    #: The share of the sure chunks that it lacks, in the same rows.
    missed: Floats
    #: For each two voters, how alike their departures are.
    likeness: Floats
    #: From 0 to 1: how far it is from only repeating the ranker.
    novelty: Floats
    #: From 1 up: how many chunks it brings for each one that the ranker expects to lack.
    excess: Floats
    #: From 0 to 1: what its vote is worth where it cuts up a chunk of the ranker.
    pieces: Floats
    #: The log-odds of its own confidence, on average.
    usual_confidence: Floats


@dataclass(frozen=True)
class Weights:
    reliability: Reliability
    priors: Priors

    @cached_property
    def redundancy(self) -> Floats:
        return independence.redundancy(self.reliability.likeness, self.priors.chance)

    @cached_property
    def strength(self) -> Floats:
        """What each voter would be worth alone, all labels together."""
        known = self.reliability
        return _strength(np.maximum(known.wrong, known.missed)[-1]) * known.novelty / known.excess

    @cached_property
    def share(self) -> Floats:
        """The part of each voter's evidence that neither the ranker nor another voter gives."""
        known = self.reliability
        own = known.novelty / known.excess**self.priors.restraint
        return independence.shares(self.redundancy, self._worth(known.wrong[-1]) * own) * own

    @cached_property
    def vote(self) -> Floats:
        """What a chunk gains by each voter's vote, in the rows of `Reliability`."""
        return self.priors.weight * _VOTE * self.share * self._by_label(self.reliability.wrong)

    @cached_property
    def silence(self) -> Floats:
        """What it loses without. A voter that misses little by giving much earns nothing by it."""
        errors = np.maximum(self.reliability.missed, self.reliability.wrong)
        return self.priors.weight * (1 - _VOTE) * self.share * self._by_label(errors)

    def elect(self, evidence: Evidence) -> tuple[Ints, Floats]:
        """The rows of the path with the most right chunks to expect, and their probabilities."""
        probabilities = self.probabilities(evidence).clip(max=1)
        rows = np.flatnonzero(evidence.spans.best_path(probabilities - _THRESHOLD))
        return rows, probabilities[rows]

    def probabilities(self, evidence: Evidence, heeded: Floats | float = 1.0) -> Floats:
        """The probability of each candidate. Each voter's weights are multiplied by `heeded`."""
        priors, labels = self.priors, list(self.reliability.labels)
        rows = np.array([[*labels, one].index(one) for one in evidence.labels], np.int64)
        rows = rows[evidence.label]
        vote, silence = (self.vote * heeded)[rows], (self.silence * heeded)[rows]
        sureness = np.nan_to_num(evidence.confidence - self.reliability.usual_confidence)
        stress = (1 + priors.confidence * sureness).clip(0, 1)
        stress[evidence.is_piece] *= self.reliability.pieces
        support = (evidence.votes * stress * (vote + silence)).sum(axis=1)
        votes = support - (silence * evidence.present).sum(axis=1)
        total = ((self.vote[-1] + self.silence[-1]) * heeded * evidence.present).sum(axis=1)
        flattening = 1 + priors.overlap * total.clip(max=_FITTED_TOTAL)
        scores = (evidence.ranker_scores + votes) / flattening
        return evidence.spans.marginals(scores + priors.unranked * support * evidence.is_unranked)

    def _by_label(self, errors: Floats) -> Floats:
        """A label that is hard for all is hard for the ranker too, and no voter loses by that."""
        return self._worth(errors / self.priors.difficulties(self.reliability.labels))

    def _worth(self, errors: Floats) -> Floats:
        """1 at one error in ten."""
        fading = ((_WORTHLESS - errors) / (_WORTHLESS - _FADING)).clip(0, 1)
        worth: Floats = _strength(errors) ** self.priors.steepness * fading
        return worth


def _strength(errors: Floats) -> Floats:
    """1 at one error in ten, 4 at one in a hundred, and next to nothing from one in two."""
    strength: Floats = (-np.log10(errors.clip(max=1))) ** 2
    return strength

"""Each voter's reliability, measured without gold: against what is sure without it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np

from troncon.arrays import Bools, Floats
from troncon.combiner import independence
from troncon.combiner.methods.auto.evidence import Evidence
from troncon.combiner.methods.auto.priors import Priors
from troncon.combiner.methods.auto.weights import Reliability, Weights

#: The priors weigh as much as this many chunks of a voter, or of one of its labels...
_PRIOR_CHUNKS, _PRIOR_LABEL_CHUNKS = 50, 100
#: ...and as this many departures from the ranker.
_PRIOR_DEPARTURES = 5
#: On `train` the gold itself is seen to err this often, so no voter can be shown to err less.
_LEAST_ERROR = 0.05
#: A chunk with a probability of 0.9 counts for 0.8 to this power as a sure one.
_SHARPNESS = 8
#: A voter that departs from the ranker less than this share of the times that the ranker expects
#: to err only repeats it.
_COPYING = 0.2
#: A voter that admits to more errors than it is seen to make shares some with the reference. Its
#: confidences may be no probabilities, so they raise its errors by this factor at most.
_MOST_HIDDEN = 2
#: In log-odds: 0.95.
_USUAL_CONFIDENCE = 3.0


def estimate(evidence: Evidence, priors: Priors, ours: Collection[str] = ()) -> Reliability:
    """`ours` are the voters known to be modes of the ranker's own lattice."""
    usual = priors.error * priors.difficulties(evidence.labels)
    errors = np.repeat(usual, len(evidence.voters), axis=1)
    novelty = _novelty(evidence) * [name not in ours for name in evidence.voters]
    alike, pieces = _likeness(evidence, priors), _pieces(evidence, priors)
    known = Reliability(
        evidence.labels, errors, errors, alike, novelty, pieces, _confidence(evidence)
    )
    # The first round finds out the voters that would mislead the next.
    for is_first in True, False:
        weights = Weights(known, priors)
        if evidence.probability is None:
            right, wrong = _by_others(evidence, weights)
        else:
            right, wrong = _by_ranker(evidence, weights, is_alone=is_first)
        given = _rates(evidence, wrong * evidence.votes, right * evidence.votes, usual)
        missed = _rates(evidence, right * ~evidence.votes, right * evidence.votes, usual)
        known = replace(known, wrong=given, missed=missed)
    hidden = (_admitted_errors(evidence) / known.wrong[-1]).clip(1, _MOST_HIDDEN)
    return replace(known, wrong=known.wrong * hidden, missed=known.missed * hidden)


def _by_ranker(evidence: Evidence, weights: Weights, is_alone: bool) -> tuple[Floats, Floats]:
    """For each voter, how surely right and how surely wrong each candidate is without it.

    The ranker is helped by the other voters, each so far as it is unlike this one.
    """
    heeded = np.zeros((1, len(evidence.voters))) if is_alone else 1 - weights.redundancy
    others = np.stack([weights.probabilities(evidence, row) for row in heeded], axis=1)
    sure = (2 * others - 1) ** _SHARPNESS * evidence.present
    return sure * (others > 0.5), sure * (others < 0.5)


def _by_others(evidence: Evidence, weights: Weights) -> tuple[Floats, Floats]:
    """The same with no ranker: the shares of the others' weight that are for it and against."""
    heeded = (1 - weights.redundancy) * weights.silence[-1]
    heeded /= heeded.sum(axis=1, keepdims=True).clip(min=1e-12)
    right, wrong = evidence.votes @ heeded.T, (evidence.present & ~evidence.votes) @ heeded.T
    return right * evidence.present, wrong * evidence.present


def _rates(evidence: Evidence, errors: Floats, successes: Floats, usual: Floats) -> Floats:
    """Each voter's rate of errors, drawn to the usual; and by label, drawn to its own."""
    counts, faults = (
        np.stack([np.bincount(evidence.label, one, len(usual)) for one in table.T], axis=1)
        for table in (errors + successes, errors)
    )
    overall = (faults.sum(0) + _PRIOR_CHUNKS * usual[-1]) / (counts.sum(0) + _PRIOR_CHUNKS)
    expected = (overall * usual / usual[-1]).clip(max=1)
    rates = (faults + _PRIOR_LABEL_CHUNKS * expected) / (counts + _PRIOR_LABEL_CHUNKS)
    bounded: Floats = np.maximum(rates, _LEAST_ERROR * usual / usual[-1])
    return bounded


def _departures(evidence: Evidence) -> Bools:
    """Where each voter leaves the ranker, or else the majority. One that abstains leaves nobody."""
    support = evidence.votes.mean(axis=1) if evidence.probability is None else evidence.probability
    departures: Bools = (evidence.votes != (support[:, None] > 0.5)) & evidence.present
    return departures


def _likeness(evidence: Evidence, priors: Priors) -> Floats:
    departures = _departures(evidence).astype(float)
    shared = departures.T @ departures
    own = shared.diagonal()
    distances = own[:, None] + own - 2 * shared
    if evidence.probability is None:
        return independence.likeness_among(distances, priors.likeness, _PRIOR_DEPARTURES)
    return independence.likeness(distances, own, priors.likeness, _PRIOR_DEPARTURES)


def _novelty(evidence: Evidence) -> Floats:
    """1 for a voter that departs from the ranker just as often as the ranker expects to err.

    One that departs less shares some of the ranker's errors. One that brings twice as many chunks
    as the ranker expects to lack is wrong in half of them at least.
    """
    if evidence.probability is None:
        return np.ones(len(evidence.voters))
    departures, probability = _departures(evidence), evidence.probability[:, None]
    doubts = np.minimum(probability, 1 - probability) * evidence.present

    def ratio(where: Bools | bool) -> Floats:
        seen, expected = ((one * where).sum(0) + _PRIOR_DEPARTURES for one in (departures, doubts))
        return np.asarray(seen / expected)

    own_mind = ((ratio(True) - _COPYING) / (1 - _COPYING)).clip(0, 1) ** 2
    novelty: Floats = own_mind / ratio(probability <= 0.5).clip(min=1)
    return novelty


def _pieces(evidence: Evidence, priors: Priors) -> Floats:
    """The share of each voter's pieces of chunks that the ranker's doubts leave room for.

    A parser that follows other conventions cuts up names and compounds out of habit.
    """
    if evidence.probability is None:
        return np.ones(len(evidence.voters))
    rows = evidence.is_piece
    expected = (
        evidence.probability[rows] @ evidence.present[rows] + _PRIOR_DEPARTURES * priors.pieces
    )
    share: Floats = (expected / (evidence.votes[rows].sum(axis=0) + _PRIOR_DEPARTURES)).clip(max=1)
    return share


def _confidence(evidence: Evidence) -> Floats:
    counts = (~np.isnan(evidence.confidence)).sum(axis=0)
    total = np.nansum(evidence.confidence, axis=0)
    mean: Floats = (total + _PRIOR_CHUNKS * _USUAL_CONFIDENCE) / (counts + _PRIOR_CHUNKS)
    return mean


def _admitted_errors(evidence: Evidence) -> Floats:
    """The share of its chunks that each voter expects to be wrong, or 0 if it does not say."""
    doubts = 1 / (1 + np.exp(evidence.confidence))
    admitted: Floats = np.nansum(doubts, axis=0) / (evidence.votes.sum(axis=0) + _PRIOR_CHUNKS)
    return admitted

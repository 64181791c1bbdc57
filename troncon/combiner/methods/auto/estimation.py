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
#: A voter that is seen to err less than this is closer to the ranker, and no closer to the truth.
_LEAST_ERROR = 0.03
#: A chunk with a probability of 0.9 counts for 0.8 to this power as a sure one.
_SHARPNESS = 8
#: A voter that departs from the ranker less than this share of the times that the ranker expects
#: to err only repeats it.
_COPYING = 0.2
#: From this share on, it has a mind of its own. No good voter reaches 1, as many of the errors that
#: the ranker expects are the gold's whims.
_INDEPENDENT = 0.6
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
    habits = novelty, _excess(evidence), pieces, _confidence(evidence)
    known = Reliability(evidence.labels, errors, errors, alike, *habits)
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
    """Departures count so far as the ranker is sure. Where it doubts, good voters agree."""
    departures = _departures(evidence).astype(float)
    sure = 1 if evidence.probability is None else (2 * evidence.probability - 1) ** _SHARPNESS
    shared = (departures.T * sure) @ departures
    own = shared.diagonal()
    distances = own[:, None] + own - 2 * shared
    if evidence.probability is None:
        witnesses = _is_credible(evidence)
        return independence.likeness_among(distances, priors.likeness, _PRIOR_DEPARTURES, witnesses)
    return independence.likeness(distances, own, priors.likeness, _PRIOR_DEPARTURES)


def _novelty(evidence: Evidence) -> Floats:
    """A voter that seldom departs from the ranker shares its errors."""
    if evidence.probability is None:
        return _is_credible(evidence).astype(float)
    boldness = _boldness(evidence, evidence.probability, np.ones(len(evidence), bool))
    novelty: Floats = ((boldness - _COPYING) / (_INDEPENDENT - _COPYING)).clip(0, 1) ** 2
    return novelty


def _is_credible(evidence: Evidence) -> Bools:
    """Not so a voter that agrees with no other half as well as the two closest do."""
    votes = evidence.votes.astype(float)
    shared, judged = votes.T @ votes, votes.T @ evidence.present
    agreement = (2 * shared + _PRIOR_DEPARTURES) / (judged + judged.T + _PRIOR_DEPARTURES)
    np.fill_diagonal(agreement, 0)
    closest = agreement.max(axis=1, initial=0)
    is_credible: Bools = 2 * closest >= closest.max(initial=0)
    return is_credible


def _excess(evidence: Evidence) -> Floats:
    """A voter that brings twice the chunks that the ranker expects to lack is wrong in half."""
    if evidence.probability is None:
        return np.ones(len(evidence.voters))
    return _boldness(evidence, evidence.probability, evidence.probability <= 0.5).clip(min=1)


def _boldness(evidence: Evidence, probability: Floats, rows: Bools) -> Floats:
    """In some rows, each voter's departures from the ranker, for each error that it expects."""
    doubts = np.minimum(probability, 1 - probability)[:, None] * evidence.present
    seen, expected = (
        one[rows].sum(0) + _PRIOR_DEPARTURES for one in (_departures(evidence), doubts)
    )
    return np.asarray(seen / expected)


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

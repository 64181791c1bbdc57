"""From ballots whose right answers are known, to rates."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from troncon.combiner import fusion
from troncon.combiner.ballot import Ballot, Candidate
from troncon.combiner.methods import learned, logistic, peas, weighted
from troncon.combiner.methods.features import describe
from troncon.combiner.rates import Rates
from troncon.documents.chunk import Chunk
from troncon.errors import error_at

#: Nearest to one half first, which is the one to keep when several are as good.
_PROBABILITY_THRESHOLDS = sorted((step / 20 for step in range(1, 20)), key=lambda t: abs(t - 0.5))


class _Answers(NamedTuple):
    """The candidates that the gold holds, and how many chunks it has of each label."""

    right: set[Candidate]
    expected: Counter[str]

    def score(self, right: int, proposed: int) -> float:
        """What thresholds maximise. It ignores β, which at 0 would have them keep one chunk."""
        return fusion.f_measure(right, proposed, self.expected.total())


def fit(
    examples: Iterable[tuple[Ballot, Iterable[Chunk]]],
    source: str,
    *,
    beta: float = fusion.DEFAULT_BETA,
    correction: float = fusion.DEFAULT_CORRECTION,
) -> Rates:
    """Measure the voters of some ballots, each of which comes with its chunks in `source`."""
    ballots, answers = [], _Answers(set(), Counter())
    for ballot, chunks in examples:
        gold = {(chunk.start, chunk.end, chunk.label) for chunk in chunks}
        ballots.append(ballot)
        answers.expected.update(label for _, _, label in gold)
        answers.right.update(c for c in ballot.candidates if (c.start, c.end, c.label) in gold)
    if not answers.expected:
        raise error_at(source, None, "no chunk to calibrate on: give a file of chunks")
    if not answers.right:
        labels = ", ".join(sorted(answers.expected))
        remedy = f"give voters that have its labels ({labels}), or rename theirs with --map"
        raise error_at(source, None, f"no voter has any chunk of the gold: {remedy}")
    voters = sorted({voter for ballot in ballots for voter in ballot.voters})  # some abstain
    rates = {voter: _rates_of(voter, ballots, answers, beta) for voter in voters}
    trusted = _trusted(ballots, answers, rates)
    weights, learned_threshold = _learn(ballots, answers)
    thresholds = {
        "normalised": _score_threshold(ballots, answers, rates, None, trusted),
        "corrected": _score_threshold(ballots, answers, rates, correction, trusted),
        "learned": learned_threshold,
    }
    return Rates(beta, correction, rates, trusted, thresholds, weights)


def _rates_of(
    voter: str, ballots: Sequence[Ballot], answers: _Answers, beta: float
) -> dict[str, float]:
    own = [one for ballot in ballots for one in ballot.candidates if voter in one.votes]
    proposed = Counter(candidate.label for candidate in own)
    right = Counter(candidate.label for candidate in own if candidate in answers.right)
    return {
        label: round(fusion.f_measure(right[label], count, answers.expected[label], beta), 4)
        for label, count in sorted(proposed.items())
    }


def _trusted(
    ballots: Sequence[Ballot], answers: _Answers, rates: weighted.VoterRates
) -> dict[str, str]:
    """For each label, the voter that settles the ties of `peas` best, then the best rated.

    The best rated is often the wrong one to trust: in a tie it tends to be with its own kind.
    """
    trusted = {}
    for label in sorted({label for own in rates.values() for label in own}):
        tied = [ballot for ballot in ballots if _has_tie(ballot, label)]
        merits = {
            voter: (_gain(tied, answers, {label: voter}), own[label])
            for voter, own in rates.items()
            if label in own
        }
        trusted[label] = max(merits, key=merits.__getitem__)
    return trusted


def _has_tie(ballot: Ballot, label: str) -> bool:
    return any(
        one.label == rival.label == label and len(one.votes) == len(rival.votes)
        for one in ballot.candidates
        for rival in ballot.rivals[one]
    )


def _gain(ballots: Sequence[Ballot], answers: _Answers, trusted: Mapping[str, str]) -> int:
    """Right chunks less wrong ones."""
    elected = (candidate for ballot in ballots for candidate in peas.elect(ballot, trusted))
    return sum(1 if candidate in answers.right else -1 for candidate in elected)


def _score_threshold(
    ballots: Sequence[Ballot],
    answers: _Answers,
    rates: weighted.VoterRates,
    correction: float | None,
    trusted: Mapping[str, str],
) -> float:
    """Where to stop for the best F. A threshold only cuts the greedy choice short."""
    elected = [
        (score, candidate in answers.right)
        for ballot in ballots
        for candidate, score in weighted.elect(ballot, rates, correction, trusted).items()
    ]
    scores: list[float] = []
    results, right, proposed = [], 0, 0
    for score, equals in groupby(sorted(elected, reverse=True), key=lambda pair: pair[0]):
        verdicts = [is_right for _, is_right in equals]
        right, proposed = right + sum(verdicts), proposed + len(verdicts)
        scores.append(score)
        results.append(answers.score(right, proposed))
    last = results.index(max(results))
    # Halfway to the next score down, so that scores near the last one kept are kept too.
    below = scores[last + 1] if last + 1 < len(scores) else min(0.0, scores[last])
    return (scores[last] + below) / 2


def _learn(ballots: Sequence[Ballot], answers: _Answers) -> tuple[dict[str, float], float]:
    described = [list(describe(ballot)) for ballot in ballots]
    weights = logistic.fit(
        [features for own in described for features in own],
        [candidate in answers.right for ballot in ballots for candidate in ballot.candidates],
    )
    probabilities = [[logistic.predict(weights, features) for features in own] for own in described]

    def result(threshold: float) -> float:
        elected = [
            candidate
            for ballot, own in zip(ballots, probabilities, strict=True)
            for candidate in learned.best_set(ballot.candidates, own, threshold)
        ]
        return answers.score(len(answers.right.intersection(elected)), len(elected))

    return weights, max(_PROBABILITY_THRESHOLDS, key=result)

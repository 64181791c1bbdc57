"""`normalised` and `corrected`: Brunet-Manquat's votes, in which overlap is contradiction."""

from collections.abc import Mapping
from math import inf

from troncon.combiner import fusion
from troncon.combiner.ballot import Ballot, Candidate, Elected, precedence

VoterRates = Mapping[str, Mapping[str, float]]


def elect(
    ballot: Ballot,
    rates: VoterRates,
    correction: float | None,
    trusted: Mapping[str, str],
    threshold: float = -inf,
) -> Elected:
    """Take chunks from the highest score down. With no `correction`, the score is `normalised`."""
    scores = {one: score(one, ballot, rates, correction) for one in ballot.candidates}
    ranked = sorted(
        (candidate for candidate, value in scores.items() if value >= threshold),
        key=lambda candidate: (-scores[candidate], precedence(candidate, trusted)),
    )
    return {chosen: scores[chosen] for chosen in ballot.take_in_turn(ranked)}


def score(
    candidate: Candidate, ballot: Ballot, rates: VoterRates, correction: float | None
) -> float:
    label = candidate.label
    supporting = [rates[voter].get(label, 0.0) for voter in candidate.votes]
    able = sum(label in rates[voter] or voter in candidate.votes for voter in ballot.voters)
    if correction is None:
        return fusion.normalised(supporting, able)
    # A voter contradicts once, however many of its chunks overlap the candidate.
    against: dict[str, float] = {}
    for rival in ballot.rivals[candidate]:
        for voter in rival.votes:
            against[voter] = max(against.get(voter, 0.0), rates[voter].get(rival.label, 0.0))
    return fusion.corrected(supporting, against.values(), able, correction)

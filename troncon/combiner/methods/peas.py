"""Monceaux and Vilnat's vote, for any number of voters."""

from collections.abc import Mapping
from itertools import groupby, pairwise

from troncon.combiner.ballot import Ballot, Candidate, Elected, precedence

UNCONTESTED, CONTESTED = 0.5, 0.25


def elect(ballot: Ballot, trusted: Mapping[str, str]) -> Elected:
    """The chunks with a majority, then, label by label, those with exactly half of the votes."""
    count = len(ballot.voters)
    eligible = [candidate for candidate in ballot.candidates if 2 * len(candidate.votes) >= count]
    if all(one.end <= after.start for one, after in pairwise(eligible)):  # nothing to settle
        return {candidate: len(candidate.votes) / count for candidate in eligible}
    ranked = sorted(eligible, key=lambda one: (-len(one.votes), precedence(one, trusted)))
    majority = [candidate for candidate in ranked if 2 * len(candidate.votes) > count]
    elected = {chosen: len(chosen.votes) / count for chosen in ballot.take_in_turn(majority)}
    for _, halves in groupby(ranked[len(majority) :], key=lambda candidate: candidate.label):
        standing = [half for half in halves if elected.keys().isdisjoint(ballot.rivals[half])]
        elected |= _settle(ballot, standing)
    return elected


def _settle(ballot: Ballot, standing: list[Candidate]) -> Elected:
    peers = set(standing)
    return {
        chosen: UNCONTESTED if peers.isdisjoint(ballot.rivals[chosen]) else CONTESTED
        for chosen in ballot.take_in_turn(standing)
    }

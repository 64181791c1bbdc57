"""What `learned` knows of a candidate. Rates files store these names: add, but never rename."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import log

from troncon.combiner.ballot import Ballot, Candidate
from troncon.combiner.methods.logistic import Features
from troncon.lexicon.spelling import plain

_WORD = re.compile(r"[^\W_]+'?|[^\s_]")
_MOST_WORDS = 5
_CONTEXT_CHARACTERS = 30
#: Confidences are kept this far from 0 and 1, whose log-odds are infinite.
_MARGIN = 1e-3


def describe(ballot: Ballot) -> Iterator[Features]:
    for candidate in ballot.candidates:
        rivals = ballot.rivals[candidate]
        facts = [
            *_support(candidate),
            *_dissent(candidate, rivals, ballot.voters),
            *_wording(candidate, ballot.text),
        ]
        yield dict.fromkeys(facts, 1.0) | dict(_confidences(candidate, rivals))


def _support(candidate: Candidate) -> Iterator[str]:
    label, votes = candidate.label, candidate.votes
    yield from ("bias", f"label {label}", f"votes {len(votes)}", f"only {' '.join(votes)}")
    for voter in votes:
        yield from (f"for {voter}", f"for {voter} {label}")
    for one, other in combinations(votes, 2):
        yield f"both {one} {other}"


def _dissent(
    candidate: Candidate, rivals: Sequence[Candidate], voters: Sequence[str]
) -> Iterator[str]:
    """What each voter has there instead, or as well."""
    label, silent = candidate.label, set(voters).difference(candidate.votes)
    for rival in rivals:
        relation = _relation(rival, candidate)
        yield f"rival {label} {relation} {rival.label}"
        for voter in rival.votes:
            stance = "also" if voter in candidate.votes else "instead"
            yield f"{stance} {voter} {relation}"
            yield f"{stance} {voter} {label} {relation} {rival.label}"
            silent.discard(voter)
    for voter in sorted(silent):
        yield from (f"silent {voter}", f"silent {voter} {label}")
    yield f"margin {len(candidate.votes) - max((len(rival.votes) for rival in rivals), default=0)}"


def _relation(rival: Candidate, candidate: Candidate) -> str:
    """How the rival's start and end compare with the candidate's, such as `=>`."""
    pairs = (rival.start, candidate.start), (rival.end, candidate.end)
    return "".join("=" if theirs == own else "<" if theirs < own else ">" for theirs, own in pairs)


def _wording(candidate: Candidate, text: str) -> Iterator[str]:
    start, end, label = candidate.start, candidate.end, candidate.label
    words = _words(text[start:end])
    yield f"length {label} {min(len(words), _MOST_WORDS)}"
    yield f"first {label} {words[0]}" if len(words) > 1 else f"word {label} {words[0]}"
    yield f"ending {label} {words[-1][-2:]}"
    yield f"after {label} {_words(text[max(0, start - _CONTEXT_CHARACTERS) : start])[-1]}"
    yield f"before {label} {_words(text[end : end + _CONTEXT_CHARACTERS])[0]}"


def _words(text: str) -> list[str]:
    return _WORD.findall(plain(text).lower()) or [""]


def _confidences(candidate: Candidate, rivals: Sequence[Candidate]) -> Iterator[tuple[str, float]]:
    """Each voter's own confidence in the candidate, or else in the likeliest of its rivals."""
    doubts: dict[str, float] = {}
    for rival in rivals:
        for voter, chunk in rival.votes.items():
            if chunk.confidence is not None and voter not in candidate.votes:
                doubts[voter] = max(doubts.get(voter, 0.0), chunk.confidence)
    for voter, chunk in candidate.votes.items():
        if chunk.confidence is not None:
            yield f"confidence {voter}", _log_odds(chunk.confidence)
    for voter, confidence in doubts.items():
        yield f"confidence against {voter}", _log_odds(confidence)


def _log_odds(probability: float) -> float:
    bounded = min(max(probability, _MARGIN), 1 - _MARGIN)
    return log(bounded / (1 - bounded))

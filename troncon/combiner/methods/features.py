"""What `learned` knows of a candidate. Rates files store these names: add, but never rename."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import combinations
from math import log
from operator import attrgetter
from typing import NamedTuple

from troncon.combiner.ballot import Ballot, Candidate
from troncon.combiner.methods.logistic import Features
from troncon.lexicon.spelling import plain

_WORD = re.compile(r"[^\W_]+'?|[^\s_]")
_START, _END = attrgetter("start"), attrgetter("end")
_MOST_WORDS = 5
_CONTEXT_CHARACTERS = 30
#: Confidences are kept this far from 0 and 1, whose log-odds are infinite.
_MARGIN = 1e-3


class _Place(NamedTuple):
    """A candidate's words, and what stands on each side of it."""

    words: list[str]
    previous_word: str
    next_word: str
    #: The labels of the neighbouring chunks by a plain vote, with `|` if they do not touch it.
    previous_label: str
    next_label: str


def describe(ballot: Ballot) -> Iterator[Features]:
    by_votes = sorted(ballot.candidates, key=lambda one: (-len(one.votes), one.start - one.end))
    draft = sorted(ballot.take_in_turn(by_votes), key=_START)
    for candidate in ballot.candidates:
        rivals, place = ballot.rivals[candidate], _place(candidate, ballot.text, draft)
        facts = [
            *_support(candidate),
            *_dissent(candidate, rivals, ballot.voters),
            *_wording(candidate.label, place),
        ]
        yield dict.fromkeys(facts, 1.0) | dict(_confidences(candidate, rivals))


def _support(candidate: Candidate) -> Iterator[str]:
    label, votes = candidate.label, candidate.votes
    yield from ("bias", f"label {label}", f"votes {len(votes)}", f"only {' '.join(votes)}")
    yield f"exactly {label} {' '.join(votes)}"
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
        yield f"rival {label} {relation} {rival.label} {len(candidate.votes)}:{len(rival.votes)}"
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


def _place(candidate: Candidate, text: str, draft: Sequence[Candidate]) -> _Place:
    start, end = candidate.start, candidate.end
    left, right = bisect_right(draft, start, key=_END), bisect_left(draft, end, key=_START)
    previous_label = next_label = "-"
    if left:
        previous_label = draft[left - 1].label + "|" * (start - draft[left - 1].end > 1)
    if right < len(draft):
        next_label = draft[right].label + "|" * (draft[right].start - end > 1)
    return _Place(
        _words(text[start:end]),
        _words(text[max(0, start - _CONTEXT_CHARACTERS) : start])[-1],
        _words(text[end : end + _CONTEXT_CHARACTERS])[0],
        previous_label,
        next_label,
    )


def _words(text: str) -> list[str]:
    return _WORD.findall(plain(text)) or [""]


def _wording(label: str, place: _Place) -> Iterator[str]:
    words, previous_word, next_word, previous_label, next_label = place
    first, last = words[0].lower(), words[-1].lower()
    yield f"length {label} {min(len(words), _MOST_WORDS)}"
    yield f"first {label} {first}" if len(words) > 1 else f"word {label} {first}"
    yield from (f"last {label} {last}", f"ending {label} {last[-2:]}")
    yield from (f"after {label} {previous_word.lower()}", f"before {label} {next_word.lower()}")
    yield from (f"follows {label} {previous_label}", f"follows {label} {previous_label} {first}")
    yield from (f"precedes {label} {next_label}", f"precedes {label} {next_label} {last}")
    yield f"between {label} {previous_label} {next_label}"
    yield f"shape {label} {_shape(*words[-3:])}"
    yield f"left edge {label} {_shape(previous_word, words[0])}"
    yield f"right edge {label} {_shape(words[-1], next_word)}"


def _shape(*words: str) -> str:
    initials = (word[:1] for word in words)
    return "".join(
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in initials
    )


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

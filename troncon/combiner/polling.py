"""From a text and its voters to a stream of ballots, and from ballots to chunked sentences."""

from collections import Counter
from collections.abc import Collection, Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import tee

from troncon.combiner.ballot import Ballot, Candidate, Elected
from troncon.combiner.voters import LiveVoter, StoredVoter, Voter
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.outside import with_chunks
from troncon.errors import TronconError, warn
from troncon.evaluation.alignment import Aligned, align
from troncon.readers.plain import MAX_SENTENCE

_DECIMALS = 4


def poll(
    text: Iterable[Sentence] | None,
    voters: Mapping[str, Voter],
    labels: Collection[str],
    *,
    documents: Sequence[str] = (),
    keep_ends: bool = True,
) -> Iterator[tuple[Sentence, Ballot]]:
    """Each sentence of a text, or else of the first stored voter, with its ballot.

    `documents` are the files that the text comes from. Unless `keep_ends`, two sentences
    become one where a stored voter has a chunk that runs from one into the other.
    """
    stored = {name: v.read(documents) for name, v in voters.items() if isinstance(v, StoredVoter)}
    live = {name: voter.chunk for name, voter in voters.items() if isinstance(voter, LiveVoter)}
    if text is None:
        first = next(iter(stored))
        own, stored[first] = tee(stored[first])
        text = (replace(one, origin=None) for one in own)  # one voter's words do not bind others
    if stored and not keep_ends:
        forks = {name: tee(sentences) for name, sentences in stored.items()}
        text = _mended(text, {name: one for name, (one, _) in forks.items()})
        stored = {name: other for name, (_, other) in forks.items()}
    text, *copies = tee(text, 1 + len(live))
    chunked = {name: chunk(copy) for (name, chunk), copy in zip(live.items(), copies, strict=True)}
    strays = Counter[str]()
    for sentence, votes in _side_by_side(text, stored | chunked):
        for name, aligned in votes.items():
            _check_labels(name, aligned.chunks, labels)
            strays[name] += _crosses_end(aligned)
        yield sentence, Ballot.of(sentence.text, {name: v.chunks for name, v in votes.items()})
    for name, count in (+strays).items():
        warn(f"voter {name}: left out the chunks that run past the end of a sentence ({count:,})")


def chunked_sentence(sentence: Sentence, elected: Elected, min_probability: float) -> Sentence:
    chunks = (
        _chunk(sentence.text, candidate, score)
        for candidate, score in sorted(elected.items(), key=lambda pair: pair[0].start)
    )
    return with_chunks(sentence, (c for c in chunks if (c.confidence or 0) >= min_probability))


def _chunk(text: str, candidate: Candidate, score: float) -> Chunk:
    start, end, votes = candidate.start, candidate.end, candidate.votes
    head = next((chunk.head_span for chunk in votes.values() if chunk.head_span), None)
    confidence = round(max(score, 0.0), _DECIMALS)  # `corrected` can go below zero
    return Chunk(start, end, candidate.label, text[start:end], head, None, confidence, tuple(votes))


def _side_by_side(
    text: Iterable[Sentence], voters: Mapping[str, Iterable[Sentence]]
) -> Iterator[tuple[Sentence, dict[str, Aligned]]]:
    copies = zip(voters.items(), tee(text, len(voters)), strict=True)
    streams = [align(copy, sentences, f"voter {name}") for (name, sentences), copy in copies]
    for row in zip(*streams, strict=True):
        yield row[0].reference, dict(zip(voters, row, strict=True))


def _crosses_end(aligned: Aligned) -> int:
    return sum(not aligned.reference.text[stray.end :].strip() for stray in aligned.strays)


def _mended(
    text: Iterable[Sentence], voters: Mapping[str, Iterable[Sentence]]
) -> Iterator[Sentence]:
    """The sentences, joined wherever a chunk spans two, so that no split can cost a vote."""
    held: Sentence | None = None
    for sentence, votes in _side_by_side(text, voters):
        if held is not None:
            gap = sentence.offset - held.offset - len(held.text)
            # Between sentences that a document's markup, rows or trees part, there is no mere gap.
            is_plain = held.origin is sentence.origin is None and held.notes == sentence.notes
            if (
                is_plain
                and held.source == sentence.source
                and 0 <= gap <= MAX_SENTENCE - len(held.text)
            ):
                sentence = replace(held, text=held.text + " " * gap + sentence.text)
            else:
                yield held
        held = sentence if any(map(_crosses_end, votes.values())) else None
        if held is None:
            yield sentence
    if held is not None:
        yield held


def _check_labels(voter: str, chunks: Iterable[Chunk], labels: Collection[str]) -> None:
    for chunk in chunks:
        if (label := chunk.label) not in labels:
            raise TronconError(
                f"voter {voter}: unknown label {label}, on {chunk.text[:40]!r}: rename it to one "
                f"of {', '.join(sorted(labels))} with --map {label}=LABEL, drop it with "
                f"--map {label}=O, or keep it with --map {label}={label}"
            )


class Elections(Iterator[Sentence]):
    """A stream of combined sentences, which can also give the ballot that each came from."""

    def __init__(self, with_ballots: Generator[tuple[Sentence, Ballot], None, None]) -> None:
        self.with_ballots = with_ballots

    def __next__(self) -> Sentence:
        return next(self.with_ballots)[0]

    def close(self) -> None:
        self.with_ballots.close()

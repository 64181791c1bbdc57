"""From a text and its voters to a stream of ballots."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import filterfalse, tee
from typing import Any

from troncon.combiner.ballot import Ballot
from troncon.combiner.voters import LiveVoter, StoredVoter, Voter
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.unparsed import is_gap
from troncon.errors import TronconError, warn
from troncon.evaluation.alignment import Abstention, Aligned, align, strays_of
from troncon.evaluation.gaps import filled
from troncon.projection.pieces import Spread
from troncon.readers.plain import MAX_SENTENCE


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
    strays = Counter[str]()
    reference, stored = gathered(text, voters, documents)
    reference = map(bare, reference) if text is None else reference
    yield from ballots_of(reference, stored, voters, labels, keep_ends, strays)
    report_strays(strays)


def gathered(
    text: Iterable[Sentence] | None,
    voters: Mapping[str, Voter],
    documents: Sequence[str],
    spread: Spread | None = None,
) -> tuple[Any, dict[str, Iterable[Any]]]:
    """The text, and each stored voter's sentences, with those that its parser left out.

    With `spread`, the sentences of files come sealed.
    """
    sources = {name: voter for name, voter in voters.items() if isinstance(voter, StoredVoter)}
    stored = {name: voter.read(documents, spread) for name, voter in sources.items()}
    fallible = [name for name, voter in sources.items() if voter.may_fail(documents)]
    if text is None:
        first, *others = stored
        if first in fallible:
            fallible.remove(first)
            for name in [name for name in others if name not in fallible][:1] or others:
                donor, stored[name] = tee(stored[name])
                stored[first] = filled(stored[first], donor)
        own, stored[first] = tee(stored[first])
        text = filterfalse(is_gap, own)
    for name in fallible:
        donor, text = tee(text)
        stored[name] = filled(stored[name], donor)
    return text, stored


def ballots_of(
    text: Iterable[Sentence],
    stored: dict[str, Iterable[Sentence]],
    voters: Mapping[str, Voter],
    labels: Collection[str],
    keep_ends: bool,
    strays: Counter[str],
) -> Iterator[tuple[Sentence, Ballot]]:
    """As `poll`, from what was `gathered`. `strays` counts the chunks that are left out."""
    live = {name: voter.chunk for name, voter in voters.items() if isinstance(voter, LiveVoter)}
    if stored and not keep_ends:
        forks = {name: tee(sentences) for name, sentences in stored.items()}
        text = _mended(text, {name: one for name, (one, _) in forks.items()})
        stored = {name: other for name, (_, other) in forks.items()}
    text, *copies = tee(text, 1 + len(live))
    chunked = {name: chunk(copy) for (name, chunk), copy in zip(live.items(), copies, strict=True)}
    for sentence, votes in _side_by_side(text, stored | chunked, align):
        for name, aligned in votes.items():
            _check_labels(name, aligned.chunks, labels)
            if aligned.strays:
                strays[name] += _crosses_end(aligned)
        cast = {name: one.chunks for name, one in votes.items() if not isinstance(one, Abstention)}
        tokens = sentence.origin.tokens if sentence.origin else None
        yield sentence, Ballot.of(sentence.text, cast, tokens)


def report_strays(strays: Counter[str]) -> None:
    for name, count in sorted((+strays).items()):
        warn(f"voter {name}: left out the chunks that run past the end of a sentence ({count:,})")


def bare(sentence: Sentence) -> Sentence:
    """A voter's sentence as the text to vote on: its words do not bind the other voters."""
    return Sentence(sentence.text, (), sentence.offset, sentence.source, sentence.notes)


def _side_by_side(
    text: Iterable[Sentence],
    voters: Mapping[str, Iterable[Sentence]],
    lay: Callable[[Iterable[Sentence], Iterable[Sentence], str], Iterator[Aligned]],
) -> Iterator[tuple[Sentence, dict[str, Aligned]]]:
    copies = zip(voters.items(), tee(text, len(voters)), strict=True)
    streams = [lay(copy, sentences, f"voter {name}") for (name, sentences), copy in copies]
    for row in zip(*streams, strict=True):
        yield row[0].reference, dict(zip(voters, row, strict=True))


def _crosses_end(aligned: Aligned) -> int:
    return sum(not aligned.reference.text[stray.end :].strip() for stray in aligned.strays)


def _mended(
    text: Iterable[Sentence], voters: Mapping[str, Iterable[Sentence]]
) -> Iterator[Sentence]:
    """The sentences, joined wherever a chunk spans two, so that no split can cost a vote."""
    held: Sentence | None = None
    for sentence, votes in _side_by_side(text, voters, strays_of):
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
        held = sentence if any(one.strays and _crosses_end(one) for one in votes.values()) else None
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

"""From a stream of ballots to chunked sentences."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import chain, tee
from operator import attrgetter
from typing import NamedTuple

from troncon.combiner.ballot import Ballot, Candidate, Elected
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.outside import with_chunks
from troncon.documents.quick import new_chunk

Polled = tuple[Sentence, Ballot]
#: Gives some sentences the chunks elected whose confidence reaches a floor, each whatever the
#: others hold. It can be pickled.
BatchMethod = Callable[[Sequence[Polled], float], Iterable[Sentence]]
#: Makes a method from as many of the first ballots as it needs.
MethodMaker = Callable[[Iterable[Ballot]], BatchMethod]

DECIMALS = 4
_BATCH_CHARACTERS = 1 << 17


class Count(NamedTuple):
    """The result of a batch of ballots."""

    #: They may be a `Batch`, which a writer takes as it is.
    sentences: Iterable[Sentence]
    ballots: Sequence[Ballot]


def one_by_one(elect: Callable[[Ballot], Elected]) -> MethodMaker:
    """For a method that learns nothing from the text."""
    return lambda _: partial(_each, elect)


def _each(
    elect: Callable[[Ballot], Elected], polled: Sequence[Polled], min_probability: float
) -> list[Sentence]:
    return [chunked_sentence(one, elect(ballot), min_probability) for one, ballot in polled]


def elections(
    polled: Iterable[Polled], make_method: MethodMaker, min_probability: float
) -> Iterator[Count]:
    first, polled = tee(polled)
    method = make_method(ballot for _, ballot in first)
    del first  # or it would hold on to every ballot
    yield from counts(method, polled, min_probability)


def counts(
    method: BatchMethod, polled: Iterable[Polled], min_probability: float
) -> Iterator[Count]:
    for batch in _batches(polled):
        yield Count(method(batch, min_probability), [ballot for _, ballot in batch])


def elected_by(
    method: BatchMethod, polled: Iterable[Polled], min_probability: float
) -> Iterator[Sentence]:
    return chain.from_iterable(one.sentences for one in counts(method, polled, min_probability))


def _batches(polled: Iterable[Polled]) -> Iterator[list[Polled]]:
    batch, size = [], 0
    for pair in polled:
        batch.append(pair)
        size += len(pair[0].text) + 1
        if size >= _BATCH_CHARACTERS:
            yield batch
            batch, size = [], 0
    if batch:
        yield batch


def chunked_sentence(sentence: Sentence, elected: Elected, min_probability: float) -> Sentence:
    chunks = [
        _chunk(sentence.text, candidate, confidence)
        for candidate in sorted(elected, key=attrgetter("start"))
        if (confidence := _confidence(elected[candidate])) >= min_probability
    ]
    return with_chunks(sentence, chunks)


@lru_cache(maxsize=256, typed=True)
def _confidence(score: float) -> float:
    return round(max(score, 0.0), DECIMALS)  # `corrected` can go below zero


def _chunk(text: str, candidate: Candidate, confidence: float) -> Chunk:
    start, end, votes, head = candidate.start, candidate.end, candidate.votes, None
    for chunk in votes.values():
        if chunk.head_span:
            head = chunk.head_span
            break
    details = head, None, confidence, tuple(votes)
    return new_chunk(start, end, candidate.label, text[start:end], *details)


class Elections(Iterator[Sentence]):
    """A stream of combined sentences. It can be read instead with their ballots, or by batches."""

    def __init__(self, counted: Generator[Count, None, None]) -> None:
        self._counted = counted
        self.batches = (one.sentences for one in counted)
        self.with_ballots = (pair for one in counted for pair in zip(*one, strict=True))

    def __next__(self) -> Sentence:
        return next(self.with_ballots)[0]

    def close(self) -> None:
        self.with_ballots.close()
        self._counted.close()

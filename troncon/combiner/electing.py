"""From a stream of ballots to chunked sentences."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from functools import lru_cache, partial
from itertools import tee
from operator import attrgetter

from troncon.combiner.ballot import Ballot, Candidate, Elected
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.outside import with_chunks
from troncon.documents.quick import new_chunk

Polled = tuple[Sentence, Ballot]
#: Elects in each of some ballots, whatever the others hold. It can be pickled.
BatchMethod = Callable[[Sequence[Ballot]], Iterable[Elected]]
#: Makes a method from as many of the first ballots as it needs.
MethodMaker = Callable[[Iterable[Ballot]], BatchMethod]

_BATCH_CHARACTERS = 1 << 16
_DECIMALS = 4


def one_by_one(elect: Callable[[Ballot], Elected]) -> MethodMaker:
    """For a method that learns nothing from the text."""
    return lambda _: partial(map, elect)


def elections(
    polled: Iterable[Polled], make_method: MethodMaker, min_probability: float
) -> Iterator[Polled]:
    """Each sentence with the chunks elected, and its ballot."""
    first, polled = tee(polled)
    method = make_method(ballot for _, ballot in first)
    del first  # or it would hold on to every ballot
    yield from elected_by(method, polled, min_probability)


def elected_by(
    method: BatchMethod, polled: Iterable[Polled], min_probability: float
) -> Iterator[Polled]:
    for batch in _batches(polled):
        results = method([ballot for _, ballot in batch])
        for (sentence, ballot), elected in zip(batch, results, strict=True):
            yield chunked_sentence(sentence, elected, min_probability), ballot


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
    return round(max(score, 0.0), _DECIMALS)  # `corrected` can go below zero


def _chunk(text: str, candidate: Candidate, confidence: float) -> Chunk:
    start, end, votes, head = candidate.start, candidate.end, candidate.votes, candidate.head
    for chunk in votes.values():
        if chunk.head_span:
            head = chunk.head_span
            break
    details = head, None, confidence, tuple(votes)
    return new_chunk(start, end, candidate.label, text[start:end], *details)


class Elections(Iterator[Sentence]):
    """A stream of combined sentences, which can also give the ballot that each came from."""

    def __init__(self, with_ballots: Generator[Polled, None, None]) -> None:
        self.with_ballots = with_ballots

    def __next__(self) -> Sentence:
        return next(self.with_ballots)[0]

    def close(self) -> None:
        self.with_ballots.close()

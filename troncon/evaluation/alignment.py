"""Laying one stream of sentences on another with the same text, however each was cut and spelled.

Both streams are reduced to their skeletons, which are walked side by side.
"""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from operator import attrgetter
from typing import NamedTuple

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.quick import new_chunk
from troncon.documents.unparsed import Unparsed
from troncon.evaluation.links import Link, R, T
from troncon.evaluation.walk import Stream, Walk

__all__ = ["Abstention", "Aligned", "Link", "align", "link", "strays_of"]

_FALLBACKS = "the reference", "the other input"
#: Up to this length, counting spaces for each chunk costs less than a skeleton.
_SHORT = 2_000


class Aligned(NamedTuple):
    """A sentence of the reference, and the other stream's chunks at their offsets in it."""

    reference: Sentence
    chunks: tuple[Chunk, ...]
    #: Chunks that start here but cannot be held: they cross the end of the sentence (and are cut
    #: there), or cover only the *de* of a *du*, or nothing but `_`.
    strays: tuple[Chunk, ...] = ()


class Abstention(Aligned):
    """A sentence that the other stream's parser gave up on."""


def align(
    reference: Iterable[Sentence], other: Iterable[Sentence], name: str | None = None
) -> Iterator[Aligned]:
    """Each sentence of `reference` with the chunks of `other`, which `name` names in errors."""
    for sentence, twin, links in _walked(reference, other, name, _FALLBACKS):
        if twin is None:
            yield _by_links(sentence, links)
        elif isinstance(twin, Unparsed):
            yield Abstention(sentence, ())
        elif twin.text == sentence.text:
            yield Aligned(sentence, twin.chunks)
        elif (chunks := _respaced(twin, sentence.text)) is not None:
            yield Aligned(sentence, chunks)
        else:
            yield _by_links(sentence, [Link.between_twins(sentence, twin)])


def strays_of(
    reference: Iterable[Sentence], other: Iterable[Sentence], name: str | None = None
) -> Iterator[Aligned]:
    """As `align`, faster, for a caller that wants only the chunks that run past an end."""
    for sentence, _, links in _walked(reference, other, name, _FALLBACKS):
        goes_on = links and not links[-1].is_last
        yield _by_links(sentence, links) if goes_on else Aligned(sentence, ())


def link(
    reference: Iterable[R],
    other: Iterable[T],
    name: str | None = None,
    *,
    fallbacks: tuple[str, str] = _FALLBACKS,
) -> Iterator[tuple[R, list[Link[T]]]]:
    """Each sentence of `reference`, with a link from each sentence of `other` that shares text.

    In errors, `fallbacks` name the two streams where no sentence tells their source.
    """
    for sentence, twin, links in _walked(reference, other, name, fallbacks):
        yield sentence, links if twin is None else [Link.between_twins(sentence, twin)]


def _walked(
    reference: Iterable[R], other: Iterable[T], name: str | None, fallbacks: tuple[str, str]
) -> Iterator[tuple[R, T | None, list[Link[T]]]]:
    """Each sentence with its twin, which differs from it by spaces at most; or else its links."""
    walk = Walk(Stream(reference, fallbacks[0]), Stream(other, fallbacks[1]), name)
    while True:
        if twins := walk.twins():
            yield *twins, []
        elif walk.ours.pending or walk.ours.pull():
            passage = walk.ours.pending.popleft()
            yield passage.item, None, walk.through(passage)
        else:
            return walk.check_end()


def _by_links(sentence: Sentence, links: list[Link[Sentence]]) -> Aligned:
    if links and all(isinstance(each.other, Unparsed) for each in links):
        return Abstention(sentence, ())
    if len(links) == 1 and links[0].is_identity:
        return Aligned(sentence, links[0].other.chunks)
    moved = [pair for each in links for pair in _moved_chunks(each, sentence.text)]
    moved.sort(key=lambda pair: (pair[0].start, pair[0].end, pair[0].label))
    held = tuple(chunk for chunk, fits in moved if fits)
    return Aligned(sentence, held, tuple(chunk for chunk, fits in moved if not fits))


def _respaced(twin: Sentence, text: str) -> tuple[Chunk, ...] | None:
    """The chunks of a sentence on the same text with other spaces, or None if that is not plain."""
    theirs = twin.text
    if len(text) > _SHORT or "_" in text or not text.isprintable():
        return None
    places = [place for place, character in enumerate(text) if character != " "]
    moved = []
    for chunk in twin.chunks:
        first = chunk.start - theirs.count(" ", 0, chunk.start)
        last = chunk.end - theirs.count(" ", 0, chunk.end) - 1
        if chunk.head_span or chunk.source_span or first > last:
            return None
        start, end = places[first], places[last] + 1
        details = None, chunk.rule, chunk.confidence, chunk.voters
        moved.append(new_chunk(start, end, chunk.label, text[start:end], *details))
    return tuple(moved)


def _moved_chunks(link: Link[Sentence], text: str) -> Iterator[tuple[Chunk, bool]]:
    """The chunks that start in the reference's sentence, each with whether it fits there."""
    chunks, window, by_start = link.other.chunks, link.window, attrgetter("start")
    first, last = (bisect_left(chunks, end, key=by_start) for end in (window.start, window.stop))
    for chunk in chunks[first:last]:
        span = link.exclusive_span(chunk.start, chunk.end)
        start, end = span or link.span(chunk.start, chunk.end)
        head = chunk.head_span and link.span(*chunk.head_span)
        if head and not start <= head[0] < head[1] <= end:
            head = None
        details = head, chunk.rule, chunk.confidence, chunk.voters
        yield new_chunk(start, end, chunk.label, text[start:end], *details), span is not None

"""Finding, in another copy of the text, the sentences that a parser's file leaves out."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import takewhile
from operator import eq
from typing import Any, cast

from troncon.documents.unparsed import Unparsed, is_gap
from troncon.evaluation.links import Passage, T, Text
from troncon.evaluation.skeleton import EQUIVALENTS
from troncon.evaluation.walk import Mismatch, Stream, Walk

#: A parser may have been given a whole paragraph as one sentence.
_MOST_SENTENCES = 20
#: How many characters of the skeleton are compared after a gap, and how few may match by chance.
_COMPARED, _TELLING = 200, 6
_SHORTER = {one: other for one, other in EQUIVALENTS if len(other) < len(one)}
_LONGER = re.compile("|".join(map(re.escape, _SHORTER)))


def filled(sentences: Iterable[T], donor: Iterable[Text]) -> Iterator[T]:
    """The sentences, each gap replaced by an `Unparsed` for each sentence that it stands for.

    From where the two texts differ, nothing more is filled: it is for alignment to report that.
    """
    added = 0
    for one in cast(Iterator[Any], _filled(Walk(Stream(sentences, ""), Stream(donor, ""), None))):
        if isinstance(one, tuple):
            gap, text = one
            yield cast(T, Unparsed(text, (), gap.offset + added, gap.source))
            added += len(text) + 1
        else:
            yield replace(one, offset=one.offset + added) if added else one


def _filled(walk: Walk[T, Text]) -> Iterator[T | tuple[T, str]]:
    ours, theirs = walk.ours, walk.theirs
    while twins := walk.twins() or ours.pending or ours.pull():
        if isinstance(twins, tuple):
            yield twins[0]
            continue
        passage = ours.pending.popleft()
        if _is_at_gap(theirs):  # then the two parsers are taken to have had the same sentence
            theirs.pending.popleft()
            ours.position = passage.last
            walk.restart()
            yield passage.item
        elif is_gap(passage.item):
            yield from ((passage.item, text) for text in _missing(walk))
        else:
            yield passage.item
            if not _follows(walk, passage):
                break
    while ours.pending or ours.pull():
        ours.position = ours.pending[0].last
        yield ours.pending.popleft().item


def _is_at_gap(stream: Stream[Text]) -> bool:
    """Drop the sentences that the cursor has passed, and say whether a gap comes next."""
    while stream.pending or stream.pull():
        passage = stream.pending[0]
        if is_gap(passage.item) and passage.first == stream.position:
            return True
        if passage.last > stream.position:
            break
        stream.pending.popleft()
    return False


def _follows(walk: Walk[T, Text], passage: Passage[T]) -> bool:
    try:
        walk.advance(passage.last)
    except Mismatch:
        return False
    pending = walk.theirs.pending
    while pending and pending[0].last <= walk.theirs.position and not is_gap(pending[0].item):
        pending.popleft()
    return True


def _missing(walk: Walk[T, Text]) -> Iterator[str]:
    """The donor's text from its cursor to where ours resumes, after a run of gaps."""
    ours, theirs, gaps = walk.ours, walk.theirs, 1
    while (ours.pending or ours.pull()) and is_gap(ours.pending[0].item):
        ours.pending.popleft()
        gaps += 1
    resumed = _up_to_a_gap(ours)
    while len(theirs.pending) < gaps + _MOST_SENTENCES and theirs.pull():
        pass
    start = theirs.position
    ends = [0, *(one.last - start for one in theirs.pending)][: gaps + _MOST_SENTENCES + 1]
    ahead = theirs.peek(ends[-1] + _COMPARED)
    theirs.position = stop = start + _resumption(ahead, ends, resumed, gaps)
    walk.restart()
    for one in takewhile(lambda one: one.first < stop, list(theirs.pending)):
        first = one.offset_after(start) if one.first < start else 0
        last = one.offset_before(stop) if stop < one.last else None
        yield one.item.text[first:last].strip()
        if last is None:
            theirs.pending.popleft()


def _up_to_a_gap(stream: Stream[T]) -> str:
    text = stream.peek(_COMPARED)
    gaps = (one.first - stream.position for one in stream.pending if is_gap(one.item))
    return text[: next(gaps, None)]


def _resumption(ahead: str, ends: list[int], resumed: str, gaps: int) -> int:
    """Where a text goes on in what lies ahead: if possible, after as many sentences as gaps."""
    if not resumed:
        return ends[-1]
    wanted = _contracted(resumed)
    initials = {resumed[0].lower(), wanted[0]}
    inside = [at for at in range(ends[-1]) if ahead[at].lower() in initials]
    distances = dict.fromkeys(inside, len(ends) + gaps)
    for count, end in enumerate(ends):  # the donor's own gaps end where they start
        distances[end] = min(abs(count - gaps), distances.get(end, len(ends) + gaps))

    def merit(at: int) -> tuple[int, int, int]:
        found = _contracted(ahead[at : at + len(resumed)])
        shared = sum(takewhile(bool, map(eq, found, wanted)))
        return shared if shared >= min(len(wanted), _TELLING) else 0, -distances[at], -at

    return max(distances, key=merit)


def _contracted(skeleton: str) -> str:
    """The same whether a tokeniser wrote *du* or *de le*."""
    return _LONGER.sub(lambda match: _SHORTER[match[0]], skeleton.lower())

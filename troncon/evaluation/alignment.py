"""Laying one stream of sentences on another with the same text, however each was cut and spelled.

Both streams are reduced to their skeletons, which are walked side by side. A *position* counts
skeleton characters from the start of a stream; an *offset* is a code point in one sentence.
"""

from bisect import bisect_left, bisect_right
from collections import deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby, takewhile
from operator import attrgetter, eq
from typing import Generic, NamedTuple, Protocol, TypeVar

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at
from troncon.evaluation.skeleton import EQUIVALENTS, skeleton, skeleton_offsets

_STRIDE = 256  # compared at once: bounded, so that many respellings in a long sentence stay cheap
_LOOK_BACK = 2  # "des" and "de les" part only at their third character
_CONTEXT = 30


class Text(Protocol):
    """What can be aligned: a sentence or a tree."""

    @property
    def text(self) -> str: ...
    @property
    def source(self) -> str | None: ...


R = TypeVar("R", bound=Text)
T = TypeVar("T", bound=Text)


class Aligned(NamedTuple):
    """A sentence of the reference, and the other stream's chunks at their offsets in it."""

    reference: Sentence
    chunks: tuple[Chunk, ...]
    #: Chunks that start here but cannot be held: they cross the end of the sentence (and are cut
    #: there), or cover only the *de* of a *du*, or nothing but `_`.
    strays: tuple[Chunk, ...] = ()


def align(
    reference: Iterable[Sentence], other: Iterable[Sentence], name: str | None = None
) -> Iterator[Aligned]:
    """Each sentence of `reference` with the chunks of `other`, which `name` names in errors."""
    for sentence, links in link(reference, other, name):
        if len(links) == 1 and links[0].is_identity:
            yield Aligned(sentence, links[0].other.chunks)
            continue
        moved = [pair for each in links for pair in _moved_chunks(each, sentence.text)]
        moved.sort(key=lambda pair: (pair[0].start, pair[0].end, pair[0].label))
        held = tuple(chunk for chunk, fits in moved if fits)
        yield Aligned(sentence, held, tuple(chunk for chunk, fits in moved if not fits))


def link(
    reference: Iterable[R],
    other: Iterable[T],
    name: str | None = None,
    *,
    fallbacks: tuple[str, str] = ("the reference", "the other input"),
) -> Iterator[tuple[R, list["Link[T]"]]]:
    """Each sentence of `reference`, with a link from each sentence of `other` that shares text.

    In errors, `fallbacks` name the two streams where no sentence tells their source.
    """
    walk = _Walk(_Stream(reference, fallbacks[0]), _Stream(other, fallbacks[1]), name)
    while walk.ours.pending or walk.ours.pull():
        passage = walk.ours.pending.popleft()
        yield passage.item, walk.through(passage)
    walk.check_end()


@dataclass
class _Passage(Generic[T]):
    """A sentence, and the positions between which it lies."""

    item: T
    #: In its source, from 1.
    number: int
    first: int
    last: int

    @cached_property
    def _offsets(self) -> list[int]:
        return skeleton_offsets(self.item.text)

    def position(self, offset: int) -> int:
        return self.first + self._offsets[offset]

    def offset_before(self, position: int) -> int:
        """The offset of the character at a position."""
        return max(bisect_right(self._offsets, position - self.first) - 1, 0)

    def offset_after(self, position: int) -> int:
        """The offset just after the character that precedes a position."""
        return bisect_left(self._offsets, min(position, self.last) - self.first)


class _Respelling(NamedTuple):
    """Positions between which the streams differ but mean the same."""

    their_start: int
    their_end: int
    our_start: int
    our_end: int


@dataclass(frozen=True)
class Link(Generic[T]):
    """Carries offsets from a sentence of the other stream to a sentence of the reference."""

    _theirs: _Passage[T]
    _ours: _Passage[Text]
    _respellings: list[_Respelling]
    _first: int  # the positions of the other stream that face our sentence
    _last: int

    @property
    def other(self) -> T:
        return self._theirs.item

    @property
    def is_identity(self) -> bool:
        """Whether both sentences are the same text, so that offsets need no change."""
        same_bounds = (self._first, self._last) == (self._theirs.first, self._theirs.last)
        return same_bounds and self.other.text == self._ours.item.text

    @property
    def window(self) -> range:
        """The offsets of the other sentence at which what starts, starts in the reference's."""
        theirs = self._theirs
        start = 0 if self._first <= theirs.first else theirs.offset_after(self._first)
        whole = self._last >= theirs.last
        return range(start, len(self.other.text) + 1 if whole else theirs.offset_after(self._last))

    def span(self, start: int, end: int) -> tuple[int, int]:
        """A span in the reference's sentence, cut at its ends. Both *de* and *le* give *du*."""
        return self._offsets(self._position(start), self._position(end, round_up=True))

    def exclusive_span(self, start: int, end: int) -> tuple[int, int] | None:
        """The same, but *du* goes to the span that holds *le*. None if empty or cut short."""
        first, last = self._position(start), self._position(end)
        return self._offsets(first, last) if first < last <= self._ours.last else None

    def _offsets(self, first: int, last: int) -> tuple[int, int]:
        start = self._ours.offset_before(first)
        return start, max(start, self._ours.offset_after(last))

    def _position(self, offset: int, round_up: bool = False) -> int:
        position = self._theirs.position(offset)
        index = bisect_right(self._respellings, position, key=attrgetter("their_start")) - 1
        if index < 0:
            return self._ours.first
        their_start, their_end, our_start, our_end = self._respellings[index]
        if position >= their_end:
            return our_end + position - their_end
        return our_end if round_up and position > their_start else our_start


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
        yield Chunk(start, end, chunk.label, text[start:end], *details), span is not None


class _Stream(Generic[T]):
    """A cursor in the skeleton of some sentences, which it reads only as they are needed."""

    def __init__(self, items: Iterable[T], fallback: str) -> None:
        by_source = groupby(items, attrgetter("source"))
        self._items = chain.from_iterable(enumerate(own, 1) for _, own in by_source)
        self._fallback = fallback
        self._skeleton = ""  # from the position `_base` on
        self._base = 0
        self._recent: deque[_Passage[T]] = deque(maxlen=16)
        self.position = 0
        self.pending: deque[_Passage[T]] = deque()

    def pull(self) -> bool:
        """Read one more sentence, if there is one."""
        for number, item in self._items:
            first, added = self._base + len(self._skeleton), skeleton(item.text)
            base = max(self.position - _LOOK_BACK, self._base)
            self._skeleton, self._base = self._skeleton[base - self._base :] + added, base
            self.pending.append(_Passage(item, number, first, first + len(added)))
            if added:
                self._recent.append(self.pending[-1])
            return True
        return False

    def peek(self, size: int, back: int = 0) -> str:
        """`size` characters, from `back` before the cursor. Fewer only at the end of the stream."""
        start = self.position - back
        while self._base + len(self._skeleton) < start + size and self.pull():
            pass
        return self._skeleton[start - self._base : start - self._base + size]

    def opens_with(self, spelling: str, back: int) -> bool:
        """Whether a word or a sign starts with this spelling, `back` before the cursor."""
        if self.peek(len(spelling), back).lower() != spelling:
            return False
        passage = self.passage_at(self.position - back)
        if passage is None or not spelling[0].isalpha():
            return True
        offset = passage.offset_before(self.position - back)
        return not passage.item.text[offset - 1 : offset].isalpha()

    def passage_at(self, position: int) -> _Passage[T] | None:
        return next((p for p in reversed(self._recent) if p.first <= position), None)

    def excerpt(self, named: str | None = None) -> str:
        """The text around the cursor, and its place: with its source, unless that is `named`."""
        ended = not self.peek(1)
        passage = self.passage_at(self.position)
        if passage is None:
            return "(no text)"
        text, offset = passage.item.text, passage.offset_before(self.position)
        start, end = max(offset - _CONTEXT, 0), offset + _CONTEXT
        shown = "…" * (start > 0) + " ".join(text[start:end].split()) + "…" * (end < len(text))
        place = f"{'the end, after ' * ended}sentence {passage.number}"
        if named and passage.item.source not in (None, named):
            place += f" of {passage.item.source}"
        return f'"{shown}" ({place})'

    def source(self) -> str:
        passage = self.passage_at(self.position)
        return (passage.item.source if passage else None) or self._fallback


class _Walk(Generic[R, T]):
    """The reference and the other stream, advancing together."""

    def __init__(self, ours: _Stream[R], theirs: _Stream[T], name: str | None) -> None:
        self.ours, self._theirs, self._name = ours, theirs, name
        self._respellings = [_Respelling(0, 0, 0, 0)]

    def through(self, passage: _Passage[R]) -> list[Link[T]]:
        """Advance to the end of a sentence of the reference, and link to it what was passed."""
        self._respellings = self._respellings[-1:]
        first, pending = self._theirs.position, self._theirs.pending
        while self.ours.position < passage.last:
            self._step(min(passage.last - self.ours.position, _STRIDE))
        if not self.ours.peek(1):
            self.check_end()  # now, since a caller may never ask for what follows the last sentence
        elif passage.first == passage.last and not pending:
            self._theirs.pull()
        last, passed = self._theirs.position, []
        while pending and pending[0].last <= last:
            passed.append(pending.popleft())
        if pending and pending[0].first < last:
            passed.append(pending[0])
        ours = _Passage[Text](passage.item, passage.number, passage.first, passage.last)
        return [Link(theirs, ours, self._respellings, first, last) for theirs in passed]

    def check_end(self) -> None:
        if self._theirs.peek(1):
            raise self._refusal("goes on after the end of")

    def _step(self, size: int) -> None:
        ours, theirs = self.ours.peek(size), self._theirs.peek(size)
        same = size if ours == theirs else sum(takewhile(bool, map(eq, ours, theirs)))
        self.ours.position += same
        self._theirs.position += same
        if same < size:
            self._respellings.append(self._respelling())
            _, self._theirs.position, _, self.ours.position = self._respellings[-1]

    def _respelling(self) -> _Respelling:
        """What explains the difference under the cursors."""
        ours, theirs = self.ours, self._theirs
        for back in range(min(_LOOK_BACK, ours.position - self._respellings[-1].our_end) + 1):
            initial = ours.peek(1, back).lower()
            for our, their in EQUIVALENTS:
                if our[0] != initial or max(len(our), len(their)) <= back:
                    continue
                if ours.opens_with(our, back) and theirs.opens_with(their, back):
                    here, there = ours.position - back, theirs.position - back
                    return _Respelling(there, there + len(their), here, here + len(our))
        raise self._refusal("differs from" if theirs.peek(1) else "ends before")

    def _refusal(self, verb: str) -> TronconError:
        found, expected = self._theirs.excerpt(self._name), self.ours.excerpt()
        name, reference = self._name or self._theirs.source(), self.ours.source()
        return error_at(
            name,
            None,
            f"its text {verb} that of {reference}: give both the same text, in the same order\n"
            f"  expected {expected}\n  found    {found}",
        )

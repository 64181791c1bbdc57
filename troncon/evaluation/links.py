"""Carrying offsets between two sentences that share text.

A *position* counts skeleton characters along a stream; an *offset* is a code point in one sentence.
"""

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from operator import attrgetter
from typing import Generic, NamedTuple, Protocol, TypeVar

from troncon.arrays import cached_property
from troncon.evaluation.skeleton import skeleton, skeleton_offsets


class Text(Protocol):
    """What can be aligned: a sentence or a tree."""

    @property
    def text(self) -> str: ...
    @property
    def source(self) -> str | None: ...


R = TypeVar("R", bound=Text)
T = TypeVar("T", bound=Text)


@dataclass
class Passage(Generic[T]):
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


class Respelling(NamedTuple):
    """Positions between which the streams differ but mean the same."""

    their_start: int
    their_end: int
    our_start: int
    our_end: int


@dataclass(frozen=True)
class Link(Generic[T]):
    """Carries offsets from a sentence of the other stream to a sentence of the reference."""

    _theirs: Passage[T]
    _ours: Passage[Text]
    _respellings: list[Respelling]
    _first: int  # the positions of the other stream that face our sentence
    _last: int

    @classmethod
    def between_twins(cls, ours: Text, theirs: T) -> "Link[T]":
        """For two sentences with the same skeleton."""
        size = len(skeleton(ours.text))
        passages = Passage(theirs, 0, 0, size), Passage(ours, 0, 0, size)
        return cls(*passages, [Respelling(0, 0, 0, 0)], 0, size)

    @property
    def is_last(self) -> bool:
        """Whether the other sentence ends in the reference's."""
        return self._last >= self._theirs.last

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
        stop = len(self.other.text) + 1 if self.is_last else theirs.offset_after(self._last)
        return range(start, stop)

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

"""Walking along the skeletons of two streams of sentences, side by side."""

import re
from collections import deque
from collections.abc import Iterable
from itertools import chain, groupby, takewhile
from operator import attrgetter, eq
from typing import Generic

from troncon.errors import TronconError
from troncon.evaluation.links import Link, Passage, R, Respelling, T, Text
from troncon.evaluation.skeleton import EQUIVALENTS, skeleton

_STRIDE = 256  # compared at once: bounded, so that many respellings in a long sentence stay cheap
_LOOK_BACK = 2  # "des" and "de les" part only at their third character
_CONTEXT = 30
_LETTER = re.compile(r"[A-Za-z0-9]")


class Mismatch(TronconError):
    """The two streams do not hold the same text."""


class Stream(Generic[T]):
    """A cursor in the skeleton of some sentences, which it reads only as they are needed."""

    def __init__(self, items: Iterable[T], fallback: str) -> None:
        by_source = groupby(items, attrgetter("source"))
        self._items = chain.from_iterable(enumerate(own, 1) for _, own in by_source)
        self._fallback = fallback
        self._skeleton = ""  # from the position `_base` on
        self._base = 0
        self._recent: deque[Passage[T]] = deque(maxlen=16)
        self._upcoming: deque[tuple[int, T]] = deque()  # read, but not yet in the skeleton
        self._skipped: tuple[int, T] | None = None
        self.position = 0
        self.pending: deque[Passage[T]] = deque()

    def upcoming(self, rank: int = 0) -> T | None:
        """The next sentence that has not been pulled, or a later one."""
        while len(self._upcoming) <= rank and (numbered := next(self._items, None)):
            self._upcoming.append(numbered)
        return self._upcoming[rank][1] if rank < len(self._upcoming) else None

    def skip(self) -> T:
        """Go past the upcoming sentence, which then takes up no position."""
        self._skipped = self._upcoming.popleft()
        self._recent.clear()
        return self._skipped[1]

    def pull(self) -> bool:
        """Add one more sentence to the skeleton, if there is one."""
        if self.upcoming() is None:
            return False
        number, item = self._upcoming.popleft()
        first, added = self._base + len(self._skeleton), skeleton(item.text)
        base = max(self.position - _LOOK_BACK, self._base)
        self._skeleton, self._base = self._skeleton[base - self._base :] + added, base
        self.pending.append(Passage(item, number, first, first + len(added)))
        if added:
            self._recent.append(self.pending[-1])
        return True

    def has_ended(self) -> bool:
        return not (_has_words(self.upcoming()) or self.peek(1))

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

    def passage_at(self, position: int) -> Passage[T] | None:
        if self._skipped and not self._recent:
            number, item = self._skipped
            return Passage(item, number, self.position - len(skeleton(item.text)), self.position)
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


def _has_words(item: Text | None) -> bool:
    """A cheap proof that a skeleton is not empty."""
    return item is not None and _LETTER.search(item.text) is not None


class Walk(Generic[R, T]):
    """The reference and the other stream, advancing together."""

    def __init__(self, ours: Stream[R], theirs: Stream[T], name: str | None) -> None:
        self.ours, self.theirs, self._name = ours, theirs, name
        self._respellings = [Respelling(0, 0, 0, 0)]

    def twins(self) -> tuple[R, T] | None:
        """Go past the next sentence of each stream, if they differ by spaces at most.

        Most do, and need no skeleton. The last one is left to `through`, which checks the end.
        """
        if self.ours.pending or self.theirs.pending:
            return None
        ours, theirs = self.ours.upcoming(), self.theirs.upcoming()
        if ours is None or theirs is None or not _has_words(ours):
            return None
        if ours.text != theirs.text and ours.text.replace(" ", "") != theirs.text.replace(" ", ""):
            return None
        if not _has_words(self.ours.upcoming(1)):
            return None
        self.restart()
        return self.ours.skip(), self.theirs.skip()

    def restart(self) -> None:
        """Take the cursors as facing each other, whatever came before."""
        here, there = self.ours.position, self.theirs.position
        if self._respellings[-1] != (there, there, here, here):
            self._respellings = [Respelling(there, there, here, here)]

    def advance(self, position: int) -> None:
        """Bring the reference's cursor to a position, and the other with it."""
        self._respellings = self._respellings[-1:]
        while self.ours.position < position:
            self._step(min(position - self.ours.position, _STRIDE))

    def through(self, passage: Passage[R]) -> list[Link[T]]:
        """Advance to the end of a sentence of the reference, and link to it what was passed."""
        first, pending = self.theirs.position, self.theirs.pending
        self.advance(passage.last)
        if self.ours.has_ended():
            self.check_end()  # now, since a caller may never ask for what follows the last sentence
        elif passage.first == passage.last and not pending:
            self.theirs.pull()
        last, passed = self.theirs.position, []
        while pending and pending[0].last <= last:
            passed.append(pending.popleft())
        if pending and pending[0].first < last:
            passed.append(pending[0])
        ours: Passage[Text] = Passage(passage.item, passage.number, passage.first, passage.last)
        return [Link(theirs, ours, self._respellings, first, last) for theirs in passed]

    def check_end(self) -> None:
        if self.theirs.peek(1):
            raise self._refusal("goes on after the end of")

    def _step(self, size: int) -> None:
        ours, theirs = self.ours.peek(size), self.theirs.peek(size)
        same = size if ours == theirs else sum(takewhile(bool, map(eq, ours, theirs)))
        self.ours.position += same
        self.theirs.position += same
        if same < size:
            self._respellings.append(self._respelling())
            _, self.theirs.position, _, self.ours.position = self._respellings[-1]

    def _respelling(self) -> Respelling:
        """What explains the difference under the cursors."""
        ours, theirs = self.ours, self.theirs
        for back in range(min(_LOOK_BACK, ours.position - self._respellings[-1].our_end) + 1):
            initial = ours.peek(1, back).lower()
            for our, their in EQUIVALENTS:
                if our[0] != initial or max(len(our), len(their)) <= back:
                    continue
                if ours.opens_with(our, back) and theirs.opens_with(their, back):
                    here, there = ours.position - back, theirs.position - back
                    return Respelling(there, there + len(their), here, here + len(our))
        raise self._refusal("differs from" if theirs.peek(1) else "ends before")

    def _refusal(self, verb: str) -> Mismatch:
        found, expected = self.theirs.excerpt(self._name), self.ours.excerpt()
        name, reference = self._name or self.theirs.source(), self.ours.source()
        return Mismatch(
            f"{name}: its text {verb} that of {reference}: give both the same text, in the same "
            f"order\n  expected {expected}\n  found    {found}"
        )

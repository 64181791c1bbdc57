"""A dictionary from pairs of 64-bit integers to numbers, asked a whole batch at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Hashes, Ints, mix, mix_one
from troncon.files.bundle import Arrays, padded

#: There are at least this many slots for each pair, so that most are found at the first try.
_ROOM = 3
_EMPTY: Arrays = {"slots": np.zeros(1 << 12, np.int32), "rows": np.zeros((1, 4), np.uint64)}


class PairTable:
    """Pairs are rows, in the order in which they came. Slots hold rows, and row 0 is no pair."""

    def __init__(self, saved: Arrays | None = None) -> None:
        saved = saved or _EMPTY
        self._slots: NDArray[np.int32] = saved["slots"].copy()
        self._count = len(saved["rows"])
        # A head, a tail, their number, and padding: fours are gathered fastest.
        self._rows: Hashes = padded(saved["rows"], len(self._slots) // _ROOM + 1)

    def __len__(self) -> int:
        return self._count - 1

    def saved(self) -> Arrays:
        return {"slots": self._slots, "rows": self._rows[: self._count]}

    def numbers(
        self, head: Hashes, tail: Hashes, is_whole: Bools | None, look_up: Callable[[Ints], Ints]
    ) -> Ints:
        """The number of each item. `look_up` gives those that we lack, from their places.

        `is_whole` says where a pair is all that there is to its item. It is asked once for such an
        item, and each time for any other. No head may be zero.
        """
        numbers, is_missed = self._find(head, tail)
        if is_whole is not None:
            is_missed |= ~is_whole
        if len(missed := is_missed.nonzero()[0]):
            own = np.ones(len(missed), bool) if is_whole is None else is_whole[missed]
            first = missed.copy()
            first[own] = missed[own][_first_alike(head[missed[own]], tail[missed[own]])]
            asked = missed[first == missed]
            numbers[asked] = look_up(asked)
            numbers[missed] = numbers[first]
            new = missed[own & (first == missed)]
            self._add(head[new], tail[new], numbers[new])
        return numbers

    def get(self, head: int, tail: int) -> int | None:
        """The number of one pair."""
        slots, rows = self._slots, self._rows
        slot = mix_one(head, tail) >> 65 - len(slots).bit_length()
        while row := slots.item(slot):
            if rows.item(row, 0) == head and rows.item(row, 1) == tail:
                return rows.item(row, 2)
            slot = (slot + 1) % len(slots)
        return None

    def _find(self, head: Hashes, tail: Hashes) -> tuple[Ints, Bools]:
        """The numbers of those that we have, and which we lack."""
        slot = self._home(head, tail)
        heads, tails, found, _ = self._rows.take(self._slots.take(slot), axis=0).T
        numbers, is_missed = found.astype(np.int64), (heads != head) | (tails != tail)
        left = is_missed.nonzero()[0]
        left, step = left[heads[left] != 0], 1
        while len(left):
            rows = self._slots.take(slot[left] + step, mode="wrap")
            heads, tails, numbers[left], _ = self._rows.take(rows, axis=0).T
            is_missed[left] = is_other = (heads != head[left]) | (tails != tail[left])
            left, step = left[is_other & (rows != 0)], step + 1
        return numbers, is_missed

    def _add(self, head: Hashes, tail: Hashes, numbers: Ints) -> None:
        first, count = self._count, self._count + len(head)
        if count * _ROOM > len(self._slots):
            self._grow(count)
        self._rows[first:count, :3].T[:], self._count = (head, tail, numbers.view(np.uint64)), count
        self._place(first)

    def _place(self, first: int) -> None:
        """Each row from one on, in the first free slot from its home. The earliest rival wins."""
        rows = np.arange(first, self._count)[::-1]
        slot = self._home(*self._rows[first : self._count][::-1].T[:2])
        while len(rows):
            is_free = self._slots[slot] == 0
            self._slots[slot[is_free]] = rows[is_free]
            is_left = self._slots[slot] != rows
            rows, slot = rows[is_left], (slot[is_left] + 1) % len(self._slots)

    def _grow(self, count: int) -> None:
        slots = 1 << (count * _ROOM).bit_length()
        self._rows, self._slots = padded(self._rows, slots // _ROOM + 1), np.zeros(slots, np.int32)
        self._place(1)

    def _home(self, head: Hashes, tail: Hashes) -> Ints:
        return (mix(head, tail) >> np.uint64(65 - len(self._slots).bit_length())).view(np.int64)


def _first_alike(head: Hashes, tail: Hashes) -> Ints:
    """For each pair, the place of the first that is the same."""
    first, left = np.arange(len(head)), np.arange(len(head))
    hashes, bits = mix(head, tail), len(head).bit_length() + 1
    slots, seen = (hashes >> np.uint64(64 - bits)).view(np.int64), np.zeros(1 << bits, np.int64)
    while len(left):  # each round settles one pair in each slot
        seen[slots[left[::-1]]] = left[::-1]
        first[left] = other = seen[slots[left]]
        left = left[(head[other] != head[left]) | (tail[other] != tail[left])]
    return first

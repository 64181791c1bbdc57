"""A dictionary from pairs of 64-bit integers to numbers, asked a whole batch at once."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Hashes, Ints, mix, mix_one
from troncon.files.bundle import Arrays, padded

#: There are at least this many slots for each pair, so that most are found at the first try.
_ROOM = 3
_EMPTY: Arrays = {
    "slots": np.zeros(1 << 12, np.int32),
    "heads": np.zeros(1, np.uint64),
    "tails": np.zeros(1, np.uint64),
    "numbers": np.zeros(1, np.int64),
}


class PairTable:
    """Pairs are rows, in the order in which they came. Slots hold rows, and row 0 is no pair."""

    def __init__(self, saved: Arrays | None = None) -> None:
        saved = saved or _EMPTY
        self._slots: NDArray[np.int32] = saved["slots"].copy()
        self._count, size = len(saved["heads"]), len(self._slots) // _ROOM + 1
        self._heads: Hashes = padded(saved["heads"], size)
        self._tails: Hashes = padded(saved["tails"], size)
        self._numbers: Ints = padded(saved["numbers"], size)

    def __len__(self) -> int:
        return self._count - 1

    def saved(self) -> Arrays:
        columns = {"heads": self._heads, "tails": self._tails, "numbers": self._numbers}
        return {"slots": self._slots} | {name: one[: self._count] for name, one in columns.items()}

    def numbers(
        self, head: Hashes, tail: Hashes, is_whole: Bools | None, look_up: Callable[[Ints], Ints]
    ) -> Ints:
        """The number of each item. `look_up` gives those that we lack, from their places.

        `is_whole` says where a pair is all that there is to its item. It is asked once for such an
        item, and each time for any other. No head may be zero.
        """
        rows = self._find(head, tail)
        if is_whole is not None:
            rows *= is_whole
        numbers = self._numbers.take(rows)
        if len(missed := (rows == 0).nonzero()[0]):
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
        slots = self._slots
        slot = mix_one(head, tail) >> 65 - len(slots).bit_length()
        while row := slots.item(slot):
            if self._heads.item(row) == head and self._tails.item(row) == tail:
                return self._numbers.item(row)
            slot = (slot + 1) % len(slots)
        return None

    def _find(self, head: Hashes, tail: Hashes) -> Ints:
        slot = self._home(head, tail)
        rows = self._slots.take(slot).astype(np.int64)
        taken = ((self._heads.take(rows) != head) | (self._tails.take(rows) != tail)).nonzero()[0]
        taken, step = taken[rows[taken] != 0], 0
        while len(taken):
            step += 1
            rows[taken] = row = self._slots.take(slot[taken] + step, mode="wrap")
            is_other = (self._heads[row] != head[taken]) | (self._tails[row] != tail[taken])
            taken = taken[is_other & (row != 0)]
        return rows

    def _add(self, head: Hashes, tail: Hashes, numbers: Ints) -> None:
        first, count = self._count, self._count + len(head)
        if count * _ROOM > len(self._slots):
            self._grow(count)
        self._heads[first:count], self._tails[first:count] = head, tail
        self._numbers[first:count], self._count = numbers, count
        self._place(np.arange(first, count))

    def _place(self, rows: Ints) -> None:
        """Each in the first free slot from its home. Of rivals for one, the earliest has it."""
        rows = rows[::-1]
        slot = self._home(self._heads[rows], self._tails[rows])
        while len(rows):
            is_free = self._slots[slot] == 0
            self._slots[slot[is_free]] = rows[is_free]
            is_left = self._slots[slot] != rows
            rows, slot = rows[is_left], (slot[is_left] + 1) % len(self._slots)

    def _grow(self, count: int) -> None:
        slots = 1 << (count * _ROOM).bit_length()
        self._heads, self._tails, self._numbers = (
            padded(column, slots // _ROOM + 1)
            for column in (self._heads, self._tails, self._numbers)
        )
        self._slots = np.zeros(slots, np.int32)
        self._place(np.arange(1, self._count))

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

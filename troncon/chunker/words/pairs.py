"""A function of two numbers, for whole arrays, which remembers its results."""

from collections.abc import Callable, Sequence

import numpy as np

from troncon.arrays import Ints
from troncon.lexicon.pair_table import PairTable

_BITS = 15
_ODD = np.uint64(0x9E3779B97F4A7C15)


class Pairs:
    def __init__(self, compute: Callable[[Ints, Ints], Sequence[int]]) -> None:
        """`compute` is given each pair once, with the others that are new."""
        self._compute, self._table = compute, PairTable()
        # In front of the table, the last pair that hashed to each slot, and its result.
        self._keys, self._results = np.full(1 << _BITS, -1), np.zeros(1 << _BITS, np.int64)

    @classmethod
    def one_by_one(cls, compute: Callable[[int, int], int]) -> "Pairs":
        return cls(lambda left, right: list(map(compute, left.tolist(), right.tolist())))

    def __call__(self, left: Ints, right: Ints) -> Ints:
        keys = left << 32 | right
        slots = (keys.view(np.uint64) * _ODD >> np.uint64(64 - _BITS)).view(np.int64)
        results = self._results.take(slots)
        if len(missed := np.flatnonzero(self._keys.take(slots) != keys)):
            results[missed] = found = self._from_table(left[missed], right[missed])
            self._keys[slots[missed]], self._results[slots[missed]] = keys[missed], found
        return results

    def _from_table(self, left: Ints, right: Ints) -> Ints:
        def look_up(new: Ints) -> Ints:
            return np.array(self._compute(left[new], right[new]), np.int64)

        return self._table.numbers((left + 1).view(np.uint64), right.view(np.uint64), None, look_up)

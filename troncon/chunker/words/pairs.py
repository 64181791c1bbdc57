"""A function of two numbers, for whole arrays, which remembers its results."""

from collections.abc import Callable, Iterable

import numpy as np

from troncon.arrays import BulkNumbering, Ints
from troncon.lexicon.pair_cache import PairCache


class Pairs:
    def __init__(self, compute: Callable[[Ints, Ints], Iterable[int]]) -> None:
        """`compute` is given each pair once, with the others that are new."""
        self._recent = PairCache()
        self._all = BulkNumbering[int](lambda keys: compute(*np.divmod(np.array(keys), 1 << 32)))

    @classmethod
    def one_by_one(cls, compute: Callable[[int, int], int]) -> "Pairs":
        return cls(lambda left, right: list(map(compute, left.tolist(), right.tolist())))

    def __call__(self, left: Ints, right: Ints) -> Ints:
        keys = left << 32 | right
        hashed = (keys + 1).view(np.uint64)
        return self._recent.numbers(
            hashed, hashed >> np.uint64(7), keys >= 0, lambda new: self._all.of(keys[new].tolist())
        )

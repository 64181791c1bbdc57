"""A function of two numbers, for whole arrays, which remembers its results."""

from collections.abc import Callable, Sequence

import numpy as np

from troncon.arrays import Ints
from troncon.lexicon.pair_table import PairTable


class Pairs:
    def __init__(self, compute: Callable[[Ints, Ints], Sequence[int]]) -> None:
        """`compute` is given each pair once, with the others that are new."""
        self._compute, self._table = compute, PairTable()

    @classmethod
    def one_by_one(cls, compute: Callable[[int, int], int]) -> "Pairs":
        return cls(lambda left, right: list(map(compute, left.tolist(), right.tolist())))

    def __call__(self, left: Ints, right: Ints) -> Ints:
        def look_up(new: Ints) -> Ints:
            return np.array(self._compute(left[new], right[new]), np.int64)

        return self._table.numbers((left + 1).view(np.uint64), right.view(np.uint64), None, look_up)

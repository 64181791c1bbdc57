"""A cache from pairs of 64-bit integers to numbers, which answers for a whole batch at once."""

from collections.abc import Callable

import numpy as np

from troncon.arrays import Bools, Hashes, Ints, mix

_SLOT_BITS = 17


class PairCache:
    """Each slot keeps the first pair that hashed to it, which tends to be the commonest."""

    def __init__(self) -> None:
        # A pair, its number, and padding: rows of four are gathered fastest.
        self._slots = np.zeros((1 << _SLOT_BITS, 4), np.uint64)

    def numbers(
        self, head: Hashes, tail: Hashes, is_whole: Bools, look_up: Callable[[Ints], Ints]
    ) -> Ints:
        """The number of each item. `look_up` gives those that we lack, from their places.

        `is_whole` says where a pair is all that there is to its item. No head may be zero.
        """
        slot = (mix(head, tail) >> np.uint64(64 - _SLOT_BITS)).view(np.int64)
        held = self._slots.take(slot, axis=0)
        numbers = held[:, 2].astype(np.int64)
        missed = np.flatnonzero((held[:, 0] != head) | (held[:, 1] != tail) | ~is_whole)
        numbers[missed] = look_up(missed)
        new = missed[is_whole[missed] & (held[missed, 0] == 0)][::-1]
        columns = head[new], tail[new], numbers[new].view(np.uint64)
        self._slots[slot[new], :3] = np.column_stack(columns)
        return numbers

"""What a state sees of a symbol: its shape, and its results on the tests that the state tries.

Symbols that a state cannot tell apart share one move. A sight is known by a pair of hashes: two
sums of its 32-bit numbers, with random weights.
"""

from array import array
from functools import cache
from operator import mul

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Hashes, Ints, mix
from troncon.grammars.alphabet import SymbolRows
from troncon.grammars.symbols import Symbol

_MASK = (1 << 64) - 1


def sights_of(
    states: Ints, tests: NDArray[np.uint8], symbols: SymbolRows
) -> tuple[Ints, Hashes, Hashes]:
    """The pairs in which some test passes, and their hashes. The first is never zero."""
    passed, doubtful = ((bits & tests).view(np.uint32) for bits in symbols[:2])
    going = np.bitwise_or.reduce(passed, axis=1).nonzero()[0]
    rows: Ints = np.concatenate((states[:, None], symbols.shapes, passed, doubtful), axis=1)
    head, tail = (rows[going].view(np.uint64) @ _weights(rows.shape[1])).T
    return going, head | np.uint64(1), tail


def sight_of(state: int, tests: bytes, symbol: Symbol) -> tuple[int, int] | None:
    """The same for one pair."""
    tried = int.from_bytes(tests, "little")
    if not symbol.tests & tried:
        return None
    bits = symbol.tests & tried | (symbol.doubtful & tried) << 8 * len(tests)
    row = [state, *symbol[1:4], *array("I", bits.to_bytes(2 * len(tests), "little"))]
    both: int = sum(map(mul, row, _joined_weights(len(row))))
    return both & _MASK | 1, both >> 128 & _MASK


@cache
def _weights(count: int) -> Hashes:
    weights = np.arange(1, 2 * count + 1, dtype=np.uint64)
    for _ in range(4):
        weights = mix(weights, weights >> np.uint64(32))
    return (weights ^ weights >> np.uint64(32)).reshape(count, 2)


@cache
def _joined_weights(count: int) -> list[int]:
    """Each pair as one number, so that one sum gives both hashes."""
    return [head | tail << 128 for head, tail in _weights(count).tolist()]

"""Array types, and the few operations on runs of elements that every layer needs."""

from array import array
from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.floating[Any]]
Hashes = NDArray[np.uint64]

_ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)


def bounds_of(lengths: Ints) -> Ints:
    """Where each of some consecutive runs starts, and where the last one ends."""
    bounds = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=bounds[1:])
    return bounds


def owners(lengths: Ints) -> Ints:
    """For each element of some consecutive runs, the number of its run."""
    return np.repeat(np.arange(len(lengths)), lengths)


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`range(start, start + length)` for each pair, end to end."""
    bounds = bounds_of(lengths)
    return np.repeat(starts - bounds[:-1], lengths) + np.arange(bounds[-1])


def changes(values: NDArray[Any]) -> Bools:
    """Which elements open a run of equal values."""
    opens = np.ones(len(values), bool)
    opens[1:] = values[1:] != values[:-1]
    return opens


def rows_of(table: "array[int]", width: int, numbers: Ints) -> Ints:
    """Some rows of a table that grows a row at a time, and so is kept as a flat Python array."""
    return np.frombuffer(table, np.int64).reshape(-1, width).take(numbers, axis=0)


def code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def mix(seed: Hashes, value: Hashes) -> Hashes:
    """Hash `value` into `seed`. The high bits of the result are the well-mixed ones."""
    return (seed ^ (seed >> np.uint64(29)) ^ value) * _ODD_MULTIPLIER

"""Array types, and the few operations on runs of elements that every layer needs."""

from array import array
from collections.abc import Callable, Iterable, Sequence, Sized
from itertools import filterfalse, pairwise, starmap
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]
Floats = NDArray[np.floating[Any]]
Hashes = NDArray[np.uint64]

_Key = TypeVar("_Key")
_Array = TypeVar("_Array", bound=NDArray[Any])
_ODD_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)

if TYPE_CHECKING:
    from functools import cached_property as cached_property
else:

    class cached_property:
        """That of Python 3.11 has one lock for all instances, which can deadlock with ours."""

        def __init__(self, compute):
            self._compute, self.__doc__ = compute, compute.__doc__

        def __get__(self, instance, owner=None):
            if instance is None:
                return self
            return instance.__dict__.setdefault(self._compute.__name__, self._compute(instance))


class Numbering(dict[_Key, int]):
    """A number for each key, worked out when the key is first met."""

    def __init__(self, add: Callable[[_Key], int]) -> None:
        self._add = add

    def __missing__(self, key: _Key) -> int:
        number = self[key] = self._add(key)
        return number

    def of(self, keys: Sequence[_Key]) -> Ints:
        return np.fromiter(map(self.__getitem__, keys), np.int64, len(keys))


class BulkNumbering(dict[_Key, int]):
    """The same, where new keys cost less if they are worked out together."""

    def __init__(self, add: Callable[[list[_Key]], Iterable[int]]) -> None:
        self._add = add

    def of(self, keys: Sequence[_Key]) -> Ints:
        if new := list(dict.fromkeys(filterfalse(self.__contains__, keys))):
            self.update(zip(new, self._add(new), strict=True))
        return np.fromiter(map(self.__getitem__, keys), np.int64, len(keys))


def lengths_of(items: Sequence[Sized]) -> Ints:
    return np.fromiter(map(len, items), np.int64, len(items))


def bounds_of(lengths: Ints) -> Ints:
    """Where each of some consecutive runs starts, and where the last one ends."""
    bounds = np.zeros(len(lengths) + 1, np.int64)
    np.add.accumulate(lengths, out=bounds[1:], dtype=np.int64)
    return bounds


def owners(lengths: Ints) -> Ints:
    """For each element of some consecutive runs, the number of its run."""
    return np.arange(len(lengths)).repeat(lengths)


def ranges(starts: Ints, lengths: Ints) -> Ints:
    """`range(start, start + length)` for each pair, end to end."""
    bounds = bounds_of(lengths)
    strides = np.ones(bounds[-1] + 1, np.int64)  # from each element to the next
    np.add.at(strides, bounds[:-1], np.diff(starts - bounds[:-1], prepend=1))
    return np.cumsum(strides, out=strides)[:-1]


def spread(starts: Ints, lengths: Ints) -> tuple[Ints, Ints]:
    """Both `owners` and `ranges`, at about the cost of one."""
    bounds = bounds_of(lengths)
    owner = np.bincount(bounds[1:], minlength=1)[:-1].cumsum()
    return owner, (starts - bounds[:-1])[owner] + np.arange(len(owner))


def changes(values: NDArray[Any]) -> Bools:
    """Which elements open a run of equal values."""
    opens = np.ones(len(values), bool)
    opens[1:] = values[1:] != values[:-1]
    return opens


def distinct(values: NDArray[Any]) -> NDArray[Any]:
    """As `np.unique`, whose first call imports all of `numpy.ma`."""
    ordered = np.sort(values)
    return ordered[changes(ordered)]


def renumbered(values: Ints) -> tuple[Ints, Ints]:
    """A place of each distinct value, and which of those each element is. It needs no sort.

    The values index a table, so they must not be negative nor run to many millions.
    """
    places, table = np.arange(len(values)), np.empty(values.max(initial=0) + 1, np.int64)
    table[values] = places
    examples = np.flatnonzero(table[values] == places)
    table[values[examples]] = places[: len(examples)]
    return examples, table[values]


def places_in(ordered: NDArray[Any], values: NDArray[Any]) -> tuple[Ints, Bools]:
    """Where some values are in a sorted array that is not empty, and whether they are there."""
    places = np.minimum(ordered.searchsorted(values), len(ordered) - 1)
    return places, ordered[places] == values


def depths_in(opens: Bools) -> Ints:
    """How far each element is from the last that opens a run. The first one must."""
    starts = opens.nonzero()[0]
    strides = np.ones(len(opens), np.int64)
    strides[starts[1:]] += starts[:-1] - starts[1:]
    strides[:1] = 0
    return strides.cumsum(out=strides)


def in_steps(depths: NDArray[np.integer[Any]]) -> tuple[Ints, list[slice]]:
    """The order that sorts some small numbers, and where each value then lies."""
    if not len(depths):
        return np.zeros(0, np.int64), []
    deepest = int(depths.max())
    narrow = depths.astype(np.min_scalar_type(deepest))  # for a radix sort
    order = narrow.argsort(kind="stable")
    ends = narrow.searchsorted(np.arange(deepest + 1, dtype=narrow.dtype), "right", order)
    return order, list(starmap(slice, pairwise([0, *ends.tolist()])))


def picked(table: Sequence[str], rows: Ints) -> list[str]:
    strings: list[str] = np.array(table, object)[rows].tolist()
    return strings


def gather(values: _Array, places: NDArray[np.integer[Any]]) -> _Array:
    """`values[places]` for many places that are known to be there, in half the time."""
    return cast(_Array, values.take(places, 0, None, "wrap"))


def rows_of(table: "array[int]", width: int, numbers: Ints) -> Ints:
    """Some rows of a table that grows a row at a time, and so is kept as a flat Python array."""
    return np.frombuffer(table, np.int64).reshape(-1, width).take(numbers, axis=0)


def code_points(text: str) -> NDArray[np.uint32]:
    return np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)


def text_of(points: NDArray[np.uint32]) -> str:
    return str(points.data, "utf-32-le", "surrogatepass")


def mix(seed: Hashes, value: Hashes) -> Hashes:
    """Hash `value` into `seed`. The high bits of the result are the well-mixed ones."""
    return (seed ^ (seed >> np.uint64(29)) ^ value) * _ODD_MULTIPLIER


def mix_one(seed: int, value: int) -> int:
    """The same for plain numbers."""
    return (seed ^ (seed >> 29) ^ value) * int(_ODD_MULTIPLIER) % 2**64

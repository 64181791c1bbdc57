"""Tables of text, filled a column at a time and joined with no Python work for a cell.

Text here is UTF-8 in which a lone surrogate stands as any other character would.
"""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, bounds_of, lengths_of, spread

#: Cells are copied in blocks of this many bytes, so every pool ends with as many to spare.
_BLOCK = 32
#: Beyond this size, a cell is copied faster alone.
_LONG = 8 * _BLOCK
#: As many cells are copied at a time as fit the processor's cache.
_AT_A_TIME = 1 << 14

_Bytes = NDArray[np.uint8]
_Value = TypeVar("_Value", bound=Hashable)


def utf8(text: str) -> bytes:
    return text.encode("utf-8", "surrogatepass")


def from_utf8(data: bytes) -> str:
    return data.decode("utf-8", "surrogatepass")


def pool_of(data: bytes) -> _Bytes:
    return np.frombuffer(data + bytes(_BLOCK), np.uint8)


@dataclass(frozen=True, slots=True)
class Cells:
    """A column. Each cell is a stretch of the pool, and many may share one."""

    pool: _Bytes
    start: Ints
    size: Ints

    def __getitem__(self, rows: Ints | Bools | slice) -> "Cells":
        return Cells(self.pool, self.start[rows], self.size[rows])

    def where(self, is_kept: Bools) -> "Cells":
        """The other cells are emptied."""
        return Cells(self.pool, self.start, self.size * is_kept)

    def placed(self, is_here: Bools) -> "Cells":
        """In a longer column, whose other cells are empty."""
        start, size = np.zeros((2, len(is_here)), np.int64)
        rows = np.flatnonzero(is_here)
        start[rows], size[rows] = self.start, self.size
        return Cells(self.pool, start, size)

    def patched(self, rows: Ints, other: "Cells") -> "Cells":
        start, size = self.start.copy(), self.size.copy()
        start[rows], size[rows] = other.start + len(self.pool), other.size
        return Cells(np.concatenate([self.pool, other.pool]), start, size)

    def runs(self, bounds: Ints, less: int = 0) -> "Cells":
        """A cell for each run of some `joined` rows, less its last bytes, such as a comma."""
        places = bounds_of(self.size)[bounds]
        return Cells(self.pool, places[:-1], np.maximum(np.diff(places) - less, 0))

    def lines(self) -> list[str]:
        """As `texts`, but faster, where no cell holds a line feed."""
        return from_utf8(written([self, repeated("\n", len(self.size))])).split("\n")[:-1]

    def texts(self) -> list[str]:
        data, spans = self.pool.tobytes(), zip(self.start.tolist(), self.size.tolist(), strict=True)
        return [from_utf8(data[start : start + size]) for start, size in spans]


def strings(texts: Sequence[str]) -> Cells:
    data = utf8(whole := "".join(texts))
    size = lengths_of(texts if len(data) == len(whole) else list(map(utf8, texts)))
    return Cells(pool_of(data), bounds_of(size)[:-1], size)


def spelled_once(spell: Callable[[_Value], str], values: Sequence[_Value]) -> Cells:
    """A cell for each value, where few are distinct."""
    places = {value: place for place, value in enumerate(dict.fromkeys(values))}
    which = np.fromiter(map(places.__getitem__, values), np.int64, len(values))
    return strings(list(map(spell, places)))[which]


def repeated(text: str, count: int) -> Cells:
    data = utf8(text)
    return Cells(pool_of(data), np.broadcast_to(0, count), np.broadcast_to(len(data), count))


def either(no: str, yes: str, is_so: Bools) -> Cells:
    return strings([no, yes])[is_so.astype(np.int64)]


def lines_of(data: bytes) -> Cells:
    """A cell for each line, without its line feed."""
    pool = pool_of(data)
    ends = np.flatnonzero(pool == ord("\n"))
    size = np.diff(ends, prepend=-1) - 1
    return Cells(pool, ends - size, size)


def written(columns: Sequence[Cells]) -> bytes:
    """The cells of some columns, row after row."""
    return joined(columns).pool[:-_BLOCK].tobytes()


def joined(columns: Sequence[Cells]) -> Cells:
    """A cell for each row of some columns, end to end in a pool of their own."""
    size: Ints = sum((column.size for column in columns[1:]), columns[0].size)
    bounds = bounds_of(size)
    pool = np.empty(bounds[-1] + _BLOCK, np.uint8)
    for rows in _slices(len(size), _AT_A_TIME // len(columns) + 1):
        _copy_first_blocks(columns, rows, bounds[:-1], pool)
    for rows in _slices(len(size), 4 * _AT_A_TIME):
        place = bounds[:-1][rows]
        for column in columns:
            _copy_other_blocks(column[rows], place, pool)
            place = place + column.size[rows]
    return Cells(pool, bounds[:-1], size)


def _slices(count: int, step: int) -> list[slice]:
    return [slice(first, first + step) for first in range(0, count, step)]


def _copy_first_blocks(columns: Sequence[Cells], rows: slice, starts: Ints, pool: _Bytes) -> None:
    """In the order of the text, so that each block covers what the one before had too much."""
    place = starts[rows]
    places = np.empty((len(place), len(columns)), np.int64)
    blocks = np.empty(places.shape, f"V{_BLOCK}")
    for number, column in enumerate(columns):
        places[:, number], blocks[:, number] = place, _blocks(column.pool)[column.start[rows]]
        place = place + column.size[rows]
    _blocks(pool)[places.ravel()] = blocks.ravel()


def _copy_other_blocks(column: Cells, place: Ints, pool: _Bytes) -> None:
    """The last block of a cell is moved back, so as to end with it."""
    if not len(rows := np.flatnonzero(column.size > _BLOCK)):
        return
    start, size, place = column.start[rows], column.size[rows], place[rows]
    is_long = size > _LONG
    cell, block = spread(np.ones_like(size), (size - 1) // _BLOCK * ~is_long)
    shift = np.minimum(block * _BLOCK, size[cell] - _BLOCK)
    _blocks(pool)[place[cell] + shift] = _blocks(column.pool)[start[cell] + shift]
    source, target = column.pool.data, pool.data
    long = (values[is_long].tolist() for values in (start, size, place))
    for first, length, at in zip(*long, strict=True):
        target[at : at + length] = source[first : first + length]


def _blocks(pool: _Bytes) -> NDArray[np.void]:
    """The block that starts at each byte."""
    return np.ndarray(len(pool) - _BLOCK + 1, f"V{_BLOCK}", pool, strides=(1,))

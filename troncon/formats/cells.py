"""Numbers as columns of cells, and all else that a writer needs of `troncon.cells`."""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Floats, Ints, distinct
from troncon.cells import (
    Cells,
    either,
    from_utf8,
    joined,
    pool_of,
    repeated,
    spelled_once,
    strings,
    utf8,
    written,
)

__all__ = [
    "Cells",
    "decimals",
    "either",
    "from_utf8",
    "joined",
    "large_numbers",
    "numbers",
    "pool_of",
    "repeated",
    "spelled_once",
    "strings",
    "utf8",
    "written",
]


def numbers(template: str, values: Ints) -> Cells:
    """Each small number in a template, which is filled once per value. -1 gives nothing."""
    used = np.flatnonzero(np.bincount(values + 1)[1:])
    which = np.full(values.max(initial=0) + 2, len(used))
    which[used] = np.arange(len(used))
    return strings([*(template % value for value in used.tolist()), ""])[which][values]


def large_numbers(before: str, values: NDArray[Any], after: str = "") -> list[Cells]:
    """Numbers of any size between two strings, as two columns: the thousands, then the rest."""
    size = abs(values)
    high, low = size // 1000, (size % 1000).astype(np.int64)
    signed = np.where(values < 0, -1 - high, high)
    used = distinct(signed)
    heads = [f"{before}{'-' * (one < 0)}{max(one, ~one) or ''}" for one in used.tolist()]
    return [strings(heads)[used.searchsorted(signed)], _units(after)[low + 1000 * (high != 0)]]


@lru_cache(maxsize=32)
def _units(after: str) -> Cells:
    """The numbers under 1,000: alone, then as they follow some thousands."""
    return strings([f"{one:0{width}}{after}" for width in (1, 3) for one in range(1000)])


def decimals(before: str, values: Floats, point: str = ".") -> list[Cells]:
    """Numbers as Python spells them, after a string, as two columns. NaN gives nothing.

    Most are probabilities with six decimals, which are looked up three at a time.
    """
    values = values.astype(np.float64)
    is_usual: Bools = (values >= 1e-4) & (values < 1)
    millionths = np.rint(np.where(is_usual, values, 0) * 1e6)
    is_usual[millionths / 1e6 != values] = False
    high, low = np.divmod(millionths.astype(np.int64) * is_usual, 1000)
    heads = _thousandths(f"{before}0{point}")[high + 1000 * (low == 0)].where(is_usual)
    if len(others := np.flatnonzero(~(is_usual | np.isnan(values)))):
        bits = values[others].view(np.int64)
        used = distinct(bits)
        spelled = [before + str(one).replace(".", point) for one in used.view(np.float64).tolist()]
        heads = heads.patched(others, strings(spelled)[used.searchsorted(bits)])
    return [heads, _thousandths("")[low + 1000]]


@lru_cache(maxsize=32)
def _thousandths(before: str) -> Cells:
    """Three digits: as they are, then as they end a number."""
    digits = [f"{one:03}" for one in range(1000)]
    return strings([before + one for one in (*digits, *(one.rstrip("0") for one in digits))])

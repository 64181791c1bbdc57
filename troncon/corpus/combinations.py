"""The distinct rows of some columns, so that slow work is done once for each."""

from collections.abc import Sequence

import numpy as np

from troncon.arrays import Ints

#: With no more possible rows than this, marking them in a table is faster than sorting.
_TABLE = 1 << 18


def combinations(columns: Sequence[Ints]) -> tuple[list[list[int]], Ints]:
    """The distinct rows of columns of small numbers, and which of them each row is."""
    shape = [int(column.max(initial=0)) + 1 for column in columns]
    keys = np.asarray(np.ravel_multi_index(tuple(columns), shape))
    if keys.max(initial=0) < _TABLE:
        numbers = np.zeros(keys.max(initial=0) + 1, np.int64)
        numbers[keys] = 1
        found = np.flatnonzero(numbers)
        numbers[found] = np.arange(len(found))
        which = numbers[keys]
    else:
        found, which = np.unique(keys, return_inverse=True)
    rows: list[list[int]] = np.column_stack(np.unravel_index(found, shape)).tolist()
    return rows, which

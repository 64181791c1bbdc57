"""Operations that let one piece of code run on arrays for a batch, or on lists for a sentence.

A column has a value for each token. With arrays, a function is called once on all the places that
it is asked about. With lists, it is called on each place, a plain `int`, which costs less than an
array operation does. So such a function uses only indexing, arithmetic, `&`, `|`, `no` and
`choose`, and does not add two truth values.
"""

from collections.abc import Callable
from itertools import accumulate, compress
from typing import Any

import numpy as np

#: An array or a list.
Column = Any
#: An array of places or just one; and what is found there.
Places = Any
Value = Any


def no(truth: Value) -> Value:
    return truth ^ True


def choose(truth: Value, one: Value, other: Value) -> Value:
    if type(truth) is bool:
        return one if truth else other
    return np.where(truth, one, other)


def each(function: Callable[..., Value], *columns: Column) -> Column:
    return list(map(function, *columns)) if type(columns[0]) is list else function(*columns)


def zeros_like(column: Column) -> Column:
    return [0] * len(column) if type(column) is list else np.zeros(len(column), np.uint8)


def running_totals(column: Column) -> Column:
    """The sum of the values before each place, and then of them all."""
    if type(column) is list:
        return list(accumulate(column, initial=0))
    totals = np.zeros(len(column) + 1, np.int32)
    np.add.accumulate(column, dtype=np.int32, out=totals[1:])
    return totals


def places_of(truths: Column) -> Column:
    if type(truths) is list:
        return list(compress(range(len(truths)), truths))
    return truths.nonzero()[0]


def having(column: Column, bits: int) -> Column:
    """The places where a column has any of some bits."""
    if type(column) is list:
        return [place for place, value in enumerate(column) if value & bits]
    return (column & bits != 0).nonzero()[0]


def such_that(places: Column, test: Callable[[Places], Value]) -> Column:
    return list(filter(test, places)) if type(places) is list else places.compress(test(places))


def put(column: Column, places: Column, function: Callable[[Places], Value]) -> None:
    """The function must not read the column at other places than its own."""
    if type(places) is list:
        for place in places:
            column[place] = function(place)
    else:
        column[places] = function(places)


class Found:
    """The places where something holds, and the nearest of them to any other."""

    def __init__(self, truths: Column) -> None:
        self.places, self.count_before = places_of(truths), running_totals(truths)

    def last_before(self, places: Places) -> Places:
        return self.places[self.count_before[places] - 1]

    def first_after(self, places: Places) -> Places:
        return self.places[self.count_before[places + 1]]

"""What later stages know of each type."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import DTypeLike, NDArray

from troncon.arrays import Bools, Ints, distinct
from troncon.files.bundle import Arrays, padded
from troncon.lexicon.types import Types


class Column:
    """Something computed for each type, as an array that catches up with the types.

    Of the types that were saved, it has only those that a text has had, unless it was saved too.
    """

    def __init__(
        self, compute: Callable[[Types, Ints], Any], dtype: DTypeLike, name: str | None = None
    ) -> None:
        """`compute` is given the numbers of the new ones. The `name` is what it is saved under."""
        self._compute, self._dtype, self._name = compute, dtype, name
        self._types: Types | None = None
        self._values: NDArray[Any] = np.zeros(0, dtype)
        #: Which of the saved types it has not computed. None if it was saved with them.
        self._is_lacking: Bools | None = None
        self._done = self._meetings = 0

    def of(self, types: Types) -> NDArray[Any]:
        if types is not self._types:
            self.start(types, types.saved_columns.get(self._name or ""))
        size, meetings = len(types), types.meetings
        if self._is_lacking is not None and meetings != self._meetings:
            met = (self._is_lacking & types.is_met).nonzero()[0]
            self._fill(types, np.concatenate([met, np.arange(self._done, size)]))
            self._is_lacking[met] = False
        elif self._done < size:
            self._fill(types, np.arange(self._done, size))
        self._done, self._meetings = size, meetings
        return self._values[:size]

    def saved(self, types: Types) -> Arrays:
        return {f"column.{self._name}": self.of(types)}

    def start(self, types: Types, saved: NDArray[Any] | None) -> None:
        """`saved` are its values for the types that were saved, if it has them."""
        self._done = len(types.is_met)
        self._values = np.zeros(0, self._dtype) if saved is None else saved
        self._is_lacking = np.ones(self._done, bool) if saved is None and self._done else None
        self._types, self._meetings = types, -1

    def _fill(self, types: Types, numbers: Ints) -> None:
        if len(numbers):
            size = len(types)
            self._store(numbers, np.asarray(self._compute(types, numbers), self._dtype), size)

    def _store(self, numbers: Ints, new: NDArray[Any], size: int) -> None:
        if size > len(self._values):
            self._values = padded(self._values.reshape(-1, *new.shape[1:]), 2 * size)
        self._values[numbers] = new


class FamilyColumn(Column):
    """The same, for what the members of a family share. `compute` is given examples alone."""

    def _fill(self, types: Types, numbers: Ints) -> None:
        if len(numbers):
            examples = types.example_of(numbers)
            is_new = examples >= self._done if self._is_lacking is None else slice(None)
            super()._fill(types, distinct(examples[is_new]))
            self._store(numbers, self._values[examples], len(types))

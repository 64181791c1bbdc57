"""The symbols met so far, numbered, and kept as rows of bytes."""

import struct
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, Numbering
from troncon.files.bundle import Arrays
from troncon.grammars.grammar import Grammar
from troncon.grammars.symbols import NOTHING, Symbol

_SHAPE = struct.Struct("=3H2x")


class SymbolRows(NamedTuple):
    """The fields of some symbols, a row each. Tests are bits."""

    tests: NDArray[np.uint8]
    doubtful: NDArray[np.uint8]
    #: The length, the inner marks and the last mark.
    shapes: NDArray[np.uint16]


def bytes_of_tests(grammar: Grammar) -> int:
    """Enough for a bit for each test, in whole 64-bit words."""
    return 8 * (len(grammar.nfa.tests) // 64 + 1)


class Alphabet:
    """Symbol 0 is `NOTHING`."""

    def __init__(self, grammar: Grammar, saved: Arrays) -> None:
        self._bytes = bytes_of_tests(grammar)
        self._width = 2 * self._bytes + _SHAPE.size
        self._rows = bytearray(saved["rows"].data if saved else self._row(NOTHING))
        rows = np.frombuffer(self._rows, f"V{self._width}").tolist()
        self._of_row = {row: number for number, row in enumerate(rows)}
        self.numbers = Numbering(self._add)
        self.symbol = cache(self._symbol)

    def saved(self) -> Arrays:
        return {"rows": np.array(self._rows, np.uint8)}

    def rows(self, numbers: Ints) -> SymbolRows:
        rows = np.frombuffer(self._rows, np.uint8).reshape(-1, self._width).take(numbers, axis=0)
        tests, doubtful = rows[:, : self._bytes].copy(), rows[:, self._bytes : -_SHAPE.size].copy()
        return SymbolRows(tests, doubtful, rows.view(np.uint16)[:, -4:-1])

    def _symbol(self, number: int) -> Symbol:
        row = self._rows[number * self._width : (number + 1) * self._width]
        doubtful, tests = divmod(int.from_bytes(row[: -_SHAPE.size], "little"), 256**self._bytes)
        length, inner_marks, last_mark = _SHAPE.unpack(row[-_SHAPE.size :])
        return Symbol(tests, length, inner_marks, last_mark, doubtful)

    def _row(self, symbol: Symbol) -> bytes:
        both = symbol.tests | symbol.doubtful << 8 * self._bytes
        return both.to_bytes(2 * self._bytes, "little") + _SHAPE.pack(*symbol[1:4])

    def _add(self, symbol: Symbol) -> int:
        if (row := self._row(symbol)) not in self._of_row:
            self._rows += row
            self._of_row[row] = len(self._rows) // self._width - 1
        return self._of_row[row]

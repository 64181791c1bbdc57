"""The states of an automaton, numbered. Each is a set of threads."""

from array import array
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, bounds_of, cached_property, lengths_of, owners
from troncon.files.bundle import Arrays, growable
from troncon.grammars.threads import Stepper, Threads

DEAD, START = 0, 1

_WIDTH = len(Threads._fields) - 1
_ROW_BYTES = 4 * _WIDTH


class States:
    def __init__(self, stepper: Stepper, saved: Arrays) -> None:
        self._stepper, self._saved = stepper, saved
        self._sizes = growable(saved["sizes"]) if saved else array("q", [0])
        self._tests = bytearray(saved["tests"].data if saved else stepper.test_bytes)
        self._saved_count = len(self._sizes) if saved else 0
        if not saved:
            self.numbers(stepper.first, 1)  # START

    @property
    def added(self) -> int:
        """How many there are besides those that were saved."""
        return len(self._sizes) - self._saved_count

    def saved(self) -> Arrays:
        return {
            "threads": np.frombuffer(b"".join(self._sets), np.uint8),
            "bounds": bounds_of(lengths_of(self._sets)),
            "sizes": np.array(self._sizes),
            "tests": np.array(self._tests, np.uint8),
        }

    def sizes(self, states: Ints) -> Ints:
        """How many nodes each may try."""
        return np.frombuffer(self._sizes, np.int64)[states]

    def tests(self, states: Ints) -> NDArray[np.uint8]:
        """The tests of those nodes, as a row of bits for each."""
        rows = np.frombuffer(self._tests, np.uint8).reshape(-1, self._stepper.test_bytes)
        return rows.take(states, axis=0)

    def tests_of(self, state: int) -> bytes:
        """The same for one."""
        width = self._stepper.test_bytes
        return bytes(self._tests[state * width : (state + 1) * width])

    def threads(self, states: Ints) -> Threads:
        return _threads(list(map(self._sets.__getitem__, states.tolist())))

    def numbers(self, threads: Threads, count: int) -> Ints:
        """The state that each of so many owners' threads make."""
        rows = np.column_stack(threads[1:]).astype(np.int32)
        bounds = bounds_of(np.bincount(threads.owner, minlength=count)) * _ROW_BYTES
        sets, known = _cut(rows.tobytes(), bounds), self._numbers
        if new := [one for one in dict.fromkeys(sets) if one not in known]:
            sizes, tests = self._stepper.contents(_threads(new), len(new))
            self._sizes.frombytes(sizes.tobytes())
            self._tests += tests.tobytes()
            self._sets += new
            known.update(zip(new, range(len(self._sets))[-len(new) :], strict=True))
        return np.fromiter(map(known.__getitem__, sets), np.int64, count)

    @cached_property
    def _sets(self) -> list[bytes]:
        """For each, a row for each thread, without its owner. Only a new move needs them."""
        saved = self._saved
        return _cut(saved["threads"].tobytes(), saved["bounds"]) if saved else [b""]

    @cached_property
    def _numbers(self) -> dict[bytes, int]:
        return {one: number for number, one in enumerate(self._sets)}


def _cut(data: bytes, bounds: Ints) -> list[bytes]:
    return [data[start:end] for start, end in pairwise(bounds.tolist())]


def _threads(sets: list[bytes]) -> Threads:
    rows = np.frombuffer(b"".join(sets), np.int32).reshape(-1, _WIDTH)
    return Threads(owners(lengths_of(sets) // _ROW_BYTES), *rows.T.astype(np.int64, order="C"))

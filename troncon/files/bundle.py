"""Named arrays in one block of bytes, from which they are read without a copy."""

import json
from array import array
from collections.abc import Mapping, Sequence
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

Arrays = Mapping[str, NDArray[Any]]
NOTHING_SAVED: Arrays = {}

_ALIGNMENT = 8


def packed(arrays: Arrays) -> bytes:
    """The length of a header, the header, which lists the arrays in JSON, and their contents."""
    header = json.dumps([(name, one.dtype.str, one.shape) for name, one in arrays.items()]).encode()
    parts = [len(header).to_bytes(_ALIGNMENT, "little"), header]
    parts += [one.tobytes() for one in arrays.values()]
    return b"".join(part.ljust(_aligned(len(part)), b"\0") for part in parts)


def unpacked(data: memoryview) -> Arrays:
    end = _ALIGNMENT + int.from_bytes(data[:_ALIGNMENT], "little")
    arrays = {}
    for name, dtype, shape in json.loads(bytes(data[_ALIGNMENT:end])):
        start = _aligned(end)
        arrays[name] = np.frombuffer(data, dtype, prod(shape), start).reshape(shape)
        end = start + arrays[name].nbytes
    return arrays


def part_of(arrays: Arrays, part: str) -> Arrays:
    """Those that were named by `as_part`."""
    prefix = f"{part}."
    return {name[len(prefix) :]: one for name, one in arrays.items() if name.startswith(prefix)}


def as_part(part: str, arrays: Arrays) -> Arrays:
    return {f"{part}.{name}": one for name, one in arrays.items()}


def padded(values: NDArray[Any], size: int) -> NDArray[Any]:
    """A copy that can be written to, with zeros up to so many rows."""
    copy = np.zeros((size, *values.shape[1:]), values.dtype)
    copy[: len(values)] = values
    return copy


def growable(values: NDArray[np.integer[Any]]) -> "array[int]":
    copy = array("q", [0]) * values.size
    np.frombuffer(copy, np.int64)[:] = values.reshape(-1)
    return copy


def array_of_lines(lines: Sequence[str]) -> NDArray[np.uint8]:
    return np.frombuffer("\n".join(lines).encode(), np.uint8)


def lines_of(values: NDArray[np.uint8]) -> list[str]:
    return str(values.data, "utf-8").split("\n")


def array_of_pairs(pairs: Mapping[int, int]) -> NDArray[np.int64]:
    return np.array([list(pairs), list(pairs.values())], np.int64)


def pairs_of(values: NDArray[np.int64]) -> dict[int, int]:
    return dict(zip(*values.tolist(), strict=True))


def _aligned(size: int) -> int:
    return -(-size // _ALIGNMENT) * _ALIGNMENT

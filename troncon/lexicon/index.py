"""DELA compiled to a hash table in one file, which is cached and memory-mapped.

The file holds a header, the hashes of the units, the table of families, where each bucket starts,
and the buckets, which have a line per form. A key is a form without case or accents, so one look-up
finds every spelling that a token may stand for.
"""

import struct
from collections import deque
from collections.abc import Iterator
from functools import cache
from itertools import accumulate, compress, pairwise
from pathlib import Path
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, bounds_of, lengths_of, ranges
from troncon.errors import on_delay
from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.lexicon import dela
from troncon.lexicon.families import FamilySorter, FamilyTable
from troncon.lexicon.spelling import all_plain
from troncon.lexicon.units import UnitHashes, keys_of

#: The codes of a form's lines, between bars; and their lemmas, empty for the form itself.
Listing = tuple[str, list[str]]
#: Forms, and the codes and the lemmas of each, as the index spells them.
_Listings = tuple[list[str], list[str], list[str]]
_Bytes = NDArray[np.uint8]

_BUCKETS = 1 << 20
_HEADER = struct.Struct("<6Q")  # the size of each part in bytes
_COMPILER = "abbreviations dela families index readings shapes spelling tokenizer units"


class Index:
    def __init__(self, data: memoryview) -> None:
        ends = accumulate(_HEADER.unpack_from(data), initial=_HEADER.size)
        *hashed, rows, bounds, self._lines = (data[start:end] for start, end in pairwise(ends))
        wholes, beginnings, words = (np.frombuffer(part, np.uint64) for part in hashed)
        self.units = UnitHashes(wholes, beginnings)
        self.families = FamilyTable(words, np.frombuffer(rows, np.uint32))
        self._bounds = bounds.cast("I")

    def find(self, key: str) -> dict[str, Listing]:
        """What DELA says of each form under a key."""
        bucket, found = _bucket(key), {}
        lines = self._lines[self._bounds[bucket] : self._bounds[bucket + 1]]
        for line in str(lines, "utf-8").split("\n")[:-1]:
            filed, form, codes, lemmas = line.split("\t", 3)
            if filed == key:
                found[form or key] = codes, lemmas.split("\t")
        return found


def _bucket(key: str) -> int:
    return crc32(key.encode("utf-8", "surrogatepass")) % _BUCKETS


def _listings(source: Path) -> Iterator[_Listings]:
    """Each form, with its codes and its lemmas, a few thousand at a time."""
    rows: dict[str, int] = {}  # the first line of each form
    codes: list[str] = []
    lemmas: list[str] = []
    blocks: deque[tuple[list[str], Ints]] = deque()
    for forms, own_lemmas, own_codes in dela.read_columns(source):
        lines = np.arange(len(forms)) + len(codes)
        first = np.fromiter(map(rows.setdefault, all_plain(forms), lines.tolist()), np.int64)
        codes += own_codes
        lemmas += _shared(["" if a == b else b for a, b in zip(forms, own_lemmas, strict=True)])
        for row, line in np.column_stack([first, lines])[first != lines].tolist():
            codes[row] += f"|{codes[line]}"
            lemmas[row] += f"\t{lemmas[line]}"
        blocks.append((list(compress(forms, (first == lines).tolist())), lines[first == lines]))
    rows.clear()  # so that each block's forms are freed once it is done
    while blocks:
        forms, lines = blocks.popleft()
        own = lines.tolist()
        yield forms, list(map(codes.__getitem__, own)), list(map(lemmas.__getitem__, own))


def _shared(strings: list[str]) -> Iterator[str]:
    """Equal strings as one object, which saves memory."""
    return map(dict[str, str]().setdefault, strings, strings)


def compile_index(source: Path) -> bytes:
    blocks, buckets, units, sorter = [], [], [], FamilySorter()
    for forms, codes, lemmas in _listings(source):
        keys = keys_of(forms)
        rows = zip(keys, forms, codes, lemmas, strict=True)
        lines = [f"{key}\t{'' if form == key else form}\t{a}\t{b}\n" for key, form, a, b in rows]
        blocks.append(np.frombuffer("".join(lines).encode(), np.uint8))
        checksums = np.fromiter(map(crc32, map(str.encode, keys)), np.int64, len(keys))
        buckets.append(checksums % _BUCKETS)
        units += [key for key in keys if " " in key]
        sorter.add(forms, checksums, codes, lemmas)
    hashes = UnitHashes.of(units)
    parts = hashes.wholes, hashes.beginnings, *sorter.table(), *_filed(blocks, buckets)
    return b"".join([_HEADER.pack(*(part.nbytes for part in parts)), *(p.data for p in parts)])


def _filed(blocks: list[_Bytes], buckets: list[Ints]) -> tuple[NDArray[np.uint32], _Bytes]:
    """Where each bucket starts, and the lines of some blocks, sorted by their buckets."""
    lengths = [np.diff(np.flatnonzero(block == ord("\n")), prepend=-1) for block in blocks]
    bucket, length = np.concatenate(buckets), np.concatenate(lengths)
    order = np.argsort(bucket * len(bucket) + np.arange(len(bucket)))  # faster than a stable sort
    starts, lines = np.empty_like(length), np.empty(length.sum(), np.uint8)
    starts[order] = bounds_of(length[order])[:-1]
    for block, own, first in zip(blocks, lengths, bounds_of(lengths_of(lengths)), strict=False):
        lines[ranges(starts[first : first + len(own)], own)] = block
    sizes = np.bincount(bucket, length, _BUCKETS).astype(np.int64)
    return bounds_of(sizes).astype(np.uint32), lines


def _compile_aloud(source: Path) -> bytes:
    if tell := on_delay.get():
        tell("Compiling the dictionary. This takes a few seconds, the first time only.")
    return compile_index(source)


def open_index(source: Path, folder: Path) -> Index:
    with source.open("rb") as file:
        sample = file.read(1 << 16)
    code = ["arrays.py", *(f"lexicon/{name}.py" for name in _COMPILER.split())]
    name = f"dela-{source.stat().st_size}-{fingerprint(sample, code)}.index"
    return Index(cached(folder / name, lambda: _compile_aloud(source)))


@cache
def shared_index() -> Index:
    return open_index(dela.locate(), cache_folder())

"""DELA compiled to a hash table in one file, which is cached and memory-mapped.

The file holds a header, the hashes of the units, the table of families, where each bucket starts,
and the buckets, which have a line per form. A key is a form without case or accents, so one look-up
finds every spelling that a token may stand for.
"""

import struct
from collections.abc import Mapping
from functools import cache, lru_cache
from itertools import accumulate, pairwise
from pathlib import Path
from zlib import crc32

import numpy as np

from troncon.errors import on_delay
from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.lexicon import dela
from troncon.lexicon.families import FamilyTable
from troncon.lexicon.units import UnitHashes

#: The codes of a form's lines, between bars; and their lemmas, empty for the form itself.
Listing = tuple[str, list[str]]

_BUCKETS = 1 << 20
_HEADER = struct.Struct("<6Q")  # the size of each part in bytes
_COMPILER = (
    "abbreviations cell_hashes dela families index index_compiler readings shapes spelling"
    " tokenizer units"
)


class Index:
    def __init__(self, data: memoryview) -> None:
        ends = accumulate(_HEADER.unpack_from(data), initial=_HEADER.size)
        *hashed, rows, bounds, self._lines = (data[start:end] for start, end in pairwise(ends))
        wholes, beginnings, words = (np.frombuffer(part, np.uint64) for part in hashed)
        self.units = UnitHashes(wholes, beginnings)
        self.families = FamilyTable(words, np.frombuffer(rows, np.uint32))
        self._bounds = bounds.cast("I")
        #: What DELA says of each form under a key. A new word is asked for several times.
        self.find = lru_cache(1 << 12)(self._find)

    def _find(self, key: str) -> Mapping[str, Listing]:
        bucket, found = _bucket(key), {}
        lines = self._lines[self._bounds[bucket] : self._bounds[bucket + 1]]
        for line in str(lines, "utf-8").split("\n")[:-1]:
            filed, form, codes, lemmas = line.split("\t", 3)
            if filed == key:
                found[form or key] = codes, lemmas.split("\t")
        return found


def _bucket(key: str) -> int:
    return crc32(key.encode("utf-8", "surrogatepass")) % _BUCKETS


def compile_index(source: Path) -> bytes:
    from troncon.lexicon.index_compiler import parts_of  # only the first run needs it

    parts = parts_of(source, _BUCKETS)
    return b"".join([_HEADER.pack(*(part.nbytes for part in parts)), *(p.data for p in parts)])


def _compile_aloud(source: Path) -> bytes:
    if tell := on_delay.get():
        tell("Compiling the dictionary. This takes a second or two, the first time only.")
    return compile_index(source)


def open_index(source: Path, folder: Path) -> Index:
    with source.open("rb") as file:
        sample = file.read(1 << 16)
    code = ["arrays.py", "cells.py", *(f"lexicon/{name}.py" for name in _COMPILER.split())]
    name = f"dela-{source.stat().st_size}-{fingerprint(sample, code)}.index"
    return Index(cached(folder / name, lambda: _compile_aloud(source)))


@cache
def shared_index() -> Index:
    return open_index(dela.locate(), cache_folder())

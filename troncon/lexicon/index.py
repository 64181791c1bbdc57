"""DELA compiled to a hash table in one file, which is cached and memory-mapped.

The file holds a header, the hashes of the units, the table of families, where each bucket starts,
and the buckets, which have a line per form. A key is a form without case or accents, so one look-up
finds every spelling that a token may stand for.
"""

import struct
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from itertools import accumulate, pairwise
from pathlib import Path
from zlib import crc32

import numpy as np

from troncon.arrays import bounds_of, lengths_of
from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.lexicon import dela
from troncon.lexicon.families import FamilySorter, FamilyTable
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import UnitHashes, key_of

#: The codes of a form's lines, between bars; and their lemmas, empty for the form itself.
Listing = tuple[str, list[str]]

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


def _listings(source: Path) -> Iterator[tuple[str, str, str]]:
    """Each form, with its codes and its lemmas."""
    listings: dict[str, str] = {}
    for typed, lemma, code in dela.read(source):
        form = plain(typed)
        lemma = "" if lemma == form else lemma
        if known := listings.get(form):
            codes, lemmas = known.split("\t", 1)
            code, lemma = f"{codes}|{code}", f"{lemmas}\t{lemma}"
        listings[form] = f"{code}\t{lemma}"
    for form in list(listings):
        codes, lemmas = listings.pop(form).split("\t", 1)
        yield form, codes, lemmas


def compile_index(source: Path) -> bytes:
    buckets, units, sorter = [b""] * _BUCKETS, [], FamilySorter()
    for form, codes, lemmas in _listings(source):
        key = key_of(form)
        line = f"{key}\t{'' if form == key else form}\t{codes}\t{lemmas}\n"
        buckets[_bucket(key)] += line.encode()
        if " " in key:
            units.append(key)
        else:
            sorter.add(form, key, codes, lemmas)
    hashes, bounds = UnitHashes.of(units), bounds_of(lengths_of(buckets)).astype(np.uint32)
    parts = [part.tobytes() for part in (hashes.wholes, hashes.beginnings, *sorter.table(), bounds)]
    data = BytesIO()
    data.writelines([_HEADER.pack(*map(len, parts), bounds[-1]), *parts, *buckets])
    return data.getvalue()


def open_index(source: Path, folder: Path) -> Index:
    with source.open("rb") as file:
        sample = file.read(1 << 16)
    code = ["arrays.py", *(f"lexicon/{name}.py" for name in _COMPILER.split())]
    name = f"dela-{source.stat().st_size}-{fingerprint(sample, code)}.index"
    return Index(cached(folder / name, lambda: compile_index(source)))


@cache
def shared_index() -> Index:
    return open_index(dela.locate(), cache_folder())

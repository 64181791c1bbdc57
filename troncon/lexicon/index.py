"""DELA compiled to a hash table in one file, which is cached and memory-mapped.

The file holds a header, the hashes of the units, where each bucket starts, and the buckets, which
have a line per form. A key is a form without case or accents, so one look-up finds every spelling
that a token may stand for.
"""

import struct
from functools import cache
from pathlib import Path
from zlib import crc32

import numpy as np

from troncon.arrays import bounds_of, lengths_of
from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.lexicon import dela
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import UnitHashes, key_of

#: The codes of a form's lines, between bars; and their lemmas, empty for the form itself.
Listing = tuple[str, list[str]]

_BUCKETS = 1 << 20
_HEADER = struct.Struct("<QQ")  # how many wholes, how many beginnings
_COMPILER = ["abbreviations", "dela", "index", "spelling", "tokenizer", "units"]


class Index:
    def __init__(self, data: memoryview) -> None:
        wholes, beginnings = _HEADER.unpack_from(data)
        hashes = np.frombuffer(data, np.uint64, wholes + beginnings, _HEADER.size)
        bounds_at = _HEADER.size + hashes.nbytes
        lines_at = bounds_at + 4 * (_BUCKETS + 1)
        self._bounds, self._lines = data[bounds_at:lines_at].cast("I"), data[lines_at:]
        self.units = UnitHashes(hashes[:wholes], hashes[wholes:])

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


def compile_index(source: Path) -> bytes:
    listings: dict[str, tuple[str, str]] = {}
    for form, lemma, code in dela.read(source):
        codes, lemmas = listings.get(form := plain(form), ("", ""))
        listings[form] = f"{codes}|{code}", f"{lemmas}\t{lemma}"
    buckets = [b""] * _BUCKETS
    units = set()
    for form, (codes, lemmas) in listings.items():
        key = key_of(form)
        line = f"{key}\t{'' if form == key else form}\t{codes[1:]}{lemmas}\n"
        buckets[_bucket(key)] += line.encode()
        if " " in key:
            units.add(key)
    hashes = UnitHashes.of(units)
    bounds = bounds_of(lengths_of(buckets)).astype(np.uint32)
    header = _HEADER.pack(len(hashes.wholes), len(hashes.beginnings))
    arrays = (array.tobytes() for array in (hashes.wholes, hashes.beginnings, bounds))
    return b"".join([header, *arrays, *buckets])


def open_index(source: Path, folder: Path) -> Index:
    with source.open("rb") as file:
        sample = file.read(1 << 16)
    code = ["arrays.py", *(f"lexicon/{name}.py" for name in _COMPILER)]
    name = f"dela-{source.stat().st_size}-{fingerprint(sample, code)}.index"
    return Index(cached(folder / name, lambda: compile_index(source)))


@cache
def shared_index() -> Index:
    return open_index(dela.locate(), cache_folder())

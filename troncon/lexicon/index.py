"""DELA compiled to a hash table in one file, which is cached and memory-mapped.

The file holds a header, the hashes of the units, where each bucket starts, and the buckets, which
have a line per form. A key is a form without case or accents, so one look-up finds every spelling
that a token may stand for.
"""

import mmap
import os
import struct
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path
from zlib import crc32

import numpy as np
import platformdirs

from troncon.arrays import bounds_of
from troncon.errors import TronconError, warn
from troncon.files.writing import replacing
from troncon.lexicon import dela
from troncon.lexicon.spelling import plain
from troncon.lexicon.units import UnitHashes, key_of

#: The codes of a form's lines, with a bar between them; and their lemmas, empty for the form itself.
Listing = tuple[str, list[str]]

_BUCKETS = 1 << 20
_HEADER = struct.Struct("<QQQ")  # the checksum of all that follows it, wholes, beginnings
_COMPILER = ["abbreviations", "dela", "index", "spelling", "tokenizer", "units"]


class Index:
    def __init__(self, data: mmap.mmap | bytes) -> None:
        """Raises ValueError if the data is damaged."""
        if len(data) < _HEADER.size:
            raise ValueError("truncated")
        checksum, wholes, beginnings = _HEADER.unpack_from(data)
        if checksum != crc32(memoryview(data)[8:]):
            raise ValueError("wrong checksum")
        hashes = np.frombuffer(data, np.uint64, wholes + beginnings, _HEADER.size)
        bounds_at = _HEADER.size + hashes.nbytes
        self._lines_at = bounds_at + 4 * (_BUCKETS + 1)
        self._bounds = memoryview(data)[bounds_at : self._lines_at].cast("I")
        self._data = data
        self.units = UnitHashes(hashes[:wholes], hashes[wholes:])

    def find(self, key: str) -> dict[str, Listing]:
        """What DELA says of each form under a key."""
        bucket, at = _bucket(key), self._lines_at
        lines = self._data[at + self._bounds[bucket] : at + self._bounds[bucket + 1]]
        found = {}
        for line in lines.decode().split("\n")[:-1]:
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
    bounds = bounds_of(np.fromiter(map(len, buckets), np.int64)).astype(np.uint32)
    body = bytearray(_HEADER.pack(0, len(hashes.wholes), len(hashes.beginnings)))
    for array in (hashes.wholes, hashes.beginnings, bounds):
        body += array.tobytes()
    for bucket in buckets:
        body += bucket
    struct.pack_into("<Q", body, 0, crc32(memoryview(body)[8:]))
    return bytes(body)


def cache_folder() -> Path:
    return Path(os.environ.get("TRONCON_CACHE") or platformdirs.user_cache_dir("troncon"))


def cache_name(source: Path) -> str:
    """A name that changes with the dictionary, and with the code that compiles it."""
    code = b"".join(Path(__file__).with_name(f"{name}.py").read_bytes() for name in _COMPILER)
    with source.open("rb") as file:
        sample = file.read(1 << 16)
    return f"dela-{source.stat().st_size}-{crc32(sample + code):08x}.index"


def open_index(source: Path, folder: Path) -> Index:
    """The index from the cache, where it is first put if it is absent or damaged."""
    path = folder / cache_name(source)
    with suppress(OSError, ValueError), path.open("rb") as file:
        return Index(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
    data = compile_index(source)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with replacing(path) as out:
            out.write(data)
    except (OSError, TronconError):
        example = Path(tempfile.gettempdir(), "troncon")
        warn(
            f"{folder}: cannot cache the lexicon here, so each run compiles it again: "
            f"set TRONCON_CACHE to a folder that you can write to, such as {example}"
        )
    return Index(data)


@cache
def shared_index() -> Index:
    return open_index(dela.locate(), cache_folder())

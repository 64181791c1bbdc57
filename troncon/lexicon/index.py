"""DELA compiled to a hash table in one file, which is cached and memory-mapped.

The file holds a header, the hashes of the units, the table of families, where each bucket starts,
and the buckets, which have a line per form. A key is a form without case or accents, so one look-up
finds every spelling that a token may stand for.
"""

import struct
from collections.abc import Iterator
from functools import cache
from io import BytesIO
from itertools import accumulate, islice, pairwise
from pathlib import Path
from zlib import crc32

import numpy as np

from troncon.arrays import bounds_of, lengths_of
from troncon.errors import on_delay
from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.lexicon import dela
from troncon.lexicon.families import FamilySorter, FamilyTable
from troncon.lexicon.spelling import all_plain
from troncon.lexicon.units import UnitHashes, keys_of

#: The codes of a form's lines, between bars; and their lemmas, empty for the form itself.
Listing = tuple[str, list[str]]

_BUCKETS = 1 << 20
_AT_ONCE = 4096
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


def _listings(source: Path) -> Iterator[tuple[list[str], list[str], list[str]]]:
    """Each form, with its codes and its lemmas: three columns, a few thousand rows at a time."""
    rows: dict[str, int] = {}  # the first line of each form
    codes: list[str] = []
    lemmas: list[str] = []
    for forms, own_lemmas, own_codes in dela.read_columns(source):
        lines = np.arange(len(forms)) + len(codes)
        first = np.fromiter(map(rows.setdefault, all_plain(forms), lines.tolist()), np.int64)
        codes += _shared(own_codes)
        lemmas += _shared(["" if a == b else b for a, b in zip(forms, own_lemmas, strict=True)])
        for row, line in np.column_stack([first, lines])[first != lines].tolist():
            codes[row] += f"|{codes[line]}"
            lemmas[row] += f"\t{lemmas[line]}"
    every_form, every_row = iter(rows), iter(rows.values())
    while some := list(islice(every_row, _AT_ONCE)):
        forms = list(islice(every_form, _AT_ONCE))
        yield forms, list(map(codes.__getitem__, some)), list(map(lemmas.__getitem__, some))


def _shared(strings: list[str]) -> Iterator[str]:
    """Equal strings as one object, which saves memory."""
    return map(dict[str, str]().setdefault, strings, strings)


def compile_index(source: Path) -> bytes:
    lines: list[bytes] = []
    units: list[str] = []
    buckets, sorter = [], FamilySorter()
    for forms, codes, lemmas in _listings(source):
        keys = keys_of(forms)
        rows = zip(keys, forms, codes, lemmas, strict=True)
        lines += [f"{k}\t{'' if f == k else f}\t{c}\t{lemma}\n".encode() for k, f, c, lemma in rows]
        checksums = np.fromiter(map(crc32, map(str.encode, keys)), np.int64, len(keys))
        buckets.append(checksums % _BUCKETS)
        units += [key for key in keys if " " in key]
        sorter.add(forms, checksums, codes, lemmas)
    hashes, bucket = UnitHashes.of(units), np.concatenate(buckets)
    bounds = bounds_of(np.bincount(bucket, lengths_of(lines), _BUCKETS).astype(np.int64))
    parts = hashes.wholes, hashes.beginnings, *sorter.table(), bounds.astype(np.uint32)
    data = BytesIO()
    data.write(_HEADER.pack(*(part.nbytes for part in parts), bounds[-1]))
    data.writelines(part.data for part in parts)
    data.writelines(np.array(lines, object)[np.argsort(bucket, kind="stable")])
    return data.getvalue()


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

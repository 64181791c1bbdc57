"""Making the parts of the index from DELA's file.

Most forms are *simple*: small letters of French, and nothing else. Those are handled as arrays of
bytes, and only the others as strings.
"""

from collections.abc import Sequence
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, bounds_of, changes
from troncon.cells import Cells, joined, lines_of, repeated, strings, written
from troncon.lexicon import dela
from troncon.lexicon.cell_hashes import distinct_texts, identities, numbered, stable_hashes_of
from troncon.lexicon.families import ALONE, NAMES, STRIDE, FamilyTable
from troncon.lexicon.readings import OPEN_CLASSES, entry
from troncon.lexicon.spelling import all_plain, folded
from troncon.lexicon.units import UnitHashes, keys_of

#: In UTF-8, each is the same first byte and one other.
_ACCENTED = "àâäçèéêëîïôöùûüÿ"
_LEAD, _SECONDS = _ACCENTED.encode()[:1], _ACCENTED.encode()[1::2]
_UNACCENTED = bytes.maketrans(_SECONDS, folded(_ACCENTED).encode())
_IS_ODD = bytes(
    byte not in f"\nabcdefghijklmnopqrstuvwxyz{_ACCENTED}".encode() for byte in range(256)
)


class _Listings(NamedTuple):
    """Each distinct form, with its codes and its lemmas as the index spells them."""

    forms: Cells
    codes: Cells
    lemmas: Cells


class _Keys(NamedTuple):
    keys: Cells
    #: Whether each form is a word of two letters or more, all small.
    is_word: Bools
    units: UnitHashes


def parts_of(source: Path, buckets: int) -> Sequence[NDArray[Any]]:
    listings = _listings(source)
    keys, is_word, units = _keys(listings.forms)
    checksums = (stable_hashes_of(keys) >> 32).view(np.int64)
    families = _families(listings, is_word, checksums)
    lines = _lines(keys, listings)
    del keys, listings  # to make room
    return units.wholes, units.beginnings, *families, *_filed(lines, checksums % buckets, buckets)


def _listings(source: Path) -> _Listings:
    cells = lines_of(b"".join(dela.read_cells(source)))
    forms, lemmas, codes = _plain(cells[::3]), cells[1::3], cells[2::3]
    form_names = identities(forms)
    lemmas = lemmas.where(identities(lemmas) != form_names)
    firsts, which = numbered(form_names)
    order, bounds = np.argsort(which, kind="stable"), bounds_of(np.bincount(which))
    texts, which = distinct_texts(codes)
    codes = strings([f"{text.strip()}|" for text in texts])[which[order]]
    return _Listings(
        joined([forms[firsts]]),
        joined([codes]).runs(bounds, less=1),
        joined([lemmas[order], repeated("\t", len(order))]).runs(bounds, less=1),
    )


def _as_lines(forms: Cells) -> tuple[bytes, Ints]:
    """A line for each form, and which forms are not simple."""
    data = written([forms, repeated("\n", len(forms.size))])
    is_odd = np.frombuffer(data.translate(_IS_ODD), bool)
    return data, np.flatnonzero(np.logical_or.reduceat(is_odd, bounds_of(forms.size + 1)[:-1]))


def _plain(forms: Cells) -> Cells:
    data, others = _as_lines(forms)
    own = lines_of(data)
    return own.patched(others, _cells(all_plain(own[others].lines())))


def _cells(lines: list[str]) -> Cells:
    return lines_of("\n".join([*lines, ""]).encode())


def _keys(forms: Cells) -> _Keys:
    data, others = _as_lines(forms)
    keys, texts = lines_of(data.translate(_UNACCENTED, _LEAD)), forms[others].lines()
    is_word, other_keys = keys.size > 1, keys_of(texts)
    is_word[others] = [text.isalpha() and text.islower() and len(text) > 1 for text in texts]
    units = UnitHashes.of(key for key in other_keys if " " in key)
    return _Keys(keys.patched(others, _cells(other_keys)), is_word, units)


def _families(listings: _Listings, is_word: Bools, checksums: Ints) -> FamilyTable:
    """A family is a set of codes, and which of its word's names each line has for lemma."""
    code_sets, codes = distinct_texts(listings.codes)
    rows = np.flatnonzero(is_word & np.array(list(map(_is_open, code_sets)), bool)[codes])
    lemma_sets, lemmas = distinct_texts(listings.lemmas[rows])
    named = list(map(_named, lemma_sets))
    patterns: dict[tuple[int, ...], int] = {(): 0}
    pattern = np.array([patterns.setdefault(one, len(patterns)) for one, _ in named], int)[lemmas]
    family = STRIDE * (numbered(codes[rows] * len(patterns) + pattern)[1] + 1)
    family[pattern == 0] = ALONE
    kept = np.flatnonzero(family != ALONE)
    hashes = stable_hashes_of(listings.forms[rows[kept]])
    order = np.argsort(hashes)
    kept, table = kept[order], np.empty((len(kept), 1 + NAMES), np.uint32)
    others = np.fromiter(chain.from_iterable(one for _, one in named), np.uint32)
    table[:, 0], table[:, 1] = family[kept], _are_unique(checksums)[rows[kept]]
    table[:, 2:] = others.reshape(-1, NAMES - 1).take(lemmas[kept], axis=0)
    return FamilyTable(hashes[order], table.ravel())


def _are_unique(values: Ints) -> Bools:
    order, is_unique = np.argsort(values), np.empty(len(values), bool)
    opens = changes(values[order])
    is_unique[order] = opens & np.append(opens[1:], True)
    return is_unique


def _is_open(codes: str) -> bool:
    """If not, the lexicon drops these lines and guesses from the word's ending."""
    return any(entry("", dela.translate(c)).category in OPEN_CLASSES for c in codes.split("|"))


def _named(lemmas: str) -> tuple[tuple[int, ...], Sequence[int]]:
    """Which name each line has for lemma, if they are usual; and the codes of all but the first."""
    if lemmas.isalpha() and lemmas.islower():  # a short cut for most
        return (1,), (crc32(lemmas.encode()), *[0] * (NAMES - 2))
    each = lemmas.split("\t")
    names = list(dict.fromkeys(["", *each]))
    codes = [crc32(name.encode()) for name in names[1:]] + [0] * NAMES
    is_usual = len(names) <= NAMES and lemmas == lemmas.lower()
    return tuple(map(names.index, each)) if is_usual else (), codes[: NAMES - 1]


def _lines(keys: Cells, listings: _Listings) -> Cells:
    forms, codes, lemmas = listings
    tab, end = repeated("\t", len(keys.size)), repeated("\n", len(keys.size))
    spelled = forms.where(identities(forms) != identities(keys))
    return joined([keys, tab, spelled, tab, codes, tab, lemmas, end])


def _filed(lines: Cells, bucket: Ints, count: int) -> tuple[NDArray[np.uint32], NDArray[np.uint8]]:
    """Where each bucket starts, and the lines, sorted by their buckets."""
    order = np.sort(bucket << 32 | np.arange(len(bucket))) & 0xFFFFFFFF  # a faster stable sort
    bounds = bounds_of(np.bincount(bucket, lines.size, count).astype(np.int64))
    return bounds.astype(np.uint32), joined([lines[order]]).pool[: bounds[-1]]

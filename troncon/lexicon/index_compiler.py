"""Making the parts of the index from DELA's file.

Most forms are *simple*: small letters of French, and nothing else. Those are handled as arrays of
bytes, and only the others as strings.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, bounds_of, changes
from troncon.cells import Cells, either, joined, lines_of, repeated, strings, written
from troncon.lexicon import dela
from troncon.lexicon.cell_hashes import distinct_texts, identities, numbered, stable_hashes_of
from troncon.lexicon.families import ALONE, NAMES, STRIDE, FamilyTable
from troncon.lexicon.readings import OPEN_CLASSES, entry
from troncon.lexicon.spelling import all_plain, folded
from troncon.lexicon.units import UnitHashes, key_of, keys_of_words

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
    keys = lines_of(data.translate(_UNACCENTED, _LEAD))
    is_word = keys.size > 1
    is_word[others] = False
    own, is_phrase = _phrase_keys(forms[others])
    rest = np.flatnonzero(~is_phrase)
    texts = forms[others[rest]].lines()
    is_word[others[rest]] = [text.isalpha() and text.islower() and len(text) > 1 for text in texts]
    own = own.patched(rest, _cells(list(map(key_of, texts))))
    tokens, counts = _words(own)
    is_unit = counts > 1
    units = UnitHashes.of_tokens(stable_hashes_of(tokens)[is_unit.repeat(counts)], counts[is_unit])
    return _Keys(keys.patched(others, own), is_word, units)


def _phrase_keys(forms: Cells) -> tuple[Cells, Bools]:
    """The keys of those forms that have several words, and which those are."""
    words, counts = _words(forms)
    texts, which = distinct_texts(words)
    keys, bounds = _cells(keys_of_words(texts))[which], bounds_of(counts)
    is_shown = keys.size > 0
    is_phrase = np.diff(bounds_of(is_shown.astype(np.int64))[bounds]) > 1
    return joined([keys, either("", " ", is_shown)]).runs(bounds, less=1), is_phrase


def _words(cells: Cells) -> tuple[Cells, Ints]:
    """What stands between their spaces, and how many such words each has."""
    data = written([cells, repeated("\n", len(cells.size))])
    words = lines_of(data.replace(b" ", b"\n"))
    return words, np.diff(words.start.searchsorted(bounds_of(cells.size + 1)))


def _families(listings: _Listings, is_word: Bools, checksums: Ints) -> FamilyTable:
    """A family is a set of codes, and which of its word's names each line has for lemma."""
    code_sets, codes = distinct_texts(listings.codes)
    rows = np.flatnonzero(is_word & np.array(list(map(_is_open, code_sets)), bool)[codes])
    firsts, lemmas = numbered(identities(listings.lemmas[rows]))
    patterns, others = _names(listings.lemmas[rows[firsts]])
    pattern = patterns[lemmas]
    family = STRIDE * (numbered(codes[rows] << 32 | pattern)[1] + 1)
    family[pattern == 0] = ALONE
    kept = np.flatnonzero(family != ALONE)
    hashes = stable_hashes_of(listings.forms[rows[kept]])
    order = np.argsort(hashes)
    kept, table = kept[order], np.empty((len(kept), 1 + NAMES), np.uint32)
    table[:, 0], table[:, 1] = family[kept], _are_unique(checksums)[rows[kept]]
    table[:, 2:] = others.take(lemmas[kept], axis=0)
    return FamilyTable(hashes[order], table.ravel())


def _names(lemmas: Cells) -> tuple[Ints, NDArray[np.uint32]]:
    """For each set of lemmas, what `_named` gives; its pattern as a number, or 0 if unusual."""
    numbers: dict[tuple[int, ...], int] = {(): 0, (1,): 1}
    # Most are one simple lemma.
    patterns = np.ones(len(lemmas.size), np.int64)
    codes = np.zeros((len(patterns), NAMES - 1), np.uint32)
    codes[:, 0] = stable_hashes_of(lemmas) >> 32
    others = np.append(_as_lines(lemmas)[1], np.flatnonzero(lemmas.size == 0))
    named = list(map(_named, lemmas[others].lines()))
    patterns[others] = [numbers.setdefault(pattern, len(numbers)) for pattern, _ in named]
    codes[others] = np.array([own for _, own in named], np.uint32).reshape(-1, NAMES - 1)
    return patterns, codes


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

"""Hashing a whole dictionary at once, where a call for each word would take most of the time."""

from zlib import crc32

import numpy as np

from troncon.arrays import Hashes, Ints, changes, mix
from troncon.cells import Cells

_ALL_SET = 0xFFFFFFFF
_CRC_TABLE = np.array([crc32(bytes([byte]), _ALL_SET) ^ _ALL_SET for byte in range(256)], np.uint32)
_ADLER_MODULUS = 65521
#: For each length, the mask of that many first bytes.
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(9)], np.uint64)
_AT_A_TIME = 1 << 15


def stable_hashes_of(cells: Cells) -> Hashes:
    """What `units.stable_hashes` gives for their texts: a CRC-32, then an Adler-32."""
    hashes = np.empty(len(cells.size), np.uint64)
    for first in range(0, len(hashes), _AT_A_TIME):
        rows = first + np.argsort(-cells.size[first : first + _AT_A_TIME])
        hashes[rows] = _of_longest_first(cells[rows])
    return hashes


def _of_longest_first(cells: Cells) -> Hashes:
    crc = np.full(len(cells.size), _ALL_SET, np.uint32)
    low, high = np.ones(len(crc), np.uint64), np.zeros(len(crc), np.uint64)
    for place, count in enumerate((len(crc) - np.bincount(cells.size).cumsum()[:-1]).tolist()):
        byte = cells.pool[place:].take(cells.start[:count])
        crc[:count] = _CRC_TABLE.take(crc[:count].astype(np.uint8) ^ byte) ^ (crc[:count] >> 8)
        low[:count] += byte
        high[:count] += low[:count]
    adler = (high % _ADLER_MODULUS) << 16 | low % _ADLER_MODULUS
    return ((~crc).astype(np.uint64) << 32 | adler).view(np.uint64)


def identities(cells: Cells) -> Hashes:
    """64 well-mixed bits for each cell, which stand for its text among a million others."""
    eights: Hashes = np.ndarray(len(cells.pool) - 7, "<u8", cells.pool, strides=(1,))
    start, left = cells.start, cells.size
    hashes = mix(np.ones(1, np.uint64), left.astype(np.uint64))
    rows = np.arange(len(hashes))
    while len(rows):
        hashes[rows] = mix(hashes[rows], eights[start] & _MASKS.take(left, mode="clip"))
        alive = np.flatnonzero(left > 8)
        rows, start, left = rows[alive], start[alive] + 8, left[alive] - 8
    return hashes


def numbered(keys: Hashes | Ints) -> tuple[Ints, Ints]:
    """Where each distinct key first comes, in order; and for each key, its place among those."""
    order = np.argsort(keys)
    opens = changes(keys[order])
    firsts = np.minimum.reduceat(order, np.flatnonzero(opens))
    is_first, which = np.zeros(len(keys), bool), np.empty_like(order)
    is_first[firsts] = True
    which[order] = (is_first.cumsum() - 1)[firsts][opens.cumsum() - 1]
    return np.flatnonzero(is_first), which


def distinct_texts(cells: Cells) -> tuple[list[str], Ints]:
    """The same, with the texts themselves."""
    firsts, which = numbered(identities(cells))
    return cells[firsts].lines(), which

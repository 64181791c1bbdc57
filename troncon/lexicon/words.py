"""Numbering the words of a text, with no Python work for a word that was met before.

A word is what stands between spaces. In Windows-1252, nearly every French word fits two 64-bit
integers, so a whole text is compared at once with a cache of such pairs. The comparison is exact;
the words that the cache lacks go through a dictionary.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Hashes, Ints, Numbering, code_points, mix

_SPACE, _OTHER = 0, 1
_LONGEST = 15  # so that a word in the cache ends with a zero byte, and no longer word equals it
_SLOT_BITS = 17
#: For each length, the mask of that many first bytes.
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(9)], np.uint64)


def _byte_table() -> NDArray[np.uint8]:
    """The byte of each code point. The last stands for every higher one."""
    table = np.full(0x3002, _OTHER, np.uint8)
    printable = bytes(range(0x21, 0x100)).decode("cp1252", "ignore")
    table[code_points(printable)] = list(printable.encode("cp1252"))
    table[[point for point in range(len(table)) if chr(point).isspace()]] = _SPACE
    return table


_BYTES = _byte_table()


class Words:
    def __init__(self, add: Callable[[str], int]) -> None:
        """`add` gives its number to a new word."""
        self._numbering = Numbering(add)
        # Each slot keeps the first word that hashed to it, which tends to be the commonest: its
        # first bytes, the rest, its number, and padding, since rows of four are gathered fastest.
        self._slots = np.zeros((1 << _SLOT_BITS, 4), np.uint64)

    def __len__(self) -> int:
        return len(self._numbering)

    def find(self, text: str) -> tuple[Ints, Ints]:
        """Where each word starts, and its number."""
        letters = _BYTES.take(code_points(f" {text}{' ' * 16}"), mode="clip")
        is_space = letters == _SPACE
        start, end = np.flatnonzero(is_space[:-1] != is_space[1:]).reshape(-1, 2).T.copy()
        head, tail = _packed(letters[1:], start, end - start)
        slot = (mix(head, tail) >> np.uint64(64 - _SLOT_BITS)).view(np.int64)
        held = self._slots.take(slot, axis=0)
        numbers = held[:, 2].astype(np.int64)

        missed = np.flatnonzero((held[:, 0] != head) | (held[:, 1] != tail))
        spans = zip(start[missed].tolist(), end[missed].tolist(), strict=True)
        numbers[missed] = self._numbering.of([text[a:b] for a, b in spans])

        is_exact = end - start <= _LONGEST
        is_exact[np.searchsorted(end, np.flatnonzero(letters == _OTHER))] = False
        new = missed[is_exact[missed] & (held[missed, 0] == 0)][::-1]
        columns = head[new], tail[new], numbers[new].view(np.uint64)
        self._slots[slot[new], :3] = np.column_stack(columns)
        return start, numbers


def _packed(letters: NDArray[np.uint8], start: Ints, length: Ints) -> tuple[Hashes, Hashes]:
    """The first eight bytes of each word and the next eight, padded with zeros."""
    eights: Hashes = np.ndarray(len(letters) - 7, "<u8", letters, strides=(1,))
    head = eights[start] & _MASKS.take(length, mode="clip")
    return head, eights[start + 8] & _MASKS.take(length - 8, mode="clip")

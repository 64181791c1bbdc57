"""Numbering the words of a text, with no Python work for a word that was met before.

A word is what stands between spaces. In Windows-1252, nearly every French word fits two 64-bit
integers, so a whole text is compared at once with a table of such pairs. The comparison is exact;
the words that do not fit go through a dictionary.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Hashes, Ints, code_points
from troncon.files.bundle import NOTHING_SAVED, Arrays, array_of_lines, as_part, lines_of, part_of
from troncon.lexicon.pair_table import PairTable

_SPACE, _OTHER = 0, 1
#: For each length, the mask of that many first bytes.
_MASKS = (np.tri(17, 16, -1, np.uint8) * np.uint8(255)).view(np.uint64)


def _byte_table() -> NDArray[np.uint8]:
    """The byte of each code point. The last stands for every higher one."""
    table = np.full(0x3002, _OTHER, np.uint8)
    printable = bytes(range(0x21, 0x100)).decode("cp1252", "ignore")
    table[code_points(printable)] = list(printable.encode("cp1252"))
    table[[point for point in range(len(table)) if chr(point).isspace()]] = _SPACE
    return table


_BYTES = _byte_table()


class WordCache:
    def __init__(self, saved: Arrays = NOTHING_SAVED) -> None:
        self._table = PairTable(part_of(saved, "table"))
        self._saved_count = len(self._table)
        # The pair of a word that does not fit is `_OTHER`, and its place here.
        unfit = lines_of(saved["unfit"]) if saved else [""]
        self._unfit = {word: place for place, word in enumerate(unfit)}

    def __len__(self) -> int:
        """How many words have been added to those that were saved."""
        return len(self._table) - self._saved_count

    def saved(self) -> Arrays:
        return {"unfit": array_of_lines([*self._unfit]), **as_part("table", self._table.saved())}

    def find(self, text: str, add: Callable[[list[str]], Ints]) -> tuple[Ints, Ints]:
        """Where each word starts, and its number. `add` gives theirs to new words."""
        letters = _BYTES.take(code_points(f" {text}{' ' * 16}"), mode="clip")
        is_space = letters == _SPACE
        start, end = (is_space[:-1] != is_space[1:]).nonzero()[0].reshape(-1, 2).T.copy()

        def texts(words: Ints) -> list[str]:
            spans = zip(start[words].tolist(), end[words].tolist(), strict=True)
            return [text[a:b] for a, b in spans]

        length, known = end - start, self._unfit
        head, tail = _packed(letters[1:], start, length).T.copy()
        is_unfit = length > 16
        is_unfit[end.searchsorted((letters == _OTHER).nonzero()[0])] = True
        unfit = is_unfit.nonzero()[0]
        head[unfit], tail[unfit] = _OTHER, [known.setdefault(w, len(known)) for w in texts(unfit)]
        return start, self._table.numbers(head, tail, None, lambda words: add(texts(words)))


def _packed(letters: NDArray[np.uint8], start: Ints, length: Ints) -> Hashes:
    """A row for each word: its first eight bytes and the next eight, padded with zeros."""
    sixteens = np.ndarray(len(letters) - 15, "V16", letters, strides=(1,))
    pairs: Hashes = sixteens[start].view(np.uint64).reshape(-1, 2)
    return pairs & _MASKS.take(length, axis=0, mode="clip")

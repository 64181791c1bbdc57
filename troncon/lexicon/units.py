"""Finding the runs of tokens that may be multiword units, by hashing them all at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from zlib import adler32, crc32

import numpy as np

from troncon.arrays import Bools, Hashes, Ints, mix
from troncon.lexicon.spelling import folded
from troncon.lexicon.tokenizer import split_word

_UNELIDED = {"d'": "de", "qu'": "que", "jusque": "jusqu'"}
_SIEVE_BITS = 22
_SIEVE_SHIFT = np.uint64(64 - _SIEVE_BITS)
_SEED = np.ones(1, np.uint64)


def token_key(form: str) -> str:
    """What a plain token counts as in a unit: *avant d'* is *avant de*."""
    key = folded(form)
    return _UNELIDED.get(key, key)


def key_of(form: str) -> str:
    """The key that an entry is filed under. That of a unit has spaces between its tokens."""
    if form.isalpha():
        return folded(form)
    tokens = [word[start:end] for word in form.split() for start, end in split_word(word)]
    return " ".join(map(token_key, tokens)) if len(tokens) > 1 else folded(form)


def stable_hash(text: str) -> int:
    """64 bits that are the same in every process, unlike those of `hash`."""
    data = text.encode("utf-8", "surrogatepass")
    return crc32(data) << 32 | adler32(data)


@dataclass(frozen=True)
class UnitHashes:
    """Sorted hashes of units, and of their beginnings of two tokens or more (wholes included)."""

    wholes: Hashes
    beginnings: Hashes

    @classmethod
    def of(cls, keys: Iterable[str]) -> "UnitHashes":
        by_length = defaultdict(list)
        for key in keys:
            hashes = [stable_hash(token) for token in key.split()]
            by_length[len(hashes)].append(hashes)
        wholes, beginnings = [_SEED[:0]], [_SEED[:0]]
        for rows in by_length.values():
            first, *columns = np.array(rows, np.uint64).T
            running = mix(_SEED, first)
            for column in columns:
                running = mix(running, column)
                beginnings.append(running)
            wholes.append(running)
        return cls(np.unique(np.concatenate(wholes)), np.unique(np.concatenate(beginnings)))


class UnitFinder:
    def __init__(self, sets: Sequence[UnitHashes]) -> None:
        self._wholes = np.sort(np.concatenate([hashes.wholes for hashes in sets]))
        # A sieve lets a few false beginnings through; they die out at the next token.
        self._sieve = np.zeros(1 << _SIEVE_BITS, bool)
        for hashes in sets:
            self._sieve[(hashes.beginnings >> _SIEVE_SHIFT).view(np.int64)] = True

    def find(self, tokens: Hashes) -> Iterator[tuple[int, Ints, Hashes]]:
        """For each length, where units start among the hashes of some tokens, and their hashes."""
        starts, running, length = np.arange(len(tokens)), mix(_SEED, tokens), 1
        while len(starts):
            inside = np.searchsorted(starts, len(tokens) - length)
            running = mix(running[:inside], tokens[starts[:inside] + length])
            alive = np.flatnonzero(self._sieve[(running >> _SIEVE_SHIFT).view(np.int64)])
            starts, running, length = starts[alive], running[alive], length + 1
            whole = self._is_whole(running)
            yield length, starts[whole], running[whole]

    def _is_whole(self, hashes: Hashes) -> Bools:
        places = np.searchsorted(self._wholes, hashes).clip(max=len(self._wholes) - 1)
        found: Bools = self._wholes[places] == hashes
        return found

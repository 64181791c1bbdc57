"""Finding the runs of tokens that may be multiword units, by hashing them all at once."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from zlib import adler32, crc32

import numpy as np

from troncon.arrays import Bools, Hashes, Ints, distinct, mix
from troncon.lexicon.spelling import folded
from troncon.lexicon.tokenizer import split_word

_UNELIDED = {"d'": "de", "qu'": "que", "jusque": "jusqu'"}
_SIEVE_BITS = 22
_BEGINNING, _WHOLE = 1, 2
_SEED = np.ones(1, np.uint64)


def token_key(form: str) -> str:
    """What a plain token counts as in a unit: *avant d'* is *avant de*."""
    key = folded(form)
    return _UNELIDED.get(key, key)


def key_of(form: str) -> str:
    """The key that an entry is filed under. That of a unit has spaces between its tokens."""
    if form.isalpha():
        return folded(form)
    tokens = [token for word in form.split() for token in split_word(word)]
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
        return cls(distinct(np.concatenate(wholes)), distinct(np.concatenate(beginnings)))


class UnitFinder:
    def __init__(self, sets: Sequence[UnitHashes]) -> None:
        self._wholes = np.sort(np.concatenate([hashes.wholes for hashes in sets]))
        # A sieve lets a few false beginnings through; they die out at the next token.
        self._sieve = np.zeros(1 << _SIEVE_BITS, np.uint8)
        for hashes in sets:
            self._sieve[_holes(hashes.beginnings)] = _BEGINNING
        self._sieve[_holes(self._wholes)] = _WHOLE

    def find(self, tokens: Hashes) -> tuple[Ints, Ints]:
        """The start and end of each unit among the hashes of some tokens, sorted."""
        pairs = mix(mix(_SEED, tokens[:-1]), tokens[1:])
        start = np.flatnonzero(self._sieve[_holes(pairs)] != 0)
        running, length = pairs[start], 2
        found = [(start[:0], start[:0], running[:0])]
        while len(start):
            passed = self._sieve[_holes(running)]
            whole = np.flatnonzero(passed == _WHOLE)
            found.append((start[whole], start[whole] + length, running[whole]))
            alive = np.flatnonzero((passed != 0) & (start + length < len(tokens)))
            start = start[alive]
            running, length = mix(running[alive], tokens[start + length]), length + 1
        start, end, hashes = (np.concatenate(column) for column in zip(*found, strict=True))
        units = np.flatnonzero(self._is_whole(hashes))
        units = units[np.argsort(start[units], kind="stable")]
        return start[units], end[units]

    def _is_whole(self, hashes: Hashes) -> Bools:
        places = np.searchsorted(self._wholes, hashes)
        found: Bools = self._wholes.take(places, mode="clip") == hashes
        return found


def _holes(hashes: Hashes) -> Ints:
    return (hashes >> np.uint64(64 - _SIEVE_BITS)).view(np.int64)

"""Finding the runs of tokens that may be multiword units, by hashing them all at once."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import chain
from operator import or_
from zlib import adler32, crc32

import numpy as np

from troncon.arrays import Bools, Hashes, Ints, bounds_of, distinct, lengths_of, mix, places_in
from troncon.lexicon.spelling import all_folded, folded
from troncon.lexicon.tokenizer import split_word

_UNELIDED = {"d'": "de", "qu'": "que", "jusque": "jusqu'"}
_SIEVE_BITS = 22
_TO_HOLE = np.uint64(64 - _SIEVE_BITS)
_BEGINNING, _WHOLE = 1, 2
_SEED = np.ones(1, np.uint64)


def token_key(form: str) -> str:
    """What a plain token counts as in a unit: *avant d'* is *avant de*."""
    key = folded(form)
    return _UNELIDED.get(key, key)


def token_keys(forms: Sequence[str]) -> list[str]:
    """The same for many tokens."""
    keys = all_folded(forms)
    return list(map(_UNELIDED.get, keys, keys))


def key_of(form: str) -> str:
    """The key that an entry is filed under. That of a unit has spaces between its tokens."""
    if form.isalpha():
        return folded(form)
    key = " ".join(map(_word_key, form.split()))
    return key if " " in key else folded(form)


def keys_of_words(words: Sequence[str]) -> list[str]:
    """What each of many words adds to the key of a unit."""
    return [
        key if word.isalpha() and "ʼ" not in word else " ".join(map(_word_key, word.split()))
        for word, key in zip(words, token_keys(words), strict=True)
    ]


@lru_cache(maxsize=1 << 12)
def _word_key(word: str) -> str:
    return " ".join(map(token_key, split_word(word)))


def stable_hashes(texts: Sequence[str]) -> Hashes:
    """64 bits each, the same in every process, unlike `hash`. The high half is a CRC-32."""
    data = [text.encode("utf-8", "surrogatepass") for text in texts]
    high, low = (np.fromiter(map(f, data), np.uint64, len(data)) for f in (crc32, adler32))
    return high << np.uint64(32) | low


@dataclass(frozen=True)
class UnitHashes:
    """Sorted hashes of units, and of their beginnings of two tokens or more (wholes included)."""

    wholes: Hashes
    beginnings: Hashes

    @classmethod
    def of(cls, keys: Iterable[str]) -> "UnitHashes":
        units = list(map(str.split, keys))
        return cls.of_tokens(stable_hashes(list(chain.from_iterable(units))), lengths_of(units))

    @classmethod
    def of_tokens(cls, tokens: Hashes, lengths: Ints) -> "UnitHashes":
        """From the hashes of their tokens, end to end."""
        wholes, beginnings, starts = [_SEED[:0]], [_SEED[:0]], bounds_of(lengths)[:-1]
        for length in distinct(lengths).tolist():
            first, *columns = tokens[starts[lengths == length] + np.arange(length)[:, None]]
            running = mix(_SEED, first)
            for column in columns:
                running = mix(running, column)
                beginnings.append(running)
            wholes.append(running)
        return cls(distinct(np.concatenate(wholes)), distinct(np.concatenate(beginnings)))


class UnitFinder:
    def __init__(self, sets: Sequence[UnitHashes]) -> None:
        self._wholes = [hashes.wholes for hashes in sets]
        # A sieve lets a few false beginnings through; they die out at the next token.
        self._sieve = np.zeros(1 << _SIEVE_BITS, np.uint8)
        for hashes in sets:
            self._sieve[_holes(hashes.beginnings)] = _BEGINNING
        for wholes in self._wholes:
            self._sieve[_holes(wholes)] = _WHOLE

    def candidates(self, tokens: Hashes) -> tuple[Ints, Ints, Hashes]:
        """The start, end and hash of each unit among the hashes of some tokens, sorted.

        A few are false: `are_units` tells.
        """
        running = mix(mix(_SEED, tokens[:-1]), tokens[1:])
        passed = self._sieve.take(_holes(running))
        start = (passed != 0).nonzero()[0]
        running, passed, length = running[start], passed[start], 2
        found = []
        while len(start):
            if len(whole := (passed == _WHOLE).nonzero()[0]):
                found.append((start[whole], start[whole] + length, running[whole]))
            running = mix(running, tokens.take(start + length, mode="clip"))
            passed, length = self._sieve.take(_holes(running)), length + 1
            alive = ((passed != 0) & (start <= len(tokens) - length)).nonzero()[0]
            start, running, passed = start[alive], running[alive], passed[alive]
        if len(found) < 2:
            return found[0] if found else (start, start, running)
        start, end, hashes = (np.concatenate(column) for column in zip(*found, strict=True))
        order = start.argsort(kind="stable")
        return start[order], end[order], hashes[order]

    def are_units(self, hashes: Hashes) -> Bools:
        return reduce(or_, (places_in(wholes, hashes)[1] for wholes in self._wholes))


def _holes(hashes: Hashes) -> Ints:
    return (hashes >> _TO_HOLE).view(np.int64)

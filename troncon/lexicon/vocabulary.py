"""Sentences to arrays of tokens. All that is slow is done once per distinct word."""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import DTypeLike, NDArray

from troncon.arrays import Ints, bounds_of, code_points, ranges, rows_of
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import Entry, entry
from troncon.lexicon.spelling import plain
from troncon.lexicon.tokenizer import joined, split_word
from troncon.lexicon.units import stable_hash, token_key

#: The type of the mark that stands before and after each sentence.
BOUNDARY = 0
#: A longer word is no French: it stays one token, outside every chunk.
MAX_WORD = 2000

_Key = TypeVar("_Key")
_IS_SPACE = np.array([chr(point).isspace() for point in range(0x3002)])
_REPEATABLE = ("DET", "PREP", "CL")
_OPENERS = frozenset(["", "..", "...", "--", *'.!?:;«"“([-–—•*'])


class Type(NamedTuple):
    """A distinct token or multiword unit."""

    form: str
    entries: Sequence[Entry]
    #: The tokens of a unit.
    parts: tuple["Type", ...] = ()


@dataclass(frozen=True)
class Tokens:
    """The tokens of some sentences end to end, with a boundary before and after each sentence."""

    vocabulary: "Vocabulary"
    type: Ints
    sentence: Ints  # a boundary counts with the sentence after it
    start: Ints  # in code points, within the sentence
    end: Ints
    boundaries: Ints  # where the boundaries stand: one more than there are sentences
    # Multiword units, sorted by their first token.
    unit_start: Ints
    unit_end: Ints
    unit_type: Ints

    def __len__(self) -> int:
        return len(self.type)


class Column:
    """Something computed for each type, as an array that catches up with the vocabulary."""

    def __init__(self, compute: Callable[[Sequence[Type]], Any], dtype: DTypeLike) -> None:
        self._compute, self._dtype = compute, dtype
        self._types: list[Type] = []
        self._values: NDArray[Any] = np.zeros(0, dtype)
        self._done = 0

    def of(self, vocabulary: "Vocabulary") -> NDArray[Any]:
        if vocabulary.types is not self._types:
            self._types, self._done = vocabulary.types, 0
        size = len(self._types)
        if self._done < size:
            new = np.asarray(self._compute(self._types[self._done :]), self._dtype)
            if self._done == 0 or size > len(self._values):
                known = self._values[: self._done].reshape(-1, *new.shape[1:])
                self._values = np.empty((2 * size, *new.shape[1:]), self._dtype)
                self._values[: self._done] = known
            self._values[self._done : size] = new
            self._done = size
        return self._values[:size]


class _Numbering(dict[_Key, int]):
    def __init__(self, add: Callable[[_Key], int]) -> None:
        self._add = add

    def __missing__(self, key: _Key) -> int:
        number = self[key] = self._add(key)
        return number


class Vocabulary:
    """The words and types met so far. It only grows: its owner replaces it when it is large."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.types = [Type("", ())]
        self._lexicon = lexicon
        self._words = _Numbering(self._add_word)
        self._forms = _Numbering(self._add_form)
        self._units: dict[int, int] = {}
        # The tokens of word w are the rows from _first_token[w] to _first_token[w + 1].
        self._first_token = array("q", [0])
        self._token_rows = array("q")  # start in the word, end in the word, type
        # What a type becomes where it opens a sentence, and where the speaker says it again.
        self._when_opening = _Numbering(self._add_opening)
        self._when_repeated = _Numbering(self._add_repeated)
        self._is_opener = Column(lambda types: [t.form in _OPENERS for t in types], bool)
        self._keys = Column(lambda ts: [stable_hash(token_key(t.form)) for t in ts], np.uint64)

    def __len__(self) -> int:
        return len(self._words) + len(self.types)

    def tokenize(self, sentences: Sequence[str]) -> Tokens:
        start, end, types = self._cut(joined(" ".join(sentences)))
        sentence_start = bounds_of(np.fromiter(map(len, sentences), np.int64) + 1)
        first = np.searchsorted(start, sentence_start)
        boundaries = first + np.arange(len(first))
        sentence = np.repeat(np.arange(len(first)), np.diff(first, append=len(start)) + 1)
        start, end = (
            np.insert(offsets, first, sentence_start) - sentence_start[sentence]
            for offsets in (start, end)
        )
        types = self._with_openings(self._with_repeats(np.insert(types, first, BOUNDARY)))
        return Tokens(self, types, sentence, start, end, boundaries, *self._find_units(types))

    def _cut(self, text: str) -> tuple[Ints, Ints, Ints]:
        """The start, end and type of each token of a text."""
        is_space = _IS_SPACE.take(code_points(f" {text}"), mode="clip")
        word_start = np.flatnonzero(is_space[:-1] & ~is_space[1:])
        words = np.fromiter(map(self._words.__getitem__, text.split()), np.int64, len(word_start))
        first_token = np.frombuffer(self._first_token, np.int64)
        counts = first_token[words + 1] - first_token[words]
        start, end, types = rows_of(self._token_rows, 3, ranges(first_token[words], counts)).T
        word_start = np.repeat(word_start, counts)
        return word_start + start, word_start + end, types

    def _with_repeats(self, types: Ints) -> Ints:
        """In *la la récolte* or *de euh de*, the first word is also a kind of hesitation."""
        is_repeated = types[:-2] == types[1:-1]
        around = np.flatnonzero(types[:-2] == types[2:])
        between = (self.types[number].entries for number in types[around + 1].tolist())
        is_repeated[around] |= np.array([any(e.has("filler") for e in es) for es in between], bool)
        return _replaced(types, np.flatnonzero(is_repeated), self._when_repeated)

    def _with_openings(self, types: Ints) -> Ints:
        places = np.flatnonzero(self._is_opener.of(self)[types[:-1]]) + 1
        return _replaced(types, places, self._when_opening)

    def _find_units(self, types: Ints) -> tuple[Ints, Ints, Ints]:
        found = [np.zeros((3, 0), np.int64)]
        exact = types.view(np.uint64)
        for length, starts, hashes in self._lexicon.units.find(self._keys.of(self)[types]):
            if not len(starts):
                continue
            # The same unit has other readings when its tokens have other capitals or accents.
            for offset in range(length):
                hashes = hashes * np.uint64(1_000_003) + exact[starts + offset]
            keys, first, inverse = np.unique(hashes, return_index=True, return_inverse=True)
            unit_types = [
                self._units.get(key) or self._add_unit(key, types[start : start + length])
                for key, start in zip(keys.tolist(), starts[first].tolist(), strict=True)
            ]
            found.append(np.array([starts, starts + length, np.array(unit_types, int)[inverse]]))
        units = np.concatenate(found, axis=1)
        start, end, unit_type = units[:, np.argsort(units[0], kind="stable")]
        return start, end, unit_type

    def _add_word(self, word: str) -> int:
        if len(word) <= MAX_WORD:
            for start, end in split_word(word):
                if form := plain(word[start:end]):
                    self._token_rows.extend((start, end, self._forms[form]))
        else:
            self._token_rows.extend((0, len(word), self._forms["\ufffd"]))
        self._first_token.append(len(self._token_rows) // 3)
        return len(self._first_token) - 2

    def _add_form(self, form: str) -> int:
        return self._add(Type(form, self._lexicon.entries(form)))

    def _add_opening(self, number: int) -> int:
        form = self.types[number].form
        if not form[:1].isupper():
            return number
        return self._add(Type(form, self._lexicon.entries(form, opening=True)))

    def _add_repeated(self, number: int) -> int:
        form, entries, _ = self.types[number]
        if not (form.islower() and any(e.category in _REPEATABLE for e in entries)):
            return number
        return self._add(Type(form, [*entries, entry(form, "INTJ+repeated")]))

    def _add_unit(self, key: int, numbers: Ints) -> int:
        parts = tuple(self.types[number] for number in numbers.tolist())
        forms = [part.form for part in parts]
        entries = self._lexicon.unit_entries(
            " ".join(map(token_key, forms)), capital=forms[0][:1].isupper()
        )
        self._units[key] = self._add(Type(" ".join(forms), entries, parts))
        return self._units[key]

    def _add(self, new: Type) -> int:
        self.types.append(new)
        return len(self.types) - 1


def _replaced(types: Ints, places: Ints, variants: _Numbering[int]) -> Ints:
    types[places] = list(map(variants.__getitem__, types[places].tolist()))
    return types

"""Sentences to arrays of tokens. All that is slow is done once per distinct word."""

from array import array
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import DTypeLike, NDArray

from troncon.arrays import Ints, Numbering, bounds_of, lengths_of, rows_of, spread
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import Entry, entry
from troncon.lexicon.shelf import Shelf
from troncon.lexicon.spelling import plain
from troncon.lexicon.tokenizer import joined, split_word
from troncon.lexicon.units import stable_hash, token_key
from troncon.lexicon.words import Words

#: The type of the mark that stands before and after each sentence.
BOUNDARY = 0
#: A longer word is no French: it stays one token, outside every chunk.
MAX_WORD = 2000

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


class Vocabulary:
    """The words and types met so far. It only grows: its owner replaces it when it is large."""

    def __init__(self, lexicon: Lexicon) -> None:
        self.types = [Type("", ())]
        self._lexicon = lexicon
        self._words = Words(self._add_word)
        self._forms = Numbering(self._add_form)
        self._units = Numbering(self._add_unit)
        self._unit_shelf = Shelf()
        # The tokens of word w are the rows from _first_token[w] to _first_token[w + 1].
        self._first_token = array("q", [0])
        self._token_rows = array("q")  # start in the word, end in the word, type
        # What a type becomes where it opens a sentence, and where the speaker says it again.
        self._when_opening = Numbering(self._add_opening)
        self._when_repeated = Numbering(self._add_repeated)
        self._is_filler = Numbering(self._check_filler)
        self._is_opener = Column(lambda types: [t.form in _OPENERS for t in types], bool)
        self._keys = Column(lambda ts: [stable_hash(token_key(t.form)) for t in ts], np.uint64)

    def __len__(self) -> int:
        return len(self._words) + len(self.types)

    def tokenize(self, sentences: Sequence[str]) -> Tokens:
        start, end, types = self._cut(joined(" ".join(sentences)))
        sentence_start = bounds_of(lengths_of(sentences) + 1)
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
        word_start, words = self._words.find(text)
        first_token = np.frombuffer(self._first_token, np.int64)
        first = first_token[words]
        word, rows = spread(first, first_token[1:][words] - first)
        start, end, types = rows_of(self._token_rows, 3, rows).T
        word_start = word_start[word]
        return word_start + start, word_start + end, types

    def _with_repeats(self, types: Ints) -> Ints:
        """In *la la récolte* or *de euh de*, the first word is also a kind of hesitation."""
        is_repeated = types[:-2] == types[1:-1]
        around = np.flatnonzero(types[:-2] == types[2:])
        is_repeated[around] |= self._is_filler.of(types[around + 1].tolist()) > 0
        types[:-2][is_repeated] = self._when_repeated.of(types[:-2][is_repeated].tolist())
        return types

    def _with_openings(self, types: Ints) -> Ints:
        places = np.flatnonzero(self._is_opener.of(self)[types[:-1]]) + 1
        types[places] = self._when_opening.of(types[places].tolist())
        return types

    def _find_units(self, types: Ints) -> tuple[Ints, Ints, Ints]:
        start, end = self._lexicon.units.find(self._keys.of(self)[types])
        # The same unit has other readings when its tokens have other capitals or accents.
        places = start[:, None] + np.arange(4)
        first_four = (types.take(places, mode="clip") * (places < end[:, None])).astype(np.uint32)
        head, tail = first_four.view(np.uint64).T

        def look_up(units: Ints) -> Ints:
            spans = zip(start[units].tolist(), end[units].tolist(), strict=True)
            return self._units.of([types[a:b].tobytes() for a, b in spans])

        return start, end, self._unit_shelf.numbers(head, tail, end - start <= 4, look_up)

    def _add_word(self, word: str) -> int:
        rows, start = self._token_rows, 0
        if len(word) > MAX_WORD:
            rows.extend((0, len(word), self._forms["\ufffd"]))
        else:
            for token in split_word(word):
                end = start + len(token)
                if form := plain(token):
                    rows.fromlist([start, end, self._forms[form]])
                start = end
        self._first_token.append(len(rows) // 3)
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

    def _check_filler(self, number: int) -> bool:
        return any(entry.has("filler") for entry in self.types[number].entries)

    def _add_unit(self, numbers: bytes) -> int:
        parts = tuple([self.types[number] for number in array("q", numbers)])
        forms = [part.form for part in parts]
        entries = self._lexicon.unit_entries(
            " ".join(map(token_key, forms)), capital=forms[0][:1].isupper()
        )
        return self._add(Type(" ".join(forms), entries, parts))

    def _add(self, new: Type) -> int:
        self.types.append(new)
        return len(self.types) - 1

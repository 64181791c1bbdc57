"""Which of the forms and prepositions that a query names each word or chunk has."""

from collections.abc import Callable, Iterable

import numpy as np

from troncon.arrays import Bools, Ints
from troncon.corpus.patterns.query import forms_in
from troncon.lexicon.columns import Column
from troncon.lexicon.types import Types
from troncon.lexicon.units import token_key
from troncon.lexicon.vocabulary import Tokens

_UNCONTRACTED = {"du": "de", "des": "de", "au": "a", "aux": "a"}


class Phrases:
    """Some values of one or more words. Values whose words have the same keys are one phrase."""

    def __init__(self, values: Iterable[str], key: Callable[[str], str]) -> None:
        self._key = key
        self._words: dict[str, int] = {}
        self._phrases: dict[tuple[int, ...], set[str]] = {}
        for value in sorted(values):
            keys = map(key, forms_in(value))
            words = tuple(self._words.setdefault(one, len(self._words) + 1) for one in keys)
            self._phrases.setdefault(words, set()).add(value)
        #: The values of each phrase, after an empty set for what is none of them.
        self.values = [frozenset[str](), *map(frozenset, self._phrases.values())]
        self._of_type = Column(self._number, np.int64)

    def find(self, tokens: Tokens, start: Ints, end: Ints) -> Ints:
        """For each span of tokens, its place in `values`."""
        found = np.zeros(len(start), np.int64)
        if not self._phrases:
            return found
        words = self._of_type.of(tokens.types)[tokens.type]
        possible = np.flatnonzero((words[start] > 0) & (end > start))
        for number, phrase in enumerate(self._phrases, 1):
            rows = possible[end[possible] - start[possible] == len(phrase)]
            for place, word in enumerate(phrase):
                rows = rows[words[start[rows] + place] == word]
            found[rows] = number
        return found

    def may_start(self, tokens: Tokens, start: Ints) -> Bools:
        """Whether each of some tokens is a word of a phrase."""
        if not self._phrases:
            return np.zeros(len(start), bool)
        return self._of_type.of(tokens.types)[tokens.type[start]] > 0

    def _number(self, types: Types, numbers: Ints) -> list[int]:
        return [self._words.get(self._key(form), 0) for form in types.forms_of(numbers)]


def preposition_key(form: str) -> str:
    """*De* stands for *d'*, *du* and *des*, and *à* for *au* and *aux*."""
    key = token_key(form)
    return _UNCONTRACTED.get(key, key)

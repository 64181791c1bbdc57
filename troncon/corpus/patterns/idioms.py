"""The multiword prepositions, adverbs and conjunctions of our tables, among some tokens.

The dictionary's own phrases do not count: *à la vitesse de* is more often four free words.
"""

import numpy as np

from troncon.arrays import Bools, Ints
from troncon.corpus.patterns.arcs import covered
from troncon.lexicon.columns import Column
from troncon.lexicon.types import Types
from troncon.lexicon.vocabulary import Tokens

_NONE, _OTHER, _PREPOSITION = range(3)


class Idioms:
    def __init__(self) -> None:
        self._kinds = Column(_kinds, np.int8)

    def holding(self, tokens: Tokens) -> Bools:
        """For each token, whether it is a piece of one."""
        units = self._kinds.of(tokens.types)[tokens.unit_type] != _NONE
        return covered(len(tokens), tokens.unit_start[units], tokens.unit_end[units])

    def preposition_ends(self, tokens: Tokens) -> Ints:
        """For each token, where the longest preposition that starts with it ends, or else 0."""
        units = self._kinds.of(tokens.types)[tokens.unit_type] == _PREPOSITION
        ends = np.zeros(len(tokens), np.int64)
        np.maximum.at(ends, tokens.unit_start[units], tokens.unit_end[units])
        return ends


def _kinds(types: Types, numbers: Ints) -> list[int]:
    forms = zip(numbers.tolist(), types.forms_of(numbers), strict=True)
    return [_kind(types, number) if " " in form else _NONE for number, form in forms]


def _kind(types: Types, number: int) -> int:
    categories = {entry.category for entry in types[number].entries if not entry.has("phrase")}
    if "PREP" in categories:
        return _PREPOSITION
    return _OTHER if categories - {"N", "ADJ", "V"} else _NONE

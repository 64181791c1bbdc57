"""One token among its neighbours, for the rules that run on a few doubtful places."""

from collections.abc import Callable, Iterator
from itertools import count
from typing import NamedTuple

from troncon.arrays import Ints
from troncon.lexicon.types import Type
from troncon.lexicon.word_kinds import words_of

SUBJECTS = words_of("je j' tu il elle on nous vous ils elles c' ça ca")
_REACH = 25


class Word(NamedTuple):
    """A token in lower case, and what it usually is. The boundary of a sentence is empty."""

    form: str
    categories: frozenset[str]
    features: frozenset[str]
    is_capital: bool

    @classmethod
    def of(cls, type: Type) -> "Word":
        usual = [r for e in type.entries for r in e.readings if "rare" not in r.features]
        features = frozenset[str]().union(*(r.features for r in usual))
        categories = frozenset(r.category for r in usual)
        return cls(type.form.lower(), categories, features, type.form[:1].isupper())

    @property
    def is_break(self) -> bool:
        return not self.form or self.categories == {"PUNCT"}

    @property
    def is_only_verb(self) -> bool:
        return "V" in self.categories and self.categories <= {"V", "AUX"}


class Window(NamedTuple):
    types: Ints
    place: int
    word: Callable[[int], Word]

    def at(self, offset: int) -> Word:
        """A neighbour. Beyond the ends of the batch lie boundaries."""
        place = self.place + offset
        return self.word(self.types.item(place if 0 <= place < len(self.types) else 0))

    def outwards(self, step: int) -> Iterator[Word]:
        """The words on one side, nearest first, up to a punctuation mark."""
        for offset in count(step, step):
            if (word := self.at(offset)).is_break or abs(offset) > _REACH:
                return
            yield word


class Guess(NamedTuple):
    """Another spelling for a token. If it is sure, the readings as typed become rare."""

    spelling: str
    is_sure: bool = True

"""The sentences that may hold a match of a query which needs one of some lemmas.

To choose lemmas costs more than to build a lattice, and most sentences have no word that could
have the right one. The screen may let a sentence through in vain, but must stop none that matches.
"""

import numpy as np

from troncon.arrays import Bools, Ints, distinct
from troncon.corpus.patterns.query import Query
from troncon.grammars.nfa import END
from troncon.lexicon.columns import Column
from troncon.lexicon.families import name_codes
from troncon.lexicon.lexicon import Lexicon
from troncon.lexicon.readings import OPEN_CLASSES
from troncon.lexicon.spelling import folded, plain
from troncon.lexicon.types import Types
from troncon.lexicon.vocabulary import Tokens

#: A lemma that is guessed from a form differs from it by an ending of at most this many letters.
_ENDING = 4


class Screen:
    def __init__(self, lemmas: frozenset[str]) -> None:
        self._lemmas, self._codes = lemmas, name_codes(sorted(lemmas))
        self._stems = tuple(folded(lemma[: max(1, len(lemma) - _ENDING)]) for lemma in lemmas)
        self._passes = Column(self._test, bool)

    def __reduce__(self) -> tuple[type["Screen"], tuple[frozenset[str]]]:
        return Screen, (self._lemmas,)

    def sentences(self, tokens: Tokens) -> Ints:
        passes = self._passes.of(tokens.types)
        places = np.flatnonzero(passes[tokens.type]), tokens.unit_start[passes[tokens.unit_type]]
        return distinct(tokens.sentence[np.concatenate(places)])

    def _test(self, types: Types, numbers: Ints) -> Bools:
        """A family's words have their lemmas among their names. Any other is its own example."""
        examples, which = types.examples(numbers)
        is_listed = [self._is_listed(types, number) for number in examples.tolist()]
        passes: Bools = np.array(list(map(self._may_be_guessed, types.forms_of(numbers))), bool)
        passes[np.isin(types.names(numbers), self._codes).any(axis=1)] = True
        passes[np.array(is_listed)[which] & (examples[which] == numbers)] = True
        return passes

    def _is_listed(self, types: Types, number: int) -> bool:
        return any(plain(entry.lemma).lower() in self._lemmas for entry in types[number].entries)

    def _may_be_guessed(self, form: str) -> bool:
        return bool(form) and folded(form).startswith(self._stems)


def screen_of(query: Query, lexicon: Lexicon) -> Screen | None:
    """None if a match needs no lemma, or a function word's, which the lexicon does not decide."""
    conditions = {number: test.lemma for test, number in query.nfa.tests.items()}
    lemmas = frozenset().union(*(one.values for one in conditions.values() if not one.negated))
    entries = (entry for lemma in lemmas for entry in lexicon.entries(lemma))
    if not all(map(str.isalpha, lemmas)) or any(e.category not in OPEN_CLASSES for e in entries):
        return None
    # The nodes that a match can reach with none of those lemmas.
    reached: set[int] = set()
    waiting = {node for rule in query.nfa.rules for node in rule.first}
    while waiting and END not in waiting:
        reached |= waiting
        nodes = (query.nfa.nodes[number] for number in waiting)
        waiting = {n for one in nodes if conditions[one.test].negated for n in one.following}
        waiting -= reached
    return None if waiting else Screen(lemmas)

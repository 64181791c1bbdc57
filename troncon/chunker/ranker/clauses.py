"""A rough sketch of the clauses of a batch: its likely verbs, among its landmarks.

The sketch is made before any chunk is chosen, from each word's habits and nearest neighbours.
"""

import numpy as np

from troncon.arrays import Bools, Ints, cached_property
from troncon.chunker.ranker import cues
from troncon.chunker.ranker.habits import ALWAYS, MOSTLY, SOMETIMES
from troncon.chunker.ranker.traits import TokenTraits, Values

#: How a word that can be a finite verb stands: after a clitic, it is one for sure.
UNLIKELY, POSSIBLE, LIKELY, SURE = range(1, 5)
_OPENS_GROUP = cues.DETERMINER | cues.PREPOSITION


class Clauses:
    """Arrays of places are sorted, and those that are searched hold every sentence boundary."""

    def __init__(self, traits: TokenTraits) -> None:
        self.traits = traits
        self._cues = traits["cues"]
        #: The words that can be finite verbs.
        self.candidates = np.flatnonzero(self._cues & cues.FINITE != 0)
        self.strength = np.zeros(len(self._cues), np.uint8)
        self.strength[self.candidates] = self._strengths(self.candidates)
        #: The landmark that each token is, if any; where they are; and each in turn.
        self.landmark = self._landmarks()
        self.marked = np.flatnonzero(self.landmark != 0)
        self.marks = self.landmark[self.marked]

    def has(self, cue: int, places: Ints) -> Bools:
        has: Bools = self._cues.take(places) & cue != 0
        return has

    def is_clitic(self, places: Ints) -> Bools:
        """One that cannot be an article or a preposition instead."""
        is_clitic: Bools = self._cues.take(places) & (cues.CLITIC | _OPENS_GROUP) == cues.CLITIC
        return is_clitic

    def is_function_word(self, places: Ints) -> Bools:
        """*Entre*, *soit*; or *a*, in text without accents."""
        is_landmark: Bools = self.traits["landmark"][places] != 0
        return is_landmark | self.has(cues.PREPOSITION, places)

    def follows_auxiliary(self, places: Ints) -> Bools:
        return self.has(cues.AVOIR | cues.ETRE, self.traits.anchor[places])

    def next_word(self, places: Ints) -> Ints:
        """The first token after each that is no adverb."""
        found = np.minimum(places + 1, len(self._cues) - 1)
        while (is_adverb := self.traits.is_adverb[found]).any():
            found = found + is_adverb
        return found

    @cached_property
    def is_verb(self) -> Bools:
        """The words that are probably verbs, in any mood."""
        is_verb: Bools = self.strength >= LIKELY
        is_verb[self._only_verbs()] = True
        others = np.flatnonzero(self._cues & (cues.PAST | cues.NONFINITE) != 0)
        is_usual = self.traits.at("verb_odds", others) >= MOSTLY
        is_noun = self._cues[others - 1] & (cues.DETERMINER | cues.CLITIC) == cues.DETERMINER
        is_sure = ~self.has(cues.NOMINAL, others) | self.follows_auxiliary(others)
        is_verb[others] |= (is_usual | is_sure) & ~is_noun
        return is_verb

    @cached_property
    def verbs(self) -> Ints:
        """Those verbs, and the stops."""
        return np.flatnonzero(self.is_verb | (self.landmark == cues.STOP))

    @cached_property
    def phrases(self) -> Ints:
        """Where a subject or an object may start; and the verbs and the stops."""
        is_bare = self._cues & (cues.DETERMINER | cues.NAME) != 0
        is_free = (self._cues[:-1] & _OPENS_GROUP == 0) & ~self.traits.has(cues.DE)[1:]
        is_bare[1:] &= is_free | self.is_verb[:-1] | (self.landmark[:-1] != 0)
        return np.flatnonzero(is_bare | self.is_verb | (self.landmark == cues.STOP))

    @cached_property
    def prepositions(self) -> Ints:
        """And the verbs and the stops."""
        is_preposition = self.traits.has(cues.PREPOSITION)
        return np.flatnonzero(is_preposition | self.is_verb | (self.landmark == cues.STOP))

    @cached_property
    def rivals(self) -> Ints:
        """The possible verbs, and the landmarks."""
        return np.flatnonzero((self.strength == POSSIBLE) | (self.landmark != 0))

    @cached_property
    def balance(self) -> Ints:
        """Up to each landmark, how many more finite verbs there are than subordinate clauses."""
        opens_clause = (self.marks >= cues.SUBORDINATOR) & (self.marks <= cues.QUE_MARK)
        return np.cumsum((self.marks >= cues.VERB).astype(np.int64) - opens_clause)

    @cached_property
    def stops(self) -> Ints:
        """Which of the landmarks are stops."""
        return np.flatnonzero(self.marks == cues.STOP)

    def _strengths(self, places: Ints) -> Ints:
        odds, before = self.traits.at("finite_odds", places), places - 1
        is_sure = self.is_clitic(before) | self.has(cues.ENCLITIC, places + 1)
        is_sure |= self.has(cues.CLITIC, before) & self.is_clitic(before - 1)
        after_adjective = self.traits.at("adjective_odds", before) >= MOSTLY
        is_noun = self.has(_OPENS_GROUP, before - after_adjective)
        is_attribute = self.follows_auxiliary(places) & self.has(cues.PAST | cues.NOMINAL, places)
        is_likely = ((odds > MOSTLY + is_noun) & ~is_attribute) | (odds == ALWAYS)
        is_likely &= ~self.is_function_word(places)
        strengths = np.where(is_likely, LIKELY, POSSIBLE - (is_noun | is_attribute))
        return np.where(is_sure, SURE, strengths)

    def _landmarks(self) -> Values:
        landmark = self.traits["landmark"].astype(np.uint8)
        doubtful = np.flatnonzero(landmark == cues.DOUBTFUL)
        has_pronoun = self.is_clitic(doubtful + 1) & ~self.has(cues.OBJECT, doubtful + 1)
        has_noun = self.has(cues.DETERMINER | cues.NAME, doubtful + 1)
        landmark[doubtful] = np.where(has_pronoun, cues.SUBORDINATOR, cues.DOUBTFUL * has_noun)
        verbs = self.candidates[self.strength[self.candidates] >= LIKELY]
        landmark[verbs] = cues.VERB + (self.strength[verbs] == SURE)
        return landmark

    def _only_verbs(self) -> Ints:
        """The possible verbs that have no likely one next to them among the landmarks."""
        places = self.candidates[self.strength[self.candidates] == POSSIBLE]
        places = places[self.traits.at("finite_odds", places) >= SOMETIMES]
        after = np.searchsorted(self.marked, places)
        only: Ints = places[np.maximum(self.marks[after - 1], self.marks[after]) < cues.VERB]
        return only


def last_before(found: Ints, places: Ints) -> Ints:
    """For each place, the last of some sorted ones that is before it."""
    return found[np.searchsorted(found, places) - 1]


def first_after(found: Ints, places: Ints) -> Ints:
    return found[np.searchsorted(found, places, side="right")]

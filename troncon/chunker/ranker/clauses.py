"""A rough sketch of the clauses of a batch: its likely verbs, among its landmarks.

The sketch is made before any chunk is chosen, from each word's habits and nearest neighbours.
It is written for arrays and for lists alike: see `columns`.
"""

from troncon.arrays import cached_property
from troncon.chunker.ranker import cues
from troncon.chunker.ranker.columns import (
    Column,
    Found,
    Places,
    Value,
    choose,
    each,
    having,
    no,
    places_of,
    put,
    running_totals,
    such_that,
    zeros_like,
)
from troncon.chunker.ranker.habits import ALWAYS, MOSTLY, SOMETIMES
from troncon.chunker.ranker.traits import ListedTraits, TokenTraits

#: How a word that can be a finite verb stands: after a clitic, it is one for sure.
UNLIKELY, POSSIBLE, LIKELY, SURE = range(1, 5)
_OPENS_GROUP = cues.DETERMINER | cues.PREPOSITION


class Clauses:
    """Whatever is `Found` among the tokens is also found at every sentence boundary."""

    def __init__(self, traits: TokenTraits | ListedTraits) -> None:
        self.traits = traits
        self.cues: Column = traits["cues"]
        #: The words that can be finite verbs.
        self.candidates = having(self.cues, cues.FINITE)
        self.strength = zeros_like(self.cues)
        put(self.strength, self.candidates, self._strength)
        #: The landmark that each token is, if any; where they are; and each in turn.
        self.landmark: Column = traits["landmark"].copy()
        doubtful = places_of(each(lambda mark: mark == cues.DOUBTFUL, self.landmark))
        put(self.landmark, doubtful, self._settled)
        put(self.landmark, self.candidates, self._as_verb)
        self.marked = Found(each(lambda mark: mark != 0, self.landmark))
        self.marks = each(self.landmark.__getitem__, self.marked.places)

    def has(self, cue: int, places: Places) -> Value:
        return self.cues[places] & cue != 0

    def lacks(self, cue: int, places: Places) -> Value:
        return self.cues[places] & cue == 0

    def is_clitic(self, places: Places) -> Value:
        """One that cannot be an article or a preposition instead."""
        return self.cues[places] & (cues.CLITIC | _OPENS_GROUP) == cues.CLITIC

    def is_function_word(self, places: Places) -> Value:
        """*Entre*, *soit*; or *a*, in text without accents."""
        return (self.traits["landmark"][places] != 0) | self.has(cues.PREPOSITION, places)

    def follows_auxiliary(self, places: Places) -> Value:
        return self.has(cues.AVOIR | cues.ETRE, self.traits.anchor[places])

    def next_word(self, places: Places) -> Places:
        """The first token after each that is no adverb."""
        return self.traits.words.first_after(places - (places == len(self.cues) - 1))

    @cached_property
    def is_verb(self) -> Column:
        """The words that are probably verbs, in any mood."""
        is_verb = each(lambda strength: strength >= LIKELY, self.strength)
        possible = such_that(self.candidates, lambda places: self.strength[places] == POSSIBLE)
        put(is_verb, possible, self._is_only_verb)
        others = having(self.cues, cues.PAST | cues.NONFINITE)
        put(is_verb, others, lambda places: is_verb[places] | self._is_nonfinite(places))
        return is_verb

    @cached_property
    def verbs(self) -> Found:
        """Those verbs, and the stops."""
        return Found(self._is_verb_or_stop)

    @cached_property
    def phrases(self) -> Found:
        """Where a subject or an object may start; and the verbs and the stops."""
        found, bare = self._is_verb_or_stop.copy(), having(self.cues, cues.DETERMINER | cues.NAME)
        put(found, bare, lambda places: found[places] | self._is_free(places))
        return Found(found)

    @cached_property
    def prepositions(self) -> Found:
        """And the verbs and the stops."""
        columns = self.cues, self._is_verb_or_stop
        return Found(each(lambda own, other: (own & cues.PREPOSITION != 0) | other, *columns))

    @cached_property
    def rivals(self) -> Found:
        """The possible verbs, and the landmarks."""
        columns = self.strength, self.landmark
        return Found(each(lambda strength, mark: (strength == POSSIBLE) | (mark != 0), *columns))

    @cached_property
    def comparing(self) -> Found:
        """The words such as *plus* or *même*, and the landmarks."""
        columns = self.cues, self.landmark
        return Found(each(lambda own, mark: (own & cues.COMPARES != 0) | (mark != 0), *columns))

    @cached_property
    def balance(self) -> Column:
        """Before each landmark, how many more finite verbs there are than subordinate clauses."""
        return running_totals(each(_weight_in_balance, self.marks))

    @cached_property
    def stops(self) -> Found:
        """Which of the landmarks are stops."""
        return Found(each(lambda mark: mark == cues.STOP, self.marks))

    @cached_property
    def _is_verb_or_stop(self) -> Column:
        return each(lambda verb, mark: verb | (mark == cues.STOP), self.is_verb, self.landmark)

    def _strength(self, places: Places) -> Value:
        odds, before = self.traits.at("finite_odds", places), places - 1
        is_sure = self.is_clitic(before) | self.has(cues.ENCLITIC, places + 1)
        is_sure |= self.has(cues.CLITIC, before) & self.is_clitic(before - 1)
        after_adjective = self.traits.at("adjective_odds", before) >= MOSTLY
        is_noun = self.has(_OPENS_GROUP, before - after_adjective)
        is_attribute = self.follows_auxiliary(places) & self.has(cues.PAST | cues.NOMINAL, places)
        is_likely = ((odds > MOSTLY + is_noun) & no(is_attribute)) | (odds == ALWAYS)
        is_likely &= no(self.is_function_word(places))
        return choose(is_sure, SURE, choose(is_likely, LIKELY, POSSIBLE - (is_noun | is_attribute)))

    def _settled(self, doubtful: Places) -> Value:
        has_pronoun = self.is_clitic(doubtful + 1) & self.lacks(cues.OBJECT, doubtful + 1)
        has_noun = self.has(cues.DETERMINER | cues.NAME, doubtful + 1)
        return choose(has_pronoun, cues.SUBORDINATOR, cues.DOUBTFUL * has_noun)

    def _as_verb(self, places: Places) -> Value:
        strength = self.strength[places]
        return choose(strength >= LIKELY, cues.VERB + (strength == SURE), self.landmark[places])

    def _is_only_verb(self, possible: Places) -> Value:
        """Whether a possible verb has no likely one next to it among the landmarks."""
        after = self.marked.count_before[possible]
        is_alone = (self.marks[after - 1] < cues.VERB) & (self.marks[after] < cues.VERB)
        return is_alone & (self.traits.at("finite_odds", possible) >= SOMETIMES)

    def _is_nonfinite(self, places: Places) -> Value:
        is_usual = self.traits.at("verb_odds", places) >= MOSTLY
        is_sure = self.lacks(cues.NOMINAL, places) | self.follows_auxiliary(places)
        is_noun = self.cues[places - 1] & (cues.DETERMINER | cues.CLITIC) == cues.DETERMINER
        return (is_usual | is_sure) & no(is_noun)

    def _is_free(self, places: Places) -> Value:
        """Whether a determiner or a name is in no group that is open already."""
        is_first = self.lacks(_OPENS_GROUP, places - 1) & self.lacks(cues.DE, places)
        return is_first | self.is_verb[places - 1] | (self.landmark[places - 1] != 0)


def _weight_in_balance(mark: Value) -> Value:
    opens_clause = (mark >= cues.SUBORDINATOR) & (mark <= cues.QUE_MARK)
    return 1 * (mark >= cues.VERB) - opens_clause

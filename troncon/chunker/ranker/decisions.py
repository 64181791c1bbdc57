"""The hard decisions: where each is met, and what its features may look at.

They are few among the tokens, so they can afford to look at the whole clause. A term is a trait of
the decision (`owed`), or that of a token at an offset (`word:-1`) or at a place (`lemma:verb`).
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, cached_property
from troncon.chunker.ranker import cues
from troncon.chunker.ranker.clauses import POSSIBLE, SURE, Clauses, first_after, last_before
from troncon.chunker.ranker.habits import ALWAYS, HABITS, MOSTLY, OF_VERBS
from troncon.chunker.ranker.traits import TRAITS
from troncon.chunker.ranker.voice import voices
from troncon.lexicon.usage import ACTIVE, PRONOMINAL

Numbers = NDArray[Any]


def _verbs(clauses: Clauses) -> Ints:
    """The words that may be a finite verb or something else, and that no neighbour settles."""
    places = clauses.candidates
    is_noun = clauses.has(cues.DETERMINER | cues.PREPOSITION, places - 1)
    is_open = (clauses.strength[places] < SURE) & (~is_noun | clauses.has(cues.CLITIC, places - 1))
    is_open &= (clauses.traits.at("finite_odds", places) < ALWAYS) & ~clauses.has(_AUX, places)
    return places[is_open | clauses.is_function_word(places)]


def _participles(clauses: Clauses) -> Ints:
    places = np.flatnonzero(clauses.traits["cues"] & (cues.PAST | cues.FINITE) == cues.PAST)
    return places[~clauses.has(cues.AVOIR, clauses.traits.anchor[places])]


def _des(clauses: Clauses) -> Ints:
    """*Du*, *des* and *de la*; and a bare *de* unless it follows a noun."""
    places = np.flatnonzero(clauses.traits.has(cues.DE))
    is_open = clauses.has(cues.DETERMINER, places) | clauses.has(cues.DIRECT, places + 1)
    is_open |= ~clauses.has(cues.NOMINAL, places - 1) | clauses.is_verb[places - 1]
    is_open |= clauses.traits.is_adverb[places - 1]
    is_settled = clauses.has(cues.DETERMINER, places + 1) & ~clauses.has(cues.DIRECT, places + 1)
    return places[np.flatnonzero(is_open & ~is_settled)]


def _ques(clauses: Clauses) -> Ints:
    return clauses.marked[np.flatnonzero(clauses.marks == cues.QUE_MARK)]


class Decision(NamedTuple):
    find: Callable[[Clauses], Ints]
    #: Whether it is about the label that ends with the token, or else the one that starts with it.
    is_of_head: bool


_AUX = cues.AVOIR | cues.ETRE
DECISIONS = {
    "verb": Decision(_verbs, True),
    "participle": Decision(_participles, True),
    "de": Decision(_des, False),
    "que": Decision(_ques, False),
}


class View:
    """The clauses as seen from some tokens. Nothing is seen beyond a token's sentence."""

    def __init__(self, clauses: Clauses, at: Ints) -> None:
        self.clauses, self.at = clauses, at
        self._places: dict[str, Ints] = {"0": at}
        self._voices: dict[str, Ints] = {}

    def term(self, term: str) -> Numbers:
        trait, _, place = term.partition(":")
        if not place:
            return OF_DECISION[trait](self)
        if trait in OF_VERBS:
            columns = HABITS.index(f"{trait}0") + self.voice(place)
            return self.clauses.traits.habit(columns, self.place(place))
        if trait in IN_CLAUSE:
            return IN_CLAUSE[trait](self, place)
        return self.clauses.traits.at(trait, self.place(place))

    def place(self, name: str) -> Ints:
        if name not in self._places:
            self._places[name] = PLACES[name](self) if name in PLACES else self._near(int(name))
        return self._places[name]

    def voice(self, place: str) -> Ints:
        if place not in self._voices:
            verbs = self.place(place)
            is_finite = self.clauses.strength[verbs] >= POSSIBLE
            found = voices(self.clauses.traits, verbs, is_finite)
            found[(found == ACTIVE) & self._may_be_pronominal(verbs)] = PRONOMINAL
            self._voices[place] = found * (self.clauses.landmark[verbs] != cues.STOP)
        return self._voices[place]

    def _may_be_pronominal(self, verbs: Ints) -> Bools:
        """*M'occuper*, *occupez-vous*: with no subject to go by, the verb's habit decides."""
        traits, after = self.clauses.traits, self.step(verbs, 1)
        is_bare = (self.clauses.strength[verbs] == 0) & (traits.at("person", verbs - 1) > 0)
        is_order = self.clauses.has(cues.ENCLITIC, after) & (traits.at("person", after) > 0)
        may_be: Bools = (is_bare | is_order) & (traits.at("pronominal", verbs) >= MOSTLY)
        return may_be

    def step(self, places: Ints, way: int) -> Ints:
        """One token further, except from a stop."""
        moved: Ints = places + way * (self.clauses.landmark[places] != cues.STOP)
        return moved

    def _near(self, offset: int) -> Ints:
        way = 1 if offset > 0 else -1
        return self.at + way if offset == way else self.step(self.place(str(offset - way)), way)

    @cached_property
    def last_mark(self) -> Ints:
        """The number of the last landmark before each token."""
        return np.searchsorted(self.clauses.marked, self.at) - 1

    @cached_property
    def next_mark(self) -> Ints:
        next_mark: Ints = self.last_mark + 1 + (self.clauses.landmark[self.at] != 0)
        return next_mark

    def marks(self, way: int, count: int) -> Ints:
        """The nearest landmarks on one side, as one number."""
        number, code = self.next_mark if way > 0 else self.last_mark, np.zeros_like(self.at)
        for _ in range(count):
            mark = self.clauses.marks[number]
            code, number = 16 * code + mark, number + way * (mark != cues.STOP)
        return code


def _noun(view: View) -> Ints:
    """The head of the group that the token opens, past an article and an adjective."""
    clauses = view.clauses
    noun = view.at + 1 + clauses.has(cues.DETERMINER, view.at + 1)
    is_adjective = clauses.traits.at("adjective_odds", noun) >= MOSTLY
    found: Ints = noun + (is_adjective & clauses.has(cues.NOMINAL, view.step(noun, 1)))
    return found


def _next_verb(view: View) -> Ints:
    """The last verb of the next run of them: *lire* in *qu'il a voulu lire*."""
    clauses = view.clauses
    verb = first_after(clauses.verbs, view.at)
    for _ in range(2):
        after = clauses.next_word(verb)
        after += clauses.has(cues.CLITIC | cues.PREPOSITION, after)
        goes_on = clauses.is_verb[verb] & clauses.is_verb[after] & (clauses.landmark[after] == 0)
        verb = np.where(goes_on, after, verb)
    return verb


def _after(place: str) -> Callable[[View], Ints]:
    def find(view: View) -> Ints:
        verbs = view.place(place)
        return np.where(view.clauses.is_verb[verbs], view.clauses.next_word(verbs), verbs)

    return find


def _filled(view: View) -> Ints:
    """What the last verb has had: nothing yet, other complements, an object; or there is none."""
    verb = view.place("verb")
    filled = 1 + (view.place("anchor") > verb) + (view.place("phrase") > verb) * 2
    return np.where(view.clauses.is_verb[verb], filled, 0)


def _next_filled(view: View) -> Ints:
    """What follows the next verb. If it lacks its object, *que* may stand for that."""
    clauses, after = view.clauses, view.place("after_next_verb")
    follows = [
        clauses.has(cues.QUE, after),
        (clauses.landmark[after] != 0) | clauses.is_verb[after],
        clauses.has(cues.DETERMINER | cues.NAME, after),
        clauses.has(cues.PREPOSITION, after),
    ]
    return np.where(clauses.is_verb[view.place("next_verb")], np.select(follows, range(1, 5)), 0)


def _article(view: View) -> Ints:
    """Which article *de* may be: none but itself, *du* or *de la*, or *des*."""
    clauses = view.clauses
    own = clauses.traits.at("number", view.at) * clauses.has(cues.DETERMINER, view.at)
    return np.where(clauses.has(cues.DIRECT, view.at + 1), cues.SINGULAR, own)


def _negated(view: View) -> Ints:
    """Whether the last finite verb has a *ne*, and whether it has its *pas*."""
    clauses = view.clauses
    finite = clauses.marked[view.last_mark]
    before = view.step(finite, -1)
    before -= clauses.has(cues.OBJECT, before)
    before -= clauses.has(cues.CLITIC, before) & ~clauses.has(cues.NE, before)
    is_negated = (clauses.landmark[finite] > cues.VERB) & clauses.has(cues.NE, before)
    after = finite + 1 + clauses.has(cues.ENCLITIC, finite + 1)
    negated: Ints = is_negated * (1 + clauses.has(cues.PAS, after))
    return negated


def _agrees(view: View) -> Ints:
    """Whether the verb agrees with the phrase before it; or what stands for that phrase."""
    clauses, phrase = view.clauses, view.place("phrase")
    agrees = clauses.traits.at("number", phrase) & clauses.traits.at("subjects", view.at) != 0
    is_stop = clauses.landmark[phrase] == cues.STOP
    return np.where(is_stop, 2, np.where(clauses.is_verb[phrase], 3, agrees))


def _matches(view: View) -> Ints:
    """Whether it can agree with the word before, as an adjective; or that word has no gender."""
    own, other = (view.clauses.traits.at("inflection", view.place(p)) & 15 for p in ("0", "anchor"))
    return np.where(other == 0, 2, own & other != 0)


def _owed(view: View) -> Ints:
    """How many finite verbs there have been since the last stop, less the subordinate clauses."""
    balance, stop = view.clauses.balance, last_before(view.clauses.stops, view.last_mark + 1)
    owed: Ints = balance[view.last_mark] - balance[stop]
    return np.clip(owed + 2, 0, 3, out=owed)


def _spare(view: View) -> Ints:
    """The same, from here to the next stop."""
    balance, stop = view.clauses.balance, first_after(view.clauses.stops, view.next_mark - 1)
    spare: Ints = balance[stop] - balance[view.next_mark - 1]
    return np.clip(spare + 1, 0, 3, out=spare)


def _compared(view: View) -> Ints:
    """Whether a word such as *plus* or *même* has come since the last landmark, and how near."""
    clauses = view.clauses
    comparing = np.flatnonzero(clauses.traits.has(cues.COMPARES) | (clauses.landmark != 0))
    last = last_before(comparing, view.at)
    return np.where(clauses.landmark[last] == 0, 1 + (view.at - last > 3), 0)


PLACES: dict[str, Callable[[View], Ints]] = {
    "anchor": lambda view: view.clauses.traits.anchor[view.at],
    "next": lambda view: view.clauses.next_word(view.at),
    "noun": _noun,
    "opener": lambda view: view.clauses.marked[view.last_mark] + 1,
    "stop": lambda view: view.clauses.marked[first_after(view.clauses.stops, view.next_mark - 1)],
    "phrase": lambda view: last_before(view.clauses.phrases, view.at),
    "preposition": lambda view: last_before(view.clauses.prepositions, view.at),
    "last_rival": lambda view: last_before(view.clauses.rivals, view.at),
    "next_rival": lambda view: first_after(view.clauses.rivals, view.at),
    "verb": lambda view: last_before(view.clauses.verbs, view.at),
    "before_verb": lambda view: view.step(view.place("verb"), -1),
    "after_verb": _after("verb"),
    "next_verb": _next_verb,
    "after_next_verb": _after("next_verb"),
}
#: The traits that a token has from its clause. So have `OF_VERBS`, which depend on its voice.
IN_CLAUSE: dict[str, Callable[[View, str], Numbers]] = {
    "voice": View.voice,
    "strength": lambda view, place: view.clauses.strength[view.place(place)],
    "mark": lambda view, place: view.clauses.landmark[view.place(place)],
}
OF_DECISION: dict[str, Callable[[View], Numbers]] = {
    "behind1": lambda view: view.marks(-1, 1),
    "behind2": lambda view: view.marks(-1, 2),
    "behind3": lambda view: view.marks(-1, 3),
    "ahead1": lambda view: view.marks(1, 1),
    "ahead2": lambda view: view.marks(1, 2),
    "filled": _filled,
    "next_filled": _next_filled,
    "article": _article,
    "negated": _negated,
    "agrees": _agrees,
    "matches": _matches,
    "owed": _owed,
    "spare": _spare,
    "compared": _compared,
}


def is_term(term: str) -> bool:
    trait, _, place = term.partition(":")
    is_place = place in PLACES or place in map(str, range(-5, 6))
    return term in OF_DECISION or (is_place and trait in (*TRAITS, *OF_VERBS, *IN_CLAUSE))

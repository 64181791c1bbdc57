"""The hard decisions: where each is met, and what its features may look at.

They are few among the tokens, so they can afford to look at the whole clause. A term is a trait of
the decision (`owed`), or that of a token at an offset (`word:-1`) or at a place (`lemma:verb`).
All is written for an array of places and for a single one alike: see `columns`.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from troncon.arrays import cached_property
from troncon.chunker.ranker import cues
from troncon.chunker.ranker.clauses import POSSIBLE, SURE, Clauses
from troncon.chunker.ranker.columns import Column, Places, Value, choose, having, such_that
from troncon.chunker.ranker.habits import ALWAYS, HABITS, MOSTLY, OF_VERBS
from troncon.chunker.ranker.traits import TRAITS
from troncon.chunker.ranker.voice import voices
from troncon.lexicon.usage import ACTIVE, PRONOMINAL


def _verbs(clauses: Clauses) -> Column:
    """The words that may be a finite verb or something else, and that no neighbour settles."""

    def is_met(at: Places) -> Value:
        is_free = clauses.lacks(cues.DETERMINER | cues.PREPOSITION, at - 1)
        is_open = (clauses.strength[at] < SURE) & (is_free | clauses.has(cues.CLITIC, at - 1))
        is_open &= (clauses.traits.at("finite_odds", at) < ALWAYS) & clauses.lacks(_AUX, at)
        return is_open | clauses.is_function_word(at)

    return such_that(clauses.candidates, is_met)


def _participles(clauses: Clauses) -> Column:
    def is_met(at: Places) -> Value:
        return clauses.lacks(cues.FINITE, at) & clauses.lacks(cues.AVOIR, clauses.traits.anchor[at])

    return such_that(having(clauses.cues, cues.PAST), is_met)


def _des(clauses: Clauses) -> Column:
    """*Du*, *des* and *de la*; and a bare *de* unless it follows a noun."""

    def is_met(at: Places) -> Value:
        is_open = clauses.has(cues.DETERMINER, at) | clauses.lacks(cues.NOMINAL, at - 1)
        is_open |= clauses.is_verb[at - 1] | clauses.traits.is_adverb[at - 1]
        return (is_open & clauses.lacks(cues.DETERMINER, at + 1)) | clauses.has(cues.DIRECT, at + 1)

    return such_that(having(clauses.cues, cues.DE), is_met)


def _ques(clauses: Clauses) -> Column:
    return such_that(clauses.marked.places, lambda at: clauses.landmark[at] == cues.QUE_MARK)


class Decision(NamedTuple):
    find: Callable[[Clauses], Column]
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

    def __init__(self, clauses: Clauses, at: Places) -> None:
        self.clauses, self.at = clauses, at
        self._places: dict[str, Places] = {"0": at}
        self._voices: dict[str, Value] = {}

    def term(self, term: str) -> Value:
        return reader_of(term)(self)

    def place(self, name: str) -> Places:
        if name not in self._places:
            self._places[name] = PLACES[name](self) if name in PLACES else self._near(int(name))
        return self._places[name]

    def voice(self, place: str) -> Value:
        if place not in self._voices:
            is_word = self.clauses.landmark[self.place(place)] != cues.STOP
            verbs = choose(is_word, self.place(place), self.at)
            found = voices(self.clauses.traits, verbs, self.clauses.strength[verbs] >= POSSIBLE)
            is_pronominal = (found == ACTIVE) & self._may_be_pronominal(verbs)
            self._voices[place] = choose(is_pronominal, PRONOMINAL, found) * is_word
        return self._voices[place]

    def _may_be_pronominal(self, verbs: Places) -> Value:
        """*M'occuper*, *occupez-vous*: with no subject to go by, the verb's habit decides."""
        traits, after = self.clauses.traits, self.step(verbs, 1)
        is_bare = (self.clauses.strength[verbs] == 0) & (traits.at("person", verbs - 1) > 0)
        is_order = self.clauses.has(cues.ENCLITIC, after) & (traits.at("person", after) > 0)
        return (is_bare | is_order) & (traits.at("pronominal", verbs) >= MOSTLY)

    def step(self, places: Places, way: int) -> Places:
        """One token further, except from a stop."""
        return places + way * (self.clauses.landmark[places] != cues.STOP)

    def _near(self, offset: int) -> Places:
        way = 1 if offset > 0 else -1
        return self.at + way if offset == way else self.step(self.place(str(offset - way)), way)

    @cached_property
    def last_mark(self) -> Value:
        """The number of the last landmark before each token."""
        return self.clauses.marked.count_before[self.at] - 1

    @cached_property
    def next_mark(self) -> Value:
        return self.clauses.marked.count_before[self.at + 1]

    def marks(self, way: int, count: int) -> Value:
        """The nearest landmarks on one side, as one number."""
        number, code = self.next_mark if way > 0 else self.last_mark, 0
        for _ in range(count):
            mark = self.clauses.marks[number]
            code, number = 16 * code + mark, number + way * (mark != cues.STOP)
        return code


def _noun(view: View) -> Places:
    """The head of the group that the token opens, past an article and an adjective."""
    clauses = view.clauses
    noun = view.at + 1 + clauses.has(cues.DETERMINER, view.at + 1)
    is_adjective = clauses.traits.at("adjective_odds", noun) >= MOSTLY
    return noun + (is_adjective & clauses.has(cues.NOMINAL, view.step(noun, 1)))


def _next_verb(view: View) -> Places:
    """The last verb of the next run of them: *lire* in *qu'il a voulu lire*."""
    clauses = view.clauses
    verb = clauses.verbs.first_after(view.at)
    for _ in range(2):
        after = clauses.next_word(verb)
        after += clauses.has(cues.CLITIC | cues.PREPOSITION, after)
        goes_on = clauses.is_verb[verb] & clauses.is_verb[after] & (clauses.landmark[after] == 0)
        verb = choose(goes_on, after, verb)
    return verb


def _after(place: str) -> Callable[[View], Places]:
    def find(view: View) -> Places:
        verbs = view.place(place)
        return choose(view.clauses.is_verb[verbs], view.clauses.next_word(verbs), verbs)

    return find


def _filled(view: View) -> Value:
    """What the last verb has had: nothing yet, other complements, an object; or there is none."""
    verb = view.place("verb")
    filled = 1 + (view.place("anchor") > verb) + (view.place("phrase") > verb) * 2
    return choose(view.clauses.is_verb[verb], filled, 0)


def _next_filled(view: View) -> Value:
    """What follows the next verb. If it lacks its object, *que* may stand for that."""
    clauses, after = view.clauses, view.place("after_next_verb")
    follows = [
        clauses.has(cues.QUE, after),
        (clauses.landmark[after] != 0) | clauses.is_verb[after],
        clauses.has(cues.DETERMINER | cues.NAME, after),
        clauses.has(cues.PREPOSITION, after),
    ]
    first = 0
    for number in range(len(follows), 0, -1):
        first = choose(follows[number - 1], number, first)
    return first * clauses.is_verb[view.place("next_verb")]


def _article(view: View) -> Value:
    """Which article *de* may be: none but itself, *du* or *de la*, or *des*."""
    clauses = view.clauses
    own = clauses.traits.at("number", view.at) * clauses.has(cues.DETERMINER, view.at)
    return choose(clauses.has(cues.DIRECT, view.at + 1), cues.SINGULAR, own)


def _negated(view: View) -> Value:
    """Whether the last finite verb has a *ne*, and whether it has its *pas*."""
    clauses = view.clauses
    finite = clauses.marked.places[view.last_mark]
    before = view.step(finite, -1)
    before -= clauses.has(cues.OBJECT, before)
    before -= clauses.has(cues.CLITIC, before) & clauses.lacks(cues.NE, before)
    is_negated = (clauses.landmark[finite] > cues.VERB) & clauses.has(cues.NE, before)
    after = finite + 1 + clauses.has(cues.ENCLITIC, finite + 1)
    return is_negated * (1 + clauses.has(cues.PAS, after))


def _agrees(view: View) -> Value:
    """Whether the verb agrees with the phrase before it; or what stands for that phrase."""
    clauses, phrase = view.clauses, view.place("phrase")
    agrees = clauses.traits.at("number", phrase) & clauses.traits.at("subjects", view.at) != 0
    is_stop = clauses.landmark[phrase] == cues.STOP
    return choose(is_stop, 2, choose(clauses.is_verb[phrase], 3, agrees))


def _matches(view: View) -> Value:
    """Whether it can agree with the word before, as an adjective; or that word has no gender."""
    own, other = (view.clauses.traits.at("inflection", view.place(p)) & 15 for p in ("0", "anchor"))
    return choose(other == 0, 2, own & other != 0)


def _owed(view: View) -> Value:
    """How many finite verbs there have been since the last stop, less the subordinate clauses."""
    balance, stop = view.clauses.balance, view.clauses.stops.last_before(view.last_mark + 1)
    return _from_0_to_3(balance[view.last_mark + 1] - balance[stop] + 2)


def _spare(view: View) -> Value:
    """The same, from here to the next stop."""
    balance, stop = view.clauses.balance, view.clauses.stops.first_after(view.next_mark - 1)
    return _from_0_to_3(balance[stop] - balance[view.next_mark] + 1)


def _from_0_to_3(count: Value) -> Value:
    return choose(count > 3, 3, count * (count > 0))


def _compared(view: View) -> Value:
    """Whether a word such as *plus* or *même* has come since the last landmark, and how near."""
    last = view.clauses.comparing.last_before(view.at)
    return (view.clauses.landmark[last] == 0) * (1 + (view.at - last > 3))


def _stop(view: View) -> Places:
    return view.clauses.marked.places[view.clauses.stops.first_after(view.next_mark - 1)]


PLACES: dict[str, Callable[[View], Places]] = {
    "anchor": lambda view: view.clauses.traits.anchor[view.at],
    "next": lambda view: view.clauses.next_word(view.at),
    "noun": _noun,
    "opener": lambda view: view.clauses.marked.places[view.last_mark] + 1,
    "stop": _stop,
    "phrase": lambda view: view.clauses.phrases.last_before(view.at),
    "preposition": lambda view: view.clauses.prepositions.last_before(view.at),
    "before_preposition": lambda view: view.step(view.place("preposition"), -1),
    "last_rival": lambda view: view.clauses.rivals.last_before(view.at),
    "next_rival": lambda view: view.clauses.rivals.first_after(view.at),
    "verb": lambda view: view.clauses.verbs.last_before(view.at),
    "before_verb": lambda view: view.step(view.place("verb"), -1),
    "after_verb": _after("verb"),
    "next_verb": _next_verb,
    "after_next_verb": _after("next_verb"),
}
#: The traits that a token has from its clause. So have `OF_VERBS`, which depend on its voice.
IN_CLAUSE: dict[str, Callable[[View, str], Value]] = {
    "voice": View.voice,
    "strength": lambda view, place: view.clauses.strength[view.place(place)],
    "mark": lambda view, place: view.clauses.landmark[view.place(place)],
}
OF_DECISION: dict[str, Callable[[View], Value]] = {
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


@cache
def reader_of(term: str) -> Callable[[View], Value]:
    trait, _, place = term.partition(":")
    if not place:
        return OF_DECISION[trait]
    if trait in OF_VERBS:
        first = HABITS.index(f"{trait}0")
        return lambda view: view.clauses.traits.habit(first + view.voice(place), view.place(place))
    if trait in IN_CLAUSE:
        return lambda view: IN_CLAUSE[trait](view, place)
    return lambda view: view.clauses.traits.at(trait, view.place(place))


def is_term(term: str) -> bool:
    trait, _, place = term.partition(":")
    is_place = place in PLACES or place in map(str, range(-5, 6))
    return term in OF_DECISION or (is_place and trait in (*TRAITS, *OF_VERBS, *IN_CLAUSE))

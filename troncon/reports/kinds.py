"""The ambiguities that mode `optimal` leaves, each traced to a word and given a kind.

A word is ambiguous when rival matches give it different roles: head of a noun group in one and
head of a verb group in another, say, or head in one and on the way to the head in another.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

import numpy as np

from troncon.grammars.syntax import OUTSIDE
from troncon.lexicon.types import Type
from troncon.lexicon.units import token_key
from troncon.lexicon.vocabulary import Tokens
from troncon.pictures.drawing import Span
from troncon.reports.zones import Zones

DE = "GN or GP on de, du, des"
ADJECTIVE_OR_NOUN = "adjective or noun"
VERB_OR_NOUN = "NV or GN"
PARTICIPLE = "participle or adjective"
UNIT = "multiword unit or its parts"
FUNCTION_WORD = "function word as content word"
VERB_OR_ADJECTIVE = "verb or adjective"
ADVERB = "adverb or not"
IN_OR_OUT = "inside or outside a chunk"
BOUNDARY = "one chunk or two"

#: Any other kind is named after the labels, of a user's grammar, that one word may head.
DESCRIPTIONS = {
    DE: "The word is an article that opens a GN, or a preposition that opens a GP.",
    ADJECTIVE_OR_NOUN: "The word heads a noun group, or is an adjective before or after its noun.",
    VERB_OR_NOUN: "The word is the verb of an NV or a PV, or the noun of a GN or a GP.",
    PARTICIPLE: "The participle is an NV if it is verbal, and a GA if it is adjectival.",
    UNIT: "The words are read together as one fixed expression, or one by one.",
    FUNCTION_WORD: "A determiner, preposition, clitic, numeral, negation or auxiliary may also be "
    "the head of a group of its own.",
    VERB_OR_ADJECTIVE: "The word is a finite verb or an infinitive, or else an adjective.",
    ADVERB: "The word is a GR, or else heads another group or belongs to one.",
    IN_OR_OUT: "The word belongs to a chunk, or stays outside, as conjunctions do.",
    BOUNDARY: "A chunk may end at this word or run on, as in names, dates and numbers.",
}

_BEFORE, _AFTER = "<", ">"  # the roles of a word that is not the head; no label can be these
_NOUN, _VERB, _ADJECTIVE, _ADVERB = _GROUPS = "GN", "NV", "GA", "GR"
# What tells these from a GN and an NV is their preposition, not their head.
_WITHOUT_PREPOSITION = {"GP": _NOUN, "PV": _VERB}
_INITIAL_CATEGORIES = frozenset({"DET", "PREP", "CL", "NUM", "NEG"})


class Match(NamedTuple):
    """Positions count the tokens of a batch."""

    start: int
    end: int
    label: str
    head: Span


class Ambiguity(NamedTuple):
    kind: str
    #: The tokens that cause it.
    start: int
    end: int
    #: The matches of its zone.
    matches: Sequence[Match]


def ambiguities(optimal: Zones, labels: Sequence[str]) -> Iterator[Ambiguity]:
    """At least one for each zone that has several paths. A word may cause several kinds."""
    lattice, names = optimal.lattice, [*labels, OUTSIDE]
    text = _Text(lattice.tokens)
    columns = lattice.start, lattice.end, lattice.label, lattice.head_start, lattice.head_end
    rows, bounds = np.column_stack(columns).tolist(), optimal.bounds.tolist()
    for zone in np.flatnonzero(optimal.paths > 1).tolist():
        own = rows[bounds[zone] : bounds[zone + 1]]
        matches = [Match(a, b, names[label], (c, d)) for a, b, label, c, d in own]
        causes = list(_causes(matches, text)) or [(matches[0].head, BOUNDARY)]
        yield from (Ambiguity(kind, *span, matches) for span, kind in sorted(set(causes)))


class _Text:
    """The tokens and multiword units of a batch."""

    def __init__(self, tokens: Tokens) -> None:
        types = tokens.types
        self.types = [types[number] for number in tokens.type.tolist()]
        self._unit_starts = tokens.unit_start.tolist()
        spans = zip(self._unit_starts, tokens.unit_end.tolist(), strict=True)
        self._units = list(zip(spans, map(types.__getitem__, tokens.unit_type), strict=True))

    def units(self, start: int, end: int) -> Sequence[tuple[Span, Type]]:
        starts = self._unit_starts
        return self._units[bisect_left(starts, start) : bisect_left(starts, end)]


def _causes(matches: Sequence[Match], text: _Text) -> Iterator[tuple[Span, str]]:
    units = text.units(matches[0].start, matches[-1].start + 1)
    split = [span for span, unit in units if _is_whole_and_split(span, unit, matches)]
    yield from ((span, UNIT) for span in split)
    yield from ((span, DE) for span in _articles_or_prepositions(matches, text))
    for word in {match.head for match in matches}:
        if any(start < word[1] and word[0] < end for start, end in split):
            continue
        roles = {_role(word, m) for m in matches if m.start < word[1] and word[0] < m.end}
        if len(roles) > 1:
            yield from ((word, kind) for kind in _kinds(text.types[word[1] - 1], roles))


def _is_whole_and_split(span: Span, unit: Type, matches: Sequence[Match]) -> bool:
    start, end = span
    # The dictionary's phrases are many, and lie across chunks by chance.
    is_listed = any(not entry.has("phrase") for entry in unit.entries)
    is_whole = any(
        match.head == span or (is_listed and match.start <= start and end <= match.head[0])
        for match in matches
    )
    return is_whole and any(start < edge < end for match in matches for edge in match.head)


def _articles_or_prepositions(matches: Sequence[Match], text: _Text) -> Iterator[Span]:
    starts = [{match.start for match in matches if match.label == label} for label in ("GN", "GP")]
    for start in set.intersection(*starts):
        key = token_key(text.types[start].form)
        if key in ("de", "du", "des"):
            is_partitive = key == "de" and token_key(text.types[start + 1].form) in ("la", "l'")
            yield start, start + 1 + is_partitive


def _role(word: Span, match: Match) -> str:
    if match.label == OUTSIDE or match.head == word:
        return _WITHOUT_PREPOSITION.get(match.label, match.label)
    return _BEFORE if word[1] <= match.head[0] else _AFTER


def _kinds(word: Type, roles: set[str]) -> list[str]:
    if OUTSIDE in roles:
        return [IN_OR_OUT]
    heads = roles - {_BEFORE, _AFTER}
    return list(_kinds_of_head(word, heads, _BEFORE in roles)) or [BOUNDARY]


def _kinds_of_head(word: Type, heads: set[str], precedes_a_head: bool) -> Iterator[str]:
    categories = {entry.category for entry in word.entries}
    is_noun = _NOUN in heads and "N" in categories
    if (precedes_a_head and categories & _INITIAL_CATEGORIES) or (
        is_noun and categories & {"AUX", "NEGPAS"}
    ):
        yield FUNCTION_WORD
        return
    is_participle = any(entry.has("ppast") or entry.has("ppres") for entry in word.entries)
    may_be_adjective = _ADJECTIVE in heads or (precedes_a_head and "ADJ" in categories)
    if _NOUN in heads and may_be_adjective:
        yield ADJECTIVE_OR_NOUN
    if {_VERB, _NOUN} <= heads:
        yield VERB_OR_NOUN
    if _VERB in heads and may_be_adjective:
        yield PARTICIPLE if is_participle else VERB_OR_ADJECTIVE
    if _ADVERB in heads:
        yield ADVERB
    pairs = combinations(sorted(heads), 2)
    yield from (" or ".join(pair) for pair in pairs if set(pair).difference(_GROUPS))

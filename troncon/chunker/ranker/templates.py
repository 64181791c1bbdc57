"""Templates: the combinations of traits that make a model's features. Each model carries its own.

A template is some terms, such as `word:-1 tags:0`. At a position, `:n` is the n-th token from the
one that follows it. On an arc, a term names a token (`word:head`) or a trait of the arc (`rule`).
For the terms of a decision, see `decisions`.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from troncon.chunker.ranker.decisions import DECISIONS, is_term
from troncon.chunker.ranker.traits import TRAITS

_TRAITS = (*TRAITS, "starting", "ending")
OF_CHUNKS = ("rule", "optimal", "length", "doubts", "kinds")
PLACES = ("before", "first", "before_head", "head", "last", "after")
_MAX_TEMPLATES = 100  # so that a sum of 8-bit weights, and of two such sums, fits 16 bits


class Templates(NamedTuple):
    #: Each has a weight per label that starts at the position, and per label that ends there.
    position: Sequence[str]
    #: Each has one weight. The chunk's label is part of every one.
    chunk: Sequence[str]
    #: Each has a weight per previous label. The arc's label is part of every one.
    link: Sequence[str]
    #: Those of the `DECISIONS`. Each has a weight per label.
    verb: Sequence[str] = ()
    participle: Sequence[str] = ()
    de: Sequence[str] = ()
    que: Sequence[str] = ()


def listed(text: str) -> list[str]:
    return [" ".join(template.split()) for template in text.split(",")]


TEMPLATES = Templates(
    position=listed(
        """word:-1, word:0, suffix:0, word:-1 word:0, word:0 word:1, use:-1 use:0, use:0 use:1,
        kind:-2 kind:-1 kind:0, kind:-1 kind:0 kind:1, word:-1 kind:0,
        shape:-1 shape:0 shape:1, anchor_lemma:0 kind:0, anchor_kind:0 lemma:0,
        anchor_inflection:0 inflection:0 tags:0, unit_ahead:0 unit_across:0,
        starting:-1 ending:0 starting:0 starting:1"""
    ),
    chunk=listed(
        """rule length optimal doubts, rule tags:head, word:head, kinds, word:first word:head,
        word:before_head tags:head rule, kind:before rule kind:after,
        rule adjective_odds:head verb_odds:head, inflection:head inflection:after tags:after"""
    ),
    link=listed("rule optimal, kind:first, tags:head"),
    verb=listed(
        """finite_odds:0 adjective_odds:0, finite_odds:0 strength:0 behind1 ahead1,
        word:0 usual:next, strength:0 behind1 ahead2, strength:0 behind3 spare,
        strength:0 owed spare agrees, agrees subjects:0 behind1 strength:0,
        agrees owed kind:next, mark:-1 finite_odds:0 subjects:0, mark:-1 kind:next spare,
        takes_object0:0 kind:1 strength:0, takes_de0:0 kind:next mark:-1,
        matches adjective_odds:0 usual:-1, kind:opener behind1 strength:0 spare,
        finite_odds:0 finite_odds:last_rival mark:last_rival,
        usual:0 usual:last_rival participle_odds:0, usual:-2 use:-1 finite_odds:0,
        usual:-1 usual:1 owed spare, lemma:0 kind:next,
        mark:-1 kind:stop spare usual:1, owed spare finite_odds:0"""
    ),
    participle=listed(
        """participle_odds:0 verb_odds:0, participle_odds:0 use:anchor, participle_odds:0 use:1,
        kind:next mark:-1, use:anchor kind:next, matches usual:anchor mark:1,
        behind1 ahead1 mark:-1 mark:1, lemma:verb filled, use:-1 usual:1 participle_odds:0,
        kind:before_verb kind:verb filled, participle_odds:verb mark:-1 filled,
        negated filled, matches lemma:0, takes_de:verb takes_object:verb filled usual:anchor"""
    ),
    de=listed(
        """article filled takes_du:verb, usual:after_verb takes_du:verb voice:verb article,
        filled takes_de:verb voice:verb, article filled takes_object:verb voice:verb,
        shape:noun partitive:noun article, lemma:verb voice:verb filled,
        lemma:verb kind:before_verb filled, takes_de0:anchor verb_odds:anchor filled,
        de_after:anchor usual:anchor filled, article partitive_odds:noun filled, article word:noun,
        article partitive:noun filled, article partitive:noun takes_de:verb,
        article mark:-1 behind2 ahead1, article mark:-1 kind:after_verb filled,
        article negated filled usual:1, article usual:-1 filled takes_object:verb,
        article owed spare mark:-1, article negated partitive:noun,
        mark:-1 article kind:preposition usual:before_preposition,
        mark:-1 article number:preposition kind:before_preposition,
        mark:-1 article kind:phrase filled"""
    ),
    que=listed(
        """usual:anchor que_after:anchor, usual:-1 filled takes_que:verb, lemma:verb filled,
        kind:after_verb takes_que:verb usual:-1, compared usual:-1, compared use:1,
        negated filled, negated use:1 ahead1, next_filled usual:-1, lemma:anchor,
        takes_object:next_verb voice:next_verb, takes_object:next_verb next_filled,
        lemma:next_verb, inflection:next_verb voice:next_verb, behind1 ahead2 usual:-1,
        owed spare usual:-1, mark:-1 behind3 ahead1, kind:phrase kind:verb kind:before_verb,
        usual:-1 usual:1 ahead1, mark:-1 usual:-2 next_filled,
        mark:-2 word:opener word:stop, usual:-1 lemma:next_verb next_filled"""
    ),
)


def check_templates(templates: Templates) -> None:
    """Raise ValueError unless this version can compute every term."""
    tests = [_is_at_position, _is_on_arc, _is_on_arc, *[is_term] * len(DECISIONS)]
    is_known: Callable[[str], bool]
    for group, is_known in zip(templates, tests, strict=True):
        if len(group) > _MAX_TEMPLATES:
            raise ValueError("too many features")
        for term in " ".join(group).split():
            if not is_known(term):
                raise ValueError(f"unknown feature {term}")


def _is_at_position(term: str) -> bool:
    trait, _, offset = term.partition(":")
    return trait in _TRAITS and offset in map(str, range(-5, 6))


def _is_on_arc(term: str) -> bool:
    trait, _, place = term.partition(":")
    return term in OF_CHUNKS or (trait in _TRAITS and place in PLACES)

"""The voice of a verb, from the clitics and the auxiliary before it."""

from troncon.chunker.ranker.columns import Column, Places, Value, choose, no
from troncon.chunker.ranker.cues import AVOIR, DIRECT, ENCLITIC, ETRE, NE, OBJECT, PAST, REFLEXIVE
from troncon.chunker.ranker.traits import ListedTraits, TokenTraits
from troncon.lexicon.usage import ACTIVE, PASSIVE, PRONOMINAL, WITH_OBJECT


def voices(traits: TokenTraits | ListedTraits, verbs: Places, is_finite: Value) -> Value:
    """One of `VOICES` for each of some words. `is_finite` tells *il dit* from *dit* alone."""
    cues: Column = traits["cues"]

    def has(cue: int, places: Places) -> Value:
        return cues[places] & cue != 0

    def person(places: Places) -> Value:
        return traits.at("person", places)

    auxiliary = traits.anchor[verbs]
    is_past = has(PAST, verbs) & no(is_finite)
    carrier = choose(is_past & has(AVOIR | ETRE, auxiliary), auxiliary, verbs)
    # Each step back is over a word, so that none leaves the sentence.
    clitic = carrier - 1 - has(OBJECT, carrier - 1)
    subject = clitic - 1 - has(NE, clitic - 1)
    own = person(clitic)
    is_same = (own > 0) & ((own == person(subject)) | (own == person(carrier + 1)))
    is_order = has(REFLEXIVE, verbs + 1) & has(ENCLITIC, verbs + 1)
    is_reflexive = is_same | has(REFLEXIVE, clitic) | is_order
    voice = choose(has(DIRECT, carrier - 1), WITH_OBJECT, ACTIVE)
    voice = choose(is_past & no(has(AVOIR, auxiliary)), PASSIVE, voice)
    return choose(is_reflexive, PRONOMINAL, voice)

"""The voice of a verb, from the clitics and the auxiliary before it."""

import numpy as np

from troncon.arrays import Bools, Ints
from troncon.chunker.ranker.cues import AVOIR, DIRECT, ENCLITIC, ETRE, NE, OBJECT, PAST, REFLEXIVE
from troncon.chunker.ranker.traits import TokenTraits, Values
from troncon.lexicon.usage import ACTIVE, PASSIVE, PRONOMINAL, WITH_OBJECT


def voices(traits: TokenTraits, verbs: Ints, is_finite: Bools) -> Ints:
    """One of `VOICES` for each of some tokens. `is_finite` tells *il dit* from *dit* alone."""

    def has(cue: int, places: Ints) -> Bools:
        has: Bools = traits["cues"].take(places, mode="clip") & cue != 0
        return has

    def person(places: Ints) -> Values:
        return traits["person"].take(places, mode="clip")

    auxiliary = traits.anchor[verbs]
    is_past = has(PAST, verbs) & ~is_finite
    carrier = np.where(is_past & has(AVOIR | ETRE, auxiliary), auxiliary, verbs)
    # Each step back is over a word, so that none leaves the sentence.
    clitic = carrier - 1 - has(OBJECT, carrier - 1)
    subject = clitic - 1 - has(NE, clitic - 1)
    own = person(clitic)
    is_same = (own > 0) & ((own == person(subject)) | (own == person(carrier + 1)))
    is_order = has(REFLEXIVE, verbs + 1) & has(ENCLITIC, verbs + 1)
    is_reflexive = is_same | has(REFLEXIVE, clitic) | is_order
    voice = np.where(has(DIRECT, carrier - 1), WITH_OBJECT, ACTIVE)
    voice[is_past & ~has(AVOIR, auxiliary)] = PASSIVE
    voice[is_reflexive] = PRONOMINAL
    return voice

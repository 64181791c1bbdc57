"""The choice of the voter whose words and sentences are kept."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from troncon.arrays import Floats
from troncon.combiner.trees.auto.agreement import own_shares
from troncon.combiner.trees.network import Layer, Network

#: What Universal Dependencies cuts in two. The first two only where they are prepositions.
_CONTRACTION = re.compile(r"(du|des)|aux?|(au|du)quel|(aux|des)quel(le)?s")
#: What a word cut wrongly, or a wrong end of sentence, costs in arcs.
_WORD_COST, _END_COST = 1, 2


def faults(networks: Sequence[Network], names: Sequence[str], strengths: Floats) -> Floats:
    """For each voter, about how many arcs its way of cutting the text would make wrong.

    Voters that cut alike, like two spaCy models, count as one. Agreement cannot settle a matter of
    convention, so contractions are judged by that of Universal Dependencies.
    """
    distances, whole = np.zeros((len(names), len(names))), Counter[str]()
    for network in networks:
        layers = [network.layers[name] for name in names]
        tokens = [{(word.start, word.end) for word in layer.words} for layer in layers]
        starts = [{start for start, _ in layer.sentences} for layer in layers]
        for one, other in product(range(len(names)), repeat=2):
            distances[one, other] += _WORD_COST * len(tokens[one] ^ tokens[other])
            distances[one, other] += _END_COST * len(starts[one] ^ starts[other])
        whole.update({name: sum(_left_whole(own)) for name, own in network.layers.items()})
    weights = strengths * own_shares(distances)
    uncut = 2 * _WORD_COST * np.array([whole[name] for name in names])
    total: Floats = distances @ weights / weights.sum() + uncut
    return total


def _left_whole(layer: Layer) -> Iterator[bool]:
    for word in layer.words:
        found = _CONTRACTION.fullmatch(word.form)
        yield bool(found and (not found[1] or word.category == "ADP" or word.relation == "case"))

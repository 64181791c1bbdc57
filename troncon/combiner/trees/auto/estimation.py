"""From the first sentences of some voters, to a base and each voter's weights."""

from collections.abc import Iterable, Mapping
from itertools import tee
from typing import NamedTuple

from troncon.chunker.pipeline import Pipeline
from troncon.combiner.trees.auto import agreement, witness
from troncon.combiner.trees.auto.base import faults
from troncon.combiner.trees.network import Network, networks_on
from troncon.combiner.trees.parses import Parse
from troncon.combiner.trees.production import votes_on
from troncon.combiner.trees.rates import COLUMNS, VoterRates

#: The estimate reads no further than this.
SAMPLE_WORDS = 10_000
#: The base speaks of its own words, and the others of words that only stand for those.
_BASE_FAVOUR = 1.4


class Estimate(NamedTuple):
    base: str
    weights: Mapping[str, VoterRates]
    #: For each voter, its weight in each column over all labels.
    summary: Mapping[str, Mapping[str, float]]


def estimate(
    voters: Mapping[str, Iterable[Parse]], base: str | None, pipeline: Pipeline
) -> Estimate:
    """`base` is chosen too, unless it is given."""
    names = sorted(voters)
    forks = zip(*(tee(voters[name], 3) for name in names), strict=True)
    to_lay, to_project, to_lay_again = (dict(zip(names, fork, strict=True)) for fork in forks)
    first = base or names[0]
    networks = _sample(networks_on(first, to_lay))
    strengths = witness.strengths(to_project, first, len(networks), pipeline)
    costs = dict(zip(names, faults(networks, names, strengths).round(6).tolist(), strict=True))
    ranks = {
        name: (costs[name], -strength) for name, strength in zip(names, strengths, strict=True)
    }
    if (base := base or min(names, key=ranks.__getitem__)) != first:
        networks = _sample(networks_on(base, to_lay_again))
    strengths *= [_BASE_FAVOUR if name == base else 1 for name in names]
    strengths /= strengths.max()
    votes = [one for network in networks for one in votes_on(network)]
    columns = [
        agreement.weights(
            [d for one in votes for d in agreement.DECISIONS[c](one)], names, strengths
        )
        for c in COLUMNS
    ]
    weights, summary = {}, {}
    for number, name in enumerate(names):
        segmentation = max(0.0, 1 - costs[name] / max(len(votes), 1))
        weights[name] = VoterRates(segmentation, *(one.by_label[number] for one in columns))
        overall = (round(float(one.overall[number]), 3) for one in columns)
        summary[name] = dict(zip(("base", *COLUMNS), (name == base, *overall), strict=True))
    return Estimate(base, weights, summary)


def _sample(networks: Iterable[Network]) -> list[Network]:
    sample, words = [], 0
    for network in networks:
        sample.append(network)
        if (words := words + len(network.base.words)) >= SAMPLE_WORDS:
            break
    return sample

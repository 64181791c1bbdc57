"""Each voter's weight for one kind of decision, from its agreement with the others."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from troncon.arrays import Floats, Ints
from troncon.combiner import independence
from troncon.combiner.trees.election import Votes
from troncon.combiner.trees.parses import BLANK
from troncon.combiner.trees.rates import CATEGORIES, FEATURES, RELATIONS

#: One decision: for each voter that makes it, its choice, and the label that it is rated by.
Decision = Mapping[str, tuple[Hashable, str]]

#: Seen from a third, two independent voters share half of their departures: the third's errors.
_CHANCE = 0.5
#: A voter is first taken to agree this often, as if on so many decisions of each label.
_USUAL_AGREEMENT, _PRIOR_DECISIONS = 0.8, 30
_PRIOR_DEPARTURES = 5


def _categories(votes: Votes) -> Iterator[Decision]:
    yield {name: (v.category, v.category) for name, v in votes.items() if v.category != BLANK}


def _features(votes: Votes) -> Iterator[Decision]:
    given = {name: vote.features for name, vote in votes.items() if vote.features is not None}
    for feature in sorted({feature for own in given.values() for feature in own}):
        yield {
            name: (own[feature], f"{feature}={own[feature]}") if feature in own else (BLANK, "")
            for name, own in given.items()
        }


def _heads(votes: Votes) -> Iterator[Decision]:
    yield {name: (v.head, v.word.relation) for name, v in votes.items() if v.head is not None}


#: For each column of rates, the decisions that it is measured on in the votes on a word.
DECISIONS: dict[str, Callable[[Votes], Iterator[Decision]]] = {
    CATEGORIES: _categories,
    FEATURES: _features,
    RELATIONS: _heads,
}


class ColumnWeights(NamedTuple):
    overall: Floats
    by_label: list[dict[str, float]]


def weights(
    decisions: Sequence[Decision], names: Sequence[str], strengths: Floats
) -> ColumnWeights:
    """A voter's strength, less what it shares with others, and less if it seldom agrees."""
    choices = _choices(decisions, names)
    both = (choices[:, :, None] >= 0) & (choices[:, None, :] >= 0)
    same = both & (choices[:, :, None] == choices[:, None, :])
    agreement = (same.sum(0) + _USUAL_AGREEMENT) / (both.sum(0) + 1)
    distances = (1 - agreement) * len(decisions) * ~np.eye(len(names), dtype=bool)
    redundant = _redundancy(distances)
    own = strengths * independence.shares(redundant, both.any(axis=(0, 1)).astype(float))
    # Row by row, how much each voter heeds each other one: not at all, if it is a copy.
    heeded = (1 - redundant) * own / max(own.sum(), 1e-12)
    agreed, compared = (same * heeded).sum(2), (both * heeded).sum(2)
    usual = (agreed.sum(0) + _USUAL_AGREEMENT) / (compared.sum(0) + 1)
    overall = own * (usual / usual[own > 0].max(initial=1e-12)) ** 2
    by_label = []
    for column, name in enumerate(names):
        labels = [decision.get(name, ("", ""))[1] for decision in decisions]
        factors = _factors(labels, agreed[:, column], compared[:, column], usual[column])
        by_label.append({label: round(overall[column] * f, 4) for label, f in factors.items()})
    return ColumnWeights(overall, by_label)


def own_shares(distances: Floats) -> Floats:
    """For each voter, 1 if it is unlike any other, a half if it has a copy, and so on."""
    return independence.shares(_redundancy(distances), np.ones(len(distances)))


def _redundancy(distances: Floats) -> Floats:
    alike = independence.likeness_among(distances, _CHANCE, _PRIOR_DEPARTURES)
    return independence.redundancy(alike, _CHANCE)


def _choices(decisions: Iterable[Decision], names: Sequence[str]) -> Ints:
    """A row for each decision, with a number for each voter's choice, or -1 if it makes none."""
    numbers: dict[Hashable, int] = {}
    cells = [
        numbers.setdefault(decision[name][0], len(numbers)) if name in decision else -1
        for decision in decisions
        for name in names
    ]
    return np.array(cells, np.int64).reshape(-1, len(names))


def _factors(labels: list[str], agreed: Floats, compared: Floats, usual: float) -> dict[str, float]:
    """How much more or less than usual a voter agrees where it gives each label."""
    agreements, counts = Counter[str](), Counter[str]()
    for label, agreement, count in zip(labels, agreed.tolist(), compared.tolist(), strict=True):
        agreements[label] += agreement
        counts[label] += count
    return {
        label: float(agreements[label] / usual + _PRIOR_DECISIONS) / (count + _PRIOR_DECISIONS)
        for label, count in sorted(counts.items())
        if label
    }

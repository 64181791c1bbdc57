"""The voters' rates: measured against gold, or else all equal."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import permutations
from typing import NamedTuple

from troncon.combiner import fusion
from troncon.combiner.trees.network import Layer, Network
from troncon.combiner.trees.parses import BLANK, TreeWord
from troncon.combiner.trees.rates import (
    CATEGORIES,
    COLUMNS,
    FEATURES,
    RELATIONS,
    TreeRates,
    VoterRates,
)
from troncon.combiner.trees.scoring import pairs, same_sentences
from troncon.errors import error_at

#: A column and a label in it, as in `("features", "Gender=Fem")`.
_Decision = tuple[str, str]

_DECIMALS = 4


class _Counts:
    """How often each decision was made, and on how many words and sentences."""

    def __init__(self) -> None:
        self.words = self.sentences = 0
        self.decisions = Counter[_Decision]()

    def add(self, layer: Layer) -> None:
        self.words += len(layer.words)
        self.sentences += len(layer.sentences)
        self.decisions.update(decision for word in layer.words for decision in _decisions(word))

    def merge(self, other: "_Counts") -> None:
        self.words += other.words
        self.sentences += other.sentences
        self.decisions.update(other.decisions)

    @property
    def segments(self) -> int:
        return self.words + self.sentences

    def labels(self, column: str) -> Counter[str]:
        return Counter({label: n for (its, label), n in self.decisions.items() if its == column})


class _Agreement(_Counts):
    """The same, for what a voter has in common with the gold."""

    def compare(self, gold: Layer, voter: Layer) -> None:
        self.sentences += same_sentences(gold, voter)
        for pair in pairs(gold, voter):
            self.words += 1
            right = {*_decisions(pair.gold), (RELATIONS, BLANK)}
            self.decisions.update(
                decision
                for decision in _decisions(pair.found)
                if decision in right and (pair.is_attached or decision[0] != RELATIONS)
            )


def fit(networks: Iterable[Network], source: str, beta: float, correction: float) -> TreeRates:
    """Measure the voters of some networks whose base is the gold in `source`."""
    gold = _Counts()
    found: defaultdict[str, _Counts] = defaultdict(_Counts)
    right: defaultdict[str, _Agreement] = defaultdict(_Agreement)
    for network in networks:
        gold.add(network.base)
        for name, layer in network.layers.items():
            found[name].add(layer)
            right[name].compare(network.base, layer)
    if not gold.decisions:
        raise error_at(
            source, None, "the gold has no category, feature or head: give CoNLL-U trees"
        )
    voters = {name: _measured(gold, found[name], right[name], beta) for name in sorted(found)}
    return TreeRates(beta, correction, voters)


def _measured(gold: _Counts, found: _Counts, right: _Counts, beta: float) -> VoterRates:
    def rates(column: str) -> Iterator[tuple[str, float]]:
        expected = gold.labels(column)
        total = expected[BLANK] = expected.total()
        for label, count in sorted(found.labels(column).items()):
            rate = fusion.f_measure(right.decisions[column, label], count, expected[label], beta)
            # Gold that lacks a whole column tells no voter from another.
            yield label, round(rate, _DECIMALS) if total else 1.0

    segmentation = fusion.f_measure(right.segments, found.segments, gold.segments)
    return VoterRates(round(segmentation, 6), *(dict(rates(column)) for column in COLUMNS))


class Census(NamedTuple):
    """What each voter gives on a part of the text, and how many segments each two share."""

    found: Mapping[str, _Counts]
    shared: Counter[tuple[str, str]]


def census(names: Sequence[str], networks: Iterable[Network]) -> Census:
    found = {name: _Counts() for name in names}
    shared = Counter[tuple[str, str]]()
    for network in networks:
        for name, layer in network.layers.items():
            found[name].add(layer)
        for voters in network.nodes().values():
            shared.update(permutations(voters, 2))
        for one, other in permutations(names, 2):
            shared[one, other] += same_sentences(network.layers[one], network.layers[other])
    return Census(found, shared)


def survey(networks: Iterable[Network], names: Sequence[str]) -> TreeRates:
    """Rates for want of gold: 1 for all that a voter can give, and its agreement on segments."""
    return surveyed([census(names, networks)], names)


def surveyed(parts: Iterable[Census], names: Sequence[str]) -> TreeRates:
    """The same, from the census of each part of the text."""
    found, shared = census(names, ())
    for part in parts:
        shared.update(part.shared)
        for name, counts in part.found.items():
            found[name].merge(counts)

    def agreement(name: str) -> float:
        return fusion.normalised(
            (
                fusion.f_measure(shared[name, other], found[name].segments, found[other].segments)
                for other in names
            ),
            len(names),
        )

    rates = {
        name: VoterRates(agreement(name), *(_equal(name, column, found) for column in COLUMNS))
        for name in names
    }
    return TreeRates(fusion.DEFAULT_BETA, fusion.DEFAULT_CORRECTION, rates)


def _equal(name: str, column: str, found: Mapping[str, _Counts]) -> dict[str, float]:
    """A voter that labels every word can give any label, even one that it has not used here."""
    own = found[name]
    labels = own.labels(column)
    is_complete = column != FEATURES and labels.total() - labels[BLANK] == own.words
    givers = found.values() if is_complete else [own]
    return {label: 1.0 for giver in givers for label in giver.labels(column)}


def _decisions(word: TreeWord) -> Iterator[_Decision]:
    if word.category != BLANK:
        yield CATEGORIES, word.category
    for name, value in word.features.items():
        yield FEATURES, f"{name}={value}"
    if word.head is not None or word.relation != BLANK:
        yield RELATIONS, word.relation

"""Fusion by `auto`: the weights of a candidate's voters add up to its log-odds."""

import json
from collections.abc import Hashable, Iterable, Mapping
from functools import cache, lru_cache
from math import exp, fsum
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

from troncon.combiner.trees.election import Election, Result, Votes
from troncon.combiner.trees.parses import BLANK
from troncon.combiner.trees.rates import RELATIONS, VoterRates

T = TypeVar("T", bound=Hashable)

PRIORS = Path(__file__).with_name("priors.json")
#: Beside the columns of rates, whose `relations` choose the head: the relation, given the head.
GIVEN_HEAD = "relations given the head"


class Odds(NamedTuple):
    """From weights to probabilities, for one kind of decision. `training.auto_trees` fits them."""

    #: What a unit of weight is worth in log-odds.
    scale: float
    #: The odds of an answer that no voter gives.
    unproposed: float

    def results(self, votes: Iterable[tuple[T, float]]) -> dict[T, Result]:
        """`votes` has each voter's choice and weight, the most senior first."""
        weights: dict[T, list[float]] = {}
        ranks: dict[T, int] = {}
        for rank, (choice, weight) in enumerate(votes):
            weights.setdefault(choice, []).append(weight)
            ranks.setdefault(choice, rank)
        odds = {choice: exp(self.scale * fsum(own)) for choice, own in weights.items()}
        total = fsum(odds.values()) + self.unproposed
        return {
            one: Result(odds[one] / total, len(own), -ranks[one]) for one, own in weights.items()
        }


@cache
def shipped() -> dict[str, Odds]:
    return {
        kind: Odds(**one) for kind, one in json.loads(PRIORS.read_text("utf-8"))["odds"].items()
    }


class AutoElection(Election):
    """Its rates are weights, and its scores are probabilities."""

    def __init__(self, weights: Mapping[str, VoterRates]) -> None:
        super().__init__(weights, None)
        self._odds = shipped()
        self._relations = lru_cache(maxsize=1 << 15)(self._count_relations)

    def __reduce__(self) -> tuple[type["AutoElection"], tuple[Mapping[str, VoterRates]]]:
        return AutoElection, (self.rates,)

    def arcs(self, votes: Votes) -> Mapping[tuple[int | None, str], Result]:
        """The probability of each head, times that of each relation that is given with it."""
        heads = self.heads(votes)
        by_head: dict[int | None, list[tuple[str, str]]] = {}
        for name, vote in votes.items():
            if vote.deprel != BLANK:
                by_head.setdefault(vote.head, []).append((name, vote.word.relation))
        return {
            (head, relation): result._replace(score=result.score * share)
            for head, cast in by_head.items()
            for share in [1.0 if head is None else heads[head].score]
            for relation, result in self._relations(tuple(cast)).items()
        }

    def unproposed(self, votes: Votes) -> float:
        return 0.0

    def _count_relations(self, cast: tuple[tuple[str, str], ...]) -> Mapping[str, Result]:
        votes = ((label, self.rates[name].rate(RELATIONS, label)) for name, label in cast)
        return self._odds[GIVEN_HEAD].results(votes)

    def _count(
        self, ballot: tuple[tuple[str, Any, str], ...], column: str, all_able: bool
    ) -> Mapping[Any, Result]:
        votes = ((choice, self.rates[name].rate(column, label)) for name, choice, label in ballot)
        return self._odds[column].results(votes)

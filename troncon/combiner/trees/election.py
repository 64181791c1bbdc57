"""Fusion: the votes on one word become a score for each category, feature value, head and arc."""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeVar

from troncon.combiner import fusion
from troncon.combiner.trees.parses import BLANK
from troncon.combiner.trees.rates import CATEGORIES, FEATURES, RELATIONS, VoterRates
from troncon.combiner.trees.votes import Vote

T = TypeVar("T")
#: What each voter says of one word. The base comes first, and then the others by name.
Votes = Mapping[str, Vote]


class Result(NamedTuple):
    """How a candidate did. The greater result wins."""

    score: float
    votes: int
    #: Less than zero by the rank of its first voter.
    seniority: int


class Election:
    """With no `correction`, the formula is `normalised`."""

    def __init__(self, rates: Mapping[str, VoterRates], correction: float | None) -> None:
        self.rates, self._correction = rates, correction
        # Most words draw a pattern of votes that others have drawn.
        self._counted = lru_cache(maxsize=1 << 15)(self._count)

    def __reduce__(self) -> tuple[Any, ...]:
        return Election, (self.rates, self._correction)

    def categories(self, votes: Votes) -> Mapping[str, Result]:
        cast = {name: vote.category for name, vote in votes.items() if vote.category != BLANK}
        return self._results(cast, CATEGORIES, cast)

    def value(self, votes: Votes, feature: str) -> tuple[str, Result]:
        """The best value of a feature, or `BLANK` if the voters that leave it out weigh more.

        Their silence weighs their own rate for that value: little, if they seldom find it.
        """
        given = {name: vote.features or {} for name, vote in votes.items()}
        cast = {name: own[feature] for name, own in given.items() if feature in own}
        best = winner(self._values(cast, feature, BLANK))
        for name, vote in votes.items():
            if vote.features is not None and self.rates[name].gives(FEATURES, f"{feature}={best}"):
                cast.setdefault(name, BLANK)
        results = self._values({name: cast[name] for name in votes if name in cast}, feature, best)
        return winner(results), max(results.values())

    def heads(self, votes: Votes) -> Mapping[int, Result]:
        """Voters that give a head support one another, whatever relation each gives it."""
        cast = {name: vote.head for name, vote in votes.items() if vote.head is not None}
        return self._results(cast, RELATIONS, {name: votes[name].word.relation for name in cast})

    def arcs(self, votes: Votes) -> Mapping[tuple[int | None, str], Result]:
        """Each head with a relation, as in the papers."""
        labels = {name: vote.word.relation for name, vote in votes.items() if vote.deprel != BLANK}
        cast = {name: (votes[name].head, relation) for name, relation in labels.items()}
        return self._results(cast, RELATIONS, labels)

    def deprel(self, votes: Votes, relation: str) -> str:
        """A relation with the subtype that most of its voters give it."""
        cast = {
            name: vote.deprel
            for name, vote in votes.items()
            if vote.deprel != BLANK and vote.word.relation == relation
        }
        return winner(self._results(cast, RELATIONS, dict.fromkeys(cast, relation)))

    def unproposed(self, votes: Votes) -> float:
        """The score of a head that no voter gives."""
        against = [
            self.rates[name].rate(RELATIONS, vote.word.relation)
            for name, vote in votes.items()
            if vote.head is not None
        ]
        return self._score([], against, len(self.rates))

    def _values(self, cast: Mapping[str, str], feature: str, omitted: str) -> Mapping[str, Result]:
        labels = {name: f"{feature}={omitted if v == BLANK else v}" for name, v in cast.items()}
        return self._results(cast, FEATURES, labels, all_able=True)

    def _results(
        self, cast: Mapping[str, T], column: str, labels: Mapping[str, str], all_able: bool = False
    ) -> Mapping[T, Result]:
        """The result of each candidate that is cast. A vote weighs the rate of its label.

        With `all_able`, whoever votes counts as able to give any of the candidates.
        """
        ballot = tuple((name, candidate, labels[name]) for name, candidate in cast.items())
        return self._counted(ballot, column, all_able)

    def _count(
        self, ballot: tuple[tuple[str, Any, str], ...], column: str, all_able: bool
    ) -> Mapping[Any, Result]:
        weights = {name: self.rates[name].rate(column, label) for name, _, label in ballot}
        results = {}
        for rank, (_, candidate, _) in enumerate(ballot):
            if candidate not in results:
                voters = {name: label for name, choice, label in ballot if choice == candidate}
                able = self._able(column, {*voters.values()}).union(weights if all_able else voters)
                against = (weight for name, weight in weights.items() if name not in voters)
                score = self._score(map(weights.__getitem__, voters), against, len(able))
                results[candidate] = Result(score, len(voters), -rank)
        return results

    def _able(self, column: str, labels: set[str]) -> set[str]:
        rated = self.rates.items()
        return {name for label in labels for name, own in rated if own.gives(column, label)}

    def _score(self, supporting: Iterable[float], against: Iterable[float], able: int) -> float:
        if self._correction is None:
            return fusion.normalised(supporting, able)
        return fusion.corrected(supporting, against, able, self._correction)


def winner(results: Mapping[T, Result]) -> T:
    return max(results, key=results.__getitem__)

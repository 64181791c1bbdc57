"""Fusion: the votes on one word become a score for each category, feature value, head and arc."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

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


@dataclass(frozen=True)
class Election:
    rates: Mapping[str, VoterRates]
    #: None for the formula `normalised`.
    correction: float | None

    def categories(self, votes: Votes) -> dict[str, Result]:
        cast = {name: vote.category for name, vote in votes.items() if vote.category != BLANK}
        return self._results(cast, CATEGORIES, cast)

    def values(self, votes: Votes, feature: str) -> dict[str, Result]:
        """A voter that knows a feature and leaves it out votes for `BLANK`."""
        absent = f"{feature}={BLANK}"
        cast = {
            name: vote.features.get(feature, BLANK)
            for name, vote in votes.items()
            if vote.features is not None
            and (feature in vote.features or self.rates[name].gives(FEATURES, absent))
        }
        labels = {name: f"{feature}={value}" for name, value in cast.items()}
        return self._results(cast, FEATURES, labels, absent)

    def heads(self, votes: Votes) -> dict[int, Result]:
        """Voters that give a head support one another, whatever relation each gives it."""
        cast = {name: vote.head for name, vote in votes.items() if vote.head is not None}
        return self._results(cast, RELATIONS, {name: votes[name].word.relation for name in cast})

    def arcs(self, votes: Votes) -> dict[tuple[int | None, str], Result]:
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

    def _results(
        self, cast: Mapping[str, T], column: str, labels: Mapping[str, str], kind: str | None = None
    ) -> dict[T, Result]:
        """Each vote weighs the rate of its label. To give `kind` is to be able to give them all."""
        weights = {name: self.rates[name].rate(column, labels[name]) for name in cast}
        results: dict[T, Result] = {}
        for rank, candidate in enumerate(cast.values()):
            if candidate not in results:
                voters = [name for name in cast if cast[name] == candidate]
                given = [kind] if kind else [labels[name] for name in voters]
                able = self._able(column, given).union(voters)
                against = (weights[name] for name in cast if name not in voters)
                score = self._score(map(weights.__getitem__, voters), against, len(able))
                results[candidate] = Result(score, len(voters), -rank)
        return results

    def _able(self, column: str, labels: list[str]) -> set[str]:
        rated = self.rates.items()
        return {name for label in set(labels) for name, own in rated if own.gives(column, label)}

    def _score(self, supporting: Iterable[float], against: Iterable[float], able: int) -> float:
        if self.correction is None:
            return fusion.normalised(supporting, able)
        return fusion.corrected(supporting, against, able, self.correction)


def winner(results: Mapping[T, Result]) -> T:
    return max(results, key=results.__getitem__)

"""Fit how `combine-trees --method auto` turns weights into probabilities.

    python -m training.auto_trees

Panels of three parsers are weighed without gold on the first half of GSD `dev`, and the odds are
those whose winners' probabilities then come closest to being right or wrong.
"""

import json
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping

import numpy as np

from benchmarks.common import gsd_halves
from benchmarks.tree_voters import parses as parsed
from training import least_squares
from troncon.arrays import Floats
from troncon.chunker.pipeline import Pipeline
from troncon.combiner.trees import parses
from troncon.combiner.trees.auto.agreement import DECISIONS, Decision
from troncon.combiner.trees.auto.election import GIVEN_HEAD, PRIORS, Odds
from troncon.combiner.trees.auto.estimation import estimate
from troncon.combiner.trees.election import Votes
from troncon.combiner.trees.network import networks_on
from troncon.combiner.trees.parses import Parse
from troncon.combiner.trees.production import votes_on
from troncon.combiner.trees.rates import FEATURES, RELATIONS, VoterRates

#: The votes on a decision, with the right choice numbered 0, and its weights rounded.
Case = tuple[tuple[int, float], ...]

PANELS = [("md", "sm", "udpipe"), ("md", "udpipe"), ("sm", "udpipe"), ("md", "sm")]
GOLD = "gold"
SENTENCES = 300
#: Here the treebanks' conventions differ, so GSD cannot say what a weight is worth.
CONVENTIONAL = (FEATURES, GIVEN_HEAD)


def decisions(votes: Votes) -> Iterator[tuple[str, str, Decision]]:
    """Each decision on a word, the gold's included, with its kind and its column of weights."""
    for column, made in DECISIONS.items():
        yield from ((column, column, decision) for decision in made(votes))
    if GOLD in votes:
        attached = {n: v.word.relation for n, v in votes.items() if v.head == votes[GOLD].head}
        yield GIVEN_HEAD, RELATIONS, {name: (label, label) for name, label in attached.items()}


def case(decision: Decision, column: str, weights: Mapping[str, VoterRates]) -> Case:
    numbers: dict[Hashable, int] = {decision[GOLD][0]: 0}
    return tuple(
        (numbers.setdefault(choice, len(numbers)), round(weights[name].rate(column, label), 1))
        for name, (choice, label) in decision.items()
        if name != GOLD
    )


def cases(voters: Mapping[str, list[Parse]], gold: list[Parse]) -> Iterator[tuple[str, Case]]:
    found = estimate(voters, None, Pipeline.load())
    networks = networks_on(found.base, {**voters, GOLD: gold})
    for _, network in zip(range(SENTENCES), networks, strict=False):
        for votes in votes_on(network):
            for kind, column, decision in decisions(votes):
                if GOLD in decision and any(
                    label for n, (_, label) in decision.items() if n != GOLD
                ):
                    yield kind, case(decision, column, found.weights)


def fit(kind: str, counts: Counter[Case]) -> dict[str, float]:
    fixed = {"scale": 1.0} if kind in CONVENTIONAL else {}
    start = {"unproposed": 1.0} if fixed else {"scale": 1.5, "unproposed": 1.0}

    def error(one: Case, odds: Odds) -> float:
        choice, result = max(odds.results(one).items(), key=lambda pair: pair[1])
        return result.score - (choice == 0)

    def errors(numbers: dict[str, float]) -> Floats:
        return np.array(
            [error(one, Odds(**fixed, **numbers)) * n**0.5 for one, n in counts.items()]
        )

    return fixed | least_squares.fitted(errors, start, steps=8)


def main() -> None:
    gold = list(parses.read(gsd_halves()[:1]))
    files = parsed([parse.text for parse in gold])
    voters = {name: list(parses.read([path])) for name, path in files.items()}
    counts: dict[str, Counter[Case]] = {}
    for panel in PANELS:
        for kind, one in cases({name: voters[name] for name in panel}, gold):
            counts.setdefault(kind, Counter())[one] += 1
    odds = {kind: fit(kind, own) for kind, own in sorted(counts.items())}
    content = {"format": "troncon-auto-tree-priors", "version": 1, "odds": odds}
    PRIORS.write_text(json.dumps(content, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()

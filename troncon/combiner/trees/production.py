"""Production: one analysis of the base's words, with a confidence on each decision."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from troncon.combiner.trees.election import Election, Result, Votes, winner
from troncon.combiner.trees.network import Network
from troncon.combiner.trees.parses import BLANK, ROOT
from troncon.combiner.trees.spanning import best_tree
from troncon.combiner.trees.votes import Vote, carry_over
from troncon.files.conllu import Row, Tree, format_pairs, parse_pairs

_CONFIDENCES = ("UposConfidence", "FeatsConfidence", "HeadConfidence", "DeprelConfidence")
_DECIMALS = 4
#: Scores become whole numbers, so that equal totals are equal.
_SCALE = 10**12


def produce(network: Network, election: Election, spanning: bool) -> Tree:
    """Ties go to the voter of the network's first layer. Unless `spanning`, heads may loop."""
    votes = votes_on(network)
    heads = _tree(votes, election) if spanning else [_lone_head(one, election) for one in votes]
    is_labelled = any(vote.deprel != BLANK for one in votes for vote in one.values())
    decided, tree = zip(votes, heads, strict=True), network.parse.tree
    rows = [
        _row(row, *next(decided), election, is_labelled) if row.is_word else replace(row)
        for row in tree.rows
    ]
    return Tree(list(tree.comments), rows, tree.text, "the combined trees")


def votes_on(network: Network) -> Sequence[Votes]:
    """The votes on each word of the base."""
    votes: list[dict[str, Vote]] = [{} for _ in network.base.words]
    for name, layer in network.layers.items():
        for number, vote in carry_over(network.base.words, layer.words).items():
            votes[number - 1][name] = vote
    return votes


def _tree(votes: Sequence[Votes], election: Election) -> Sequence[int | None]:
    results = [election.heads(one) for one in votes]
    if not any(results):
        return [None] * len(votes)
    # Below the scores' last digit, room for what breaks ties: votes, then the voters' order.
    voters = len(election.rates)
    room = len(votes) * (voters + 1) ** 2

    def weight(result: Result) -> int:
        return round(result.score * _SCALE) * room + result.votes * voters + result.seniority

    weights = [{head: weight(result) for head, result in own.items()} for own in results]
    floors = [
        min([weight(Result(election.unproposed(one), 0, 0)), *(w - 1 for w in own.values())])
        for one, own in zip(votes, weights, strict=True)
    ]
    return best_tree(weights, floors)


def _lone_head(votes: Votes, election: Election) -> int | None:
    """The papers' rule: the head of the best arc into the word."""
    if arcs := {arc: result for arc, result in election.arcs(votes).items() if arc[0] is not None}:
        return winner(arcs)[0]
    heads = election.heads(votes)
    return winner(heads) if heads else None


def _row(row: Row, votes: Votes, head: int | None, election: Election, is_labelled: bool) -> Row:
    categories = election.categories(votes)
    category = winner(categories) if categories else BLANK
    features = _features(votes, category, election)
    values = {name: value for name, (value, _) in features.items()}
    deprel, arc_score = _deprel(votes, head, election) if is_labelled else (BLANK, None)
    scores = (
        _confidence(categories[category].score) if categories else None,
        ",".join(f"{name}:{_confidence(score)}" for name, (_, score) in features.items()),
        None if head is None else _confidence(_head_score(votes, head, election)),
        None if arc_score is None else _confidence(arc_score),
    )
    kept = [item for item in row.misc.split("|") if item.partition("=")[0] not in _CONFIDENCES]
    added = [f"{key}={score}" for key, score in zip(_CONFIDENCES, scores, strict=True) if score]
    return replace(
        row,
        upos=category,
        feats=row.feats if values == parse_pairs(row.feats) else format_pairs(values),
        head=BLANK if head is None else str(head),
        deprel=deprel,
        misc="|".join(item for item in kept + added if item != BLANK) or BLANK,
    )


def _features(votes: Votes, category: str, election: Election) -> Mapping[str, tuple[str, float]]:
    """Features go with a reading, so the voters that chose the category decide, if they can."""
    fitting = {voter: vote for voter, vote in votes.items() if vote.category in (category, BLANK)}
    with_opinion = (voter for voter, vote in fitting.items() if vote.features is not None)
    if any(election.rates[voter].features for voter in with_opinion):
        votes = fitting
    names = {name for vote in votes.values() for name in vote.features or ()}
    features = {}
    for name in sorted(names, key=_alphabetical):
        value, result = election.value(votes, name)
        if value != BLANK:
            features[name] = value, result.score
    return features


def _alphabetical(name: str) -> tuple[str, str]:
    return name.lower(), name


def _head_score(votes: Votes, head: int, election: Election) -> float:
    result = election.heads(votes).get(head)
    return result.score if result else 0.0


def _deprel(votes: Votes, head: int | None, election: Election) -> tuple[str, float | None]:
    """The best relation given with this head; failing that, with no confidence, the best of all."""
    arcs = election.arcs(votes)
    if fitting := {arc: result for arc, result in arcs.items() if arc[0] == head}:
        arc = winner(fitting)
        agreeing = {name: vote for name, vote in votes.items() if vote.head == head}
        return election.deprel(agreeing, arc[1]), fitting[arc].score
    if head is None:
        return BLANK, None
    if head == ROOT:
        return "root", 0.0
    others = {arc: result for arc, result in arcs.items() if arc[0] != ROOT and arc[1] != "root"}
    return election.deprel(votes, winner(others)[1]) if others else "dep", 0.0


def _confidence(score: float) -> str:
    return f"{round(max(0.0, score), _DECIMALS):g}"  # `corrected` can go below zero

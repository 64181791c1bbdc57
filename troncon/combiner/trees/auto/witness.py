"""How good each parser is, by a witness that owes nothing to the others: our ranker.

Agreement alone cannot tell one good parser from two poor ones that err together. But a tree implies
chunks, and the better parser's are more often those that the ranker is sure of.
"""

from collections.abc import Iterable, Mapping
from itertools import islice, tee

from troncon.arrays import Floats
from troncon.chunker.pipeline import Pipeline
from troncon.combiner.ballot import Ballot
from troncon.combiner.methods.auto.method import Auto
from troncon.combiner.trees.parses import Parse
from troncon.evaluation.alignment import align
from troncon.projection import ud
from troncon.projection.sources import Reader

#: Keeps voters equal where the ranker finds them all worthless, as on another language.
_TINY = 0.01


def strengths(
    voters: Mapping[str, Iterable[Parse]], base: str, sentences: int, pipeline: Pipeline
) -> Floats:
    """One for each voter, sorted by name, from the first sentences of one. The best has 1."""
    reader = Reader()
    chunked = {
        name: reader.project((ud.from_tree(parse.tree) for parse in parses), "ud")
        for name, parses in voters.items()
    }
    chunked[base], *texts = tee(chunked[base], 1 + len(voters))
    aligned = map(align, texts, chunked.values(), voters)
    ballots = [
        Ballot.of(row[0].reference.text, dict(zip(voters, (a.chunks for a in row), strict=True)))
        for row in islice(zip(*aligned, strict=True), sentences)
    ]
    found = Auto.estimated(ballots, voters, pipeline).weights.strength
    relative: Floats = (found + _TINY) / (found.max() + _TINY)
    return relative

"""The picture of a combination: the result, and under it a row for each voter."""

from collections.abc import Iterable

from troncon.combiner.ballot import Ballot, Candidate
from troncon.documents.document import Sentence
from troncon.documents.previews import bar_of, shortened
from troncon.pictures.drawing import Bar, Drawing, Lane, Span

LEGEND = "Shaded: the voters disagree.  ×: not elected."


def drawing_of(combined: Sentence, ballot: Ballot, voters: Iterable[str]) -> Drawing:
    keys = {(chunk.start, chunk.end, chunk.label) for chunk in combined.chunks}
    elected = {one for one in ballot.candidates if (one.start, one.end, one.label) in keys}

    def bar(candidate: Candidate, voter: str) -> Bar:
        drawn = bar_of(candidate.votes[voter], is_solid=False)
        return drawn._replace(probability=None, fault=None if candidate in elected else "wrong")

    result = Lane("combined", [bar_of(chunk, is_solid=True) for chunk in combined.chunks])
    rows = [Lane(v, [bar(one, v) for one in ballot.candidates if v in one.votes]) for v in voters]
    return shortened(Drawing(combined.text, [result, *rows], _disputed(ballot)))


def _disputed(ballot: Ballot) -> list[Span]:
    """Where no chunk has every vote. A lattice that offers more than that chunk still agrees."""
    agreed = {one for one in ballot.candidates if len(one.votes) == len(ballot.voters)}
    spans: list[Span] = []
    for one in ballot.candidates:
        if agreed.isdisjoint([one, *ballot.rivals[one]]):
            start, end = spans.pop() if spans and one.start < spans[-1][1] else (one.start, 0)
            spans.append((start, max(end, one.end)))
    return spans

"""What the combiner's tests share."""

from pathlib import Path

from troncon import formats
from troncon.combiner.ballot import Ballot
from troncon.documents.document import Sentence

FIXTURES = Path(__file__).parents[1] / "fixtures" / "combiner"


def chunked(*lines: str) -> list[Sentence]:
    """Sentences from lines such as `<GN>le pain</GN>`."""
    return list(formats.parse(formats.Opened.of(["\n".join(lines)], "test"), "brackets"))


def shown(sentences) -> list[str]:
    return [f"{c.label} {c.text}".replace("’", "'") for one in sentences for c in one.chunks]


def ballot_of(**voters: str) -> Ballot:
    sentences = {name: chunked(line)[0] for name, line in voters.items()}
    (text,) = {sentence.text for sentence in sentences.values()}
    return Ballot.of(text, {name: sentence.chunks for name, sentence in sentences.items()})


def outcome(ballot: Ballot, elected) -> list[tuple[str, float]]:
    in_order = sorted(elected, key=lambda candidate: candidate.start)
    return [(f"{c.label} {ballot.text[c.start : c.end]}", elected[c]) for c in in_order]

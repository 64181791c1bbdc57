"""Drawing a combination."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import islice, tee
from typing import Any

from troncon.api.chunking import pipeline_of
from troncon.api.combination import combine
from troncon.api.pictures import check_width, saved
from troncon.chunker.alignment import align
from troncon.chunker.document import Sentence
from troncon.chunker.pictures.svg import DEFAULT_WIDTH, Picture, render
from troncon.combiner import voters as voting
from troncon.combiner.ballot import Ballot
from troncon.combiner.sources import Reader
from troncon.errors import TronconError, warn
from troncon.files.reading import Paths, StrPath, expand
from troncon.reports import votes


def draw_votes(
    voters: Paths | Mapping[str, voting.VoterSpec],
    output: StrPath | None = None,
    *,
    limit: int = 20,
    width: int = DEFAULT_WIDTH,
    **options: Any,
) -> Picture:
    """Draw the first `limit` sentences of a combination: the result, then a row for each voter.

    `voters` and the other options are those of `combine`.
    """
    check_width(width)
    if limit < 1:
        raise TronconError(f"cannot draw {limit} sentences: give a limit of 1 or more")
    specs = voting.by_name(voters)
    loaded = _loaded(specs, options)
    if options.get("files") is not None:
        options["files"] = expand(options["files"])
    # A file may be a pipe, so it is read once, for both the vote and the picture.
    opinions: dict[str, Iterable[Sentence]] = {}
    for name, voter in loaded.items():
        if isinstance(voter, voting.StoredVoter):
            specs[name], opinions[name] = tee(voter.read(options.get("files") or ()))
    combined = list(islice(combine(specs, **options), limit + 1))
    for name, voter in loaded.items():
        if isinstance(voter, voting.LiveVoter):
            opinions[name] = voter.chunk(combined)
    shown = zip(combined[:limit], _ballots(combined, opinions), strict=False)
    drawings = [votes.drawing_of(sentence, ballot, specs) for sentence, ballot in shown]
    notes = [votes.LEGEND]
    if len(combined) > limit:
        warn(f"the picture shows only the first {limit:,} sentences")
        notes.append(f"The first {limit:,} sentences.")
    return saved(render(drawings, width=width, notes=notes), output)


def _loaded(
    specs: Mapping[str, voting.VoterSpec], options: Mapping[str, Any]
) -> dict[str, voting.Voter]:
    reading = {name: options.get(name) for name in ("projection", "labels", "encoding")}
    reader = Reader(format=options.get("voter_format"), **reading)
    return voting.load(specs, voting.Tools(reader, lambda: pipeline_of(options.get("chunker"))))


def _ballots(text: list[Sentence], opinions: Mapping[str, Iterable[Sentence]]) -> Iterator[Ballot]:
    streams = {name: align(text, sentences) for name, sentences in opinions.items()}
    for sentence in text:
        yield Ballot.of(sentence.text, {name: next(one).chunks for name, one in streams.items()})

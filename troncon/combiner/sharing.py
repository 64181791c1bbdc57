"""A combination on several cores. Workers parse the files, then vote on sections of the text."""

from collections import Counter, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from troncon.combiner import voters as voting
from troncon.combiner.electing import BatchMethod, MethodMaker, Polled, elected_by
from troncon.combiner.polling import ballots_of, bare, gathered, report_strays
from troncon.documents.document import Sentence
from troncon.documents.sealed import sealed, unsealed
from troncon.documents.unparsed import is_gap
from troncon.evaluation.alignment import link
from troncon.evaluation.links import Link, R, T
from troncon.evaluation.sections import sections
from troncon.jobs.calls import Calls
from troncon.projection.sources import Reader


@dataclass
class Vote:
    """All that a worker needs."""

    specs: Mapping[str, voting.VoterSpec]
    resources: voting.VoterResources
    voters: Mapping[str, voting.Voter]
    labels: Collection[str]
    keep_ends: bool
    min_probability: float
    method: BatchMethod = field(init=False)

    @property
    def reader(self) -> Reader:
        return self.resources.reader

    def __getstate__(self) -> dict[str, Any]:
        """A worker that is not forked loads the live voters again, and has no use for the rest."""
        live = {name: spec for name, spec in self.specs.items() if voting.is_live(spec)}
        return vars(self) | {"specs": live, "voters": None}

    def polled(self, section: "_Section", strays: Counter[str]) -> Iterator[Polled]:
        self.voters = self.voters or voting.load(self.specs, self.resources)
        stored: dict[str, Iterable[Sentence]]
        stored = {name: list(unsealed(own)) for name, own in section.stored.items()}
        text: Iterable[Sentence] = unsealed(section.text or ())
        if section.text is None:
            text = [bare(one) for one in next(iter(stored.values())) if not is_gap(one)]
        return ballots_of(text, stored, self.voters, self.labels, self.keep_ends, strays)


class _Counted(NamedTuple):
    sentences: list[Any]
    strays: Counter[str]
    met: set[tuple[str, str]]


class _Section(NamedTuple):
    """Sealed sentences. The text is None if it is that of the first voter."""

    text: list[Any] | None
    stored: Mapping[str, list[Any]]

    def __call__(self, vote: Vote) -> _Counted:
        strays = Counter[str]()
        results = elected_by(vote.method, vote.polled(self, strays), vote.min_probability)
        return _Counted(list(map(sealed, results)), strays, vote.reader.met)


def in_processes(
    vote: Vote,
    make_method: MethodMaker,
    text: Iterable[Sentence] | None,
    documents: Sequence[str],
    jobs: int,
) -> Iterator[Sentence]:
    """The same sentences as from one process. The ballots that make the method are polled here."""
    strays, first = Counter[str](), deque[Polled]()

    def sample() -> Iterator[Any]:
        for task in tasks:
            polled = list(vote.polled(task, strays))
            first.extend(polled)
            yield from (ballot for _, ballot in polled)

    with Calls(vote) as calls:
        reference, stored = gathered(text, vote.voters, documents, calls.map)
        tasks = (
            _Section(
                None if text is None else list(map(sealed, section.reference)),
                {name: list(map(sealed, own)) for name, own in section.others.items()},
            )
            for section in sections(reference, stored, _link)
        )
        vote.method = make_method(sample())
        calls.start(jobs)
        yield from elected_by(vote.method, first, vote.min_probability)
        first.clear()
        for counted in calls.map(tasks):
            strays.update(counted.strays)
            vote.reader.met |= counted.met
            yield from unsealed(counted.sentences)
    report_strays(strays)


def _link(text: Iterable[R], own: Iterable[T], name: str) -> Iterator[tuple[R, list[Link[T]]]]:
    return link(text, own, f"voter {name}")

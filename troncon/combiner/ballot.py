"""The chunks that voters propose for one stretch of text."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from troncon.arrays import cached_property
from troncon.documents.chunk import Chunk

#: The six groups, in the order in which they win ties: the most reliably found first.
LABEL_ORDER = ("NV", "PV", "GP", "GN", "GA", "GR")


@dataclass(slots=True, eq=False)
class Candidate:
    start: int
    end: int
    label: str
    #: The chunk as each of its voters gave it, by voter name in sorted order.
    votes: dict[str, Chunk] = field(default_factory=dict)

    @property
    def label_order(self) -> tuple[int, str]:
        """Any other label comes after the six, alphabetically."""
        return (*LABEL_ORDER, self.label).index(self.label), self.label


#: What a method returns: candidates that do not overlap, each with its confidence.
Elected = dict[Candidate, float]


@dataclass(frozen=True)
class Ballot:
    """Voters and candidates are sorted, so that no method can see the order of the voters."""

    text: str
    #: The chunks of each voter that does not abstain.
    cast: Mapping[str, Sequence[Chunk]]
    #: The user's own, if the text came with them.
    tokens: Sequence[str] | None = None

    @classmethod
    def of(
        cls, text: str, chunks: Mapping[str, Iterable[Chunk]], tokens: Sequence[str] | None = None
    ) -> "Ballot":
        """Gather each voter's chunks, whose offsets are in `text`."""
        return cls(text, {voter: tuple(chunks[voter]) for voter in sorted(chunks)}, tokens)

    @cached_property
    def voters(self) -> Sequence[str]:
        return list(self.cast)

    @cached_property
    def candidates(self) -> Sequence[Candidate]:
        found: dict[tuple[int, int, str], Candidate] = {}
        for voter, chunks in self.cast.items():
            for chunk in chunks:
                key = chunk.start, chunk.end, chunk.label
                if known := found.get(key):
                    known.votes.setdefault(voter, chunk)
                else:
                    found[key] = Candidate(*key, {voter: chunk})
        return [found[key] for key in sorted(found)]

    @cached_property
    def rivals(self) -> Mapping[Candidate, Sequence[Candidate]]:
        """The candidates that overlap each one."""
        rivals: dict[Candidate, list[Candidate]] = {}
        unfinished: list[Candidate] = []
        for candidate in self.candidates:
            unfinished = [other for other in unfinished if other.end > candidate.start]
            rivals[candidate] = unfinished.copy()
            for other in unfinished:
                rivals[other].append(candidate)
            unfinished.append(candidate)
        return rivals

    def take_in_turn(self, ranked: Iterable[Candidate]) -> list[Candidate]:
        """Each candidate that overlaps none taken before it."""
        taken, removed = [], set[Candidate]()
        for candidate in ranked:
            if candidate not in removed:
                taken.append(candidate)
                removed.update(self.rivals[candidate])
        return taken


def precedence(candidate: Candidate, trusted: Mapping[str, str]) -> tuple[object, ...]:
    """Among equals, lowest first: label order, the trusted voter's, the longer, the leftmost."""
    distrusted = trusted.get(candidate.label) not in candidate.votes
    return candidate.label_order, distrusted, candidate.start - candidate.end, candidate.start

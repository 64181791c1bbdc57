"""What exploring a corpus finds."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.evaluation.scoring import Tally


@dataclass(frozen=True)
class ModeFigures:
    """How much ambiguity one mode leaves."""

    chunks: int
    #: A word is what stands between spaces.
    chunks_per_word: float
    #: The paths of the median sentence, and of the one that has most.
    median_paths: float
    most_paths: float
    #: The share of sentences that have one path, from 0 to 1.
    one_path: float
    #: None without gold.
    score: Tally | None


@dataclass(frozen=True)
class Example:
    """An ambiguous word in its context, and the chunks that compete for it."""

    before: str
    word: str
    after: str
    #: The label and the text of each. The label `-` stands for no chunk.
    rivals: tuple[tuple[str, str], ...]


@dataclass(frozen=True)
class Kind:
    """The ambiguities of one kind."""

    count: int
    #: How many each word causes, commonest first.
    words: Mapping[str, int]
    #: Those of the commonest words.
    examples: Mapping[str, Sequence[Example]]


class Candidate(NamedTuple):
    """A chunk of the lattice, or of the gold, or of both."""

    chunk: Chunk
    #: The modes that keep it.
    modes: frozenset[str]
    is_gold: bool


class DrawnSentence(NamedTuple):
    """A sentence of the sample, with all that is drawn of it."""

    #: In its file, from 1.
    number: int
    sentence: Sentence
    candidates: Sequence[Candidate]
    paths: Mapping[str, float]
    #: The kind of each ambiguity, and where its word starts and ends.
    ambiguities: Sequence[tuple[str, int, int]]
    #: Where each token starts and ends.
    tokens: Sequence[tuple[int, int]]


@dataclass(frozen=True)
class Findings:
    """Figures on a whole corpus."""

    sentences: int
    words: int
    #: By mode. `best` is missing if the model does not fit the grammar.
    ladder: Mapping[str, ModeFigures]
    #: The ambiguities left in `optimal`, by the name of their kind, commonest first.
    kinds: Mapping[str, Kind] = field(repr=False)

    def to_dict(self) -> dict[str, Any]:
        """The figures as JSON values."""
        return {
            "sentences": self.sentences,
            "words": self.words,
            "ladder": {mode: asdict(figures) for mode, figures in self.ladder.items()},
            "kinds": {name: asdict(kind) for name, kind in self.kinds.items()},
        }


class Sample(NamedTuple):
    """The sentences to draw, and where they come from."""

    sentences: Sequence[DrawnSentence]
    #: How many sentences they were taken from.
    population: int
    has_gold: bool
    sources: Sequence[str]
    grammar: str
    #: Those of the grammar, whether or not the sample has them.
    labels: Sequence[str]

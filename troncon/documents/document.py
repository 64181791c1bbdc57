"""Sentences and documents: what callers see, and what files hold."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple, overload

from troncon.documents.chunk import Chunk, Worded, link, wording_of
from troncon.documents.origin import Origin
from troncon.documents.paths import PathGraph, Scorer, maximal_graph
from troncon.documents.pickling import with_added_fields
from troncon.documents.word import Word
from troncon.documents.wording import Wording, sketch_of

if TYPE_CHECKING:
    from nltk import Tree

_COLUMNS = ("start", "end", "label", "text", "head", "rule", "confidence", "voters")


class Choices(NamedTuple):
    """What the paths of a sentence are made of."""

    chunks: Sequence[Chunk]
    graph: PathGraph
    scorer: Scorer | None = None


class _FromLattice(Worded):
    """A link to the lattice that is no field, so that comparing and printing leave it out."""

    __slots__ = ("_choices",)
    #: Told whether the choices are wanted for ranking or, more cheaply, for counting.
    _choices: Callable[[bool], Choices]


@with_added_fields
@dataclass(frozen=True, slots=True)
class Sentence(_FromLattice):
    """A sentence and its chunks, sorted by start, end and label. Those of a lattice overlap."""

    text: str
    chunks: tuple[Chunk, ...] = ()
    #: Where the text starts in its input, in code points.
    offset: int = 0
    #: The file that the text came from, if any.
    source: str | None = None
    #: Further facts as JSON values, such as the rank of a path. `jsonl` keeps them as keys.
    notes: Mapping[str, Any] = field(default_factory=dict, hash=False)
    #: The tokens and the tree that its file gave it, for our writers. Its insides may change.
    origin: Origin | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        """Chunks learn which sentence they are in, since their words depend on it."""
        if not self.chunks:
            return
        if hasattr(self, "_wording"):  # from a pickle, which leaves the sketches out
            self._wording.sketches = list(map(sketch_of, self.chunks))
        elif strays := [chunk for chunk in self.chunks if not hasattr(chunk, "_wording")]:
            wording = self._own_wording()
            for chunk in strays:
                link(chunk, wording)

    @property
    def words(self) -> tuple[Word, ...]:
        """Every token with its lemma, part of speech and features, found when first asked for.

        Where chunks overlap, these are the words of the best path.
        """
        return self._own_wording().found.words

    @property
    def is_ambiguous(self) -> bool:
        """Whether any two chunks overlap."""
        return any(after.start < before.end for before, after in pairwise(self.chunks))

    def count_paths(self) -> int:
        """How many chunkings the chunks allow, without listing them."""
        return self._choices_for(ranking=False).graph.count()

    def paths(self, limit: int | None = None) -> Iterator["Sentence"]:
        """Each chunking as a sentence of its own, lazily, and likeliest first if there is a model.

        Its notes hold its rank as `path`, and its `probability`. In mode `best`, the paths go on
        from the best one to the runners-up.
        """
        chunks, graph, scorer = self._choices_for(ranking=True)
        if strays := [chunk for chunk in chunks if not hasattr(chunk, "_wording")]:
            wording = wording_of(self.text, strays, self.origin, like=self)
            for chunk in strays:
                link(chunk, wording)
        for rank, (numbers, probability) in enumerate(islice(graph.paths(scorer), limit), 1):
            notes = {**self.notes, "path": rank}
            if probability is not None:
                notes["probability"] = probability
            own = tuple(chunks[number] for number in numbers)
            yield Sentence(self.text, own, self.offset, self.source, notes, origin=self.origin)

    def to_rows(self) -> list[dict[str, Any]]:
        """A dictionary for each chunk, as `pandas.DataFrame` and `csv.DictWriter` take them."""
        place = {"source": self.source, "offset": self.offset}
        return [place | {key: getattr(chunk, key) for key in _COLUMNS} for chunk in self.chunks]

    def to_nltk(self) -> "Tree":
        """A tree with a branch for each chunk and tokens as leaves. A lattice is refused."""
        from troncon.documents.nltk_tree import tree_of

        return tree_of(self)

    def _repr_html_(self) -> str:
        return Document(self.text, (self,))._repr_html_()

    def _own_wording(self) -> Wording:
        if not hasattr(self, "_wording"):
            first = self.chunks[0] if self.chunks else None
            link(self, wording_of(self.text, self.chunks, self.origin, like=first))
        return self._wording

    def _choices_for(self, *, ranking: bool) -> Choices:
        if hasattr(self, "_choices"):
            return self._choices(ranking)
        spans = [(chunk.start, chunk.end) for chunk in self.chunks]
        return Choices(self.chunks, maximal_graph(spans, 0, len(self.text)))


@dataclass(frozen=True, slots=True)
class Document(Sequence[Sentence]):
    """A text and its sentences, over which it iterates."""

    text: str
    sentences: tuple[Sentence, ...]

    @property
    def chunks(self) -> tuple[Chunk, ...]:
        """The chunks of every sentence. Their offsets stay those of their sentence."""
        return tuple(chunk for sentence in self.sentences for chunk in sentence.chunks)

    def to_rows(self) -> list[dict[str, Any]]:
        """The rows of every sentence, each with the index of its `sentence`."""
        return [{"sentence": i} | row for i, one in enumerate(self) for row in one.to_rows()]

    def _repr_html_(self) -> str:
        from troncon.documents.previews import preview  # slow to import

        return preview(self)._repr_html_()

    def __iter__(self) -> Iterator[Sentence]:
        return iter(self.sentences)

    def __len__(self) -> int:
        return len(self.sentences)

    @overload
    def __getitem__(self, index: int) -> Sentence: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sentence]: ...
    def __getitem__(self, index: int | slice) -> Sentence | Sequence[Sentence]:
        return self.sentences[index]

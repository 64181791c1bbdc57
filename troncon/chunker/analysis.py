"""All that is known of a batch of sentences, each part computed when first asked for."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Protocol

import numpy as np

from troncon.arrays import Bools, Floats, Ints, cached_property, gather
from troncon.chunker.lattice import Lattice
from troncon.chunker.modes import LEFT_TO_RIGHT, OptimalPaths, optimal_paths
from troncon.chunker.ranker.ranker import PathScorer, Ranker, Ranking
from troncon.documents.batch import Batch
from troncon.documents.document import Choices, Sentence
from troncon.documents.paths import PathGraph, free_graph, maximal_graph, stepped_graph
from troncon.documents.unbuilt import UnbuiltChunks
from troncon.documents.wording import Finder, Outline
from troncon.documents.words import BatchWords
from troncon.errors import TronconError
from troncon.grammars.grammar import Grammar

if TYPE_CHECKING:
    from troncon.chunker.words.guide import Guide

MODES = ("all", *LEFT_TO_RIGHT, "optimal", "best")


def check_mode(mode: str) -> None:
    if mode not in MODES:
        raise TronconError(f"unknown mode {mode!r}: use one of {', '.join(MODES)}")


class WordSource(Finder, Protocol):
    """The pipeline, for what it knows of words."""

    def words_of(self, outline: Outline, analysis: "Analysis | None" = None) -> BatchWords: ...
    def guide_of(self, analysis: "Analysis") -> "Guide": ...


@dataclass(frozen=True)
class Analysis:
    sentences: Sequence[Sentence]
    grammar: Grammar
    #: Every match, those that stay outside included. Rows elsewhere are those of `chunks`.
    lattice: Lattice
    #: Raises, saying why, unless `can_rank`.
    ranker: Callable[[], Ranker]
    can_rank: Callable[[], bool]
    #: The pipeline's. Results are read late, while another thread may be growing the vocabulary.
    lock: AbstractContextManager[object]
    finder: WordSource

    @cached_property
    def chunks(self) -> Lattice:
        return self.lattice[self._chunk_rows]

    @cached_property
    def _chunk_rows(self) -> Ints:
        return self.lattice.is_chunk.nonzero()[0]

    @cached_property
    def optimal(self) -> OptimalPaths:
        return optimal_paths(self.lattice)

    @cached_property
    def ranking(self) -> Ranking:
        ranker, chunks, is_optimal = self.ranker(), self.chunks, self.kept("optimal")
        with self.lock:
            return ranker.rank(chunks, is_optimal)

    @cached_property
    def guide(self) -> "Guide":
        """For the finder, which holds the lock."""
        return self.finder.guide_of(self)

    def words(self, rows: Ints, *, wants_tokens: bool = True) -> BatchWords:
        """The words of any of the chunks, given in order."""
        outline = Outline.of(self._batch(rows, with_confidence=False))
        return self.finder.words_of(outline._replace(wants_tokens=wants_tokens), self)

    def kept(self, mode: str) -> Bools:
        """Which chunks a mode keeps."""
        check_mode(mode)
        if mode == "all":
            return np.ones(len(self.chunks), bool)
        if mode == "optimal":
            return gather(self.optimal.matches, self._chunk_rows)
        if mode == "best":
            return self.ranking.is_best
        return LEFT_TO_RIGHT[mode](self.chunks)

    def batch(
        self, mode: str, *, probabilities: bool = False, min_probability: float | None = None
    ) -> Batch:
        """The chunks of a mode. In `best`, a threshold takes the place of the one path."""
        if min_probability is not None:
            mode = "all" if mode == "best" else mode
            rows = np.flatnonzero(self.kept(mode) & (self.ranking.probability >= min_probability))
        else:
            rows = self.kept(mode).nonzero()[0]
        with_confidence = probabilities or mode == "best" or min_probability is not None
        if with_confidence:
            self.ranker()  # fail now, not when a confidence is first read
        # A threshold may break the optimal paths; what is left is a lattice like any other.
        path_mode = mode if min_probability is None else "all"
        return self._batch(
            rows,
            with_confidence,
            lambda number, ranked: self._choices(rows, path_mode, with_confidence, number, ranked),
            is_lattice=mode != "best",
        )

    def _batch(
        self,
        rows: Ints,
        with_confidence: bool,
        choices: Callable[[int, bool], Choices] | None = None,
        is_lattice: bool = False,
    ) -> Batch:
        lattice, tokens, own = self.lattice, self.lattice.tokens, gather(self._chunk_rows, rows)
        first = gather(lattice.start, own)

        def confidences() -> Floats:
            return self.ranking.probability[rows]

        return Batch(
            self.sentences,
            self.grammar.labels,
            [rule.name for rule in self.grammar.rules],
            gather(tokens.sentence, first),
            gather(tokens.start, first),
            gather(tokens.end, gather(lattice.end, own) - 1),
            gather(lattice.label, own),
            gather(lattice.rule, own),
            gather(tokens.start, gather(lattice.head_start, own)),
            gather(tokens.end, gather(lattice.head_end, own) - 1),
            confidences if with_confidence else None,
            choices=choices,
            finder=self.finder,
            find_words=partial(self.finder.words_of, analysis=self),
            is_lattice=is_lattice,
            tokens=tokens.as_cut,
        )

    def _choices(
        self, rows: Ints, mode: str, with_confidence: bool, sentence: int, ranked: bool
    ) -> Choices:
        first, last = (self.lattice.tokens.boundaries[sentence : sentence + 2] + 1).tolist()
        low, high = np.searchsorted(self.chunks.start, [first, last])
        is_free = ranked and mode == "best"
        rows = np.arange(low, high) if is_free else rows[slice(*np.searchsorted(rows, [low, high]))]
        spans = _spans(self.chunks, rows)
        graph: PathGraph
        if is_free:
            graph = free_graph(spans, first, last)
        elif mode == "optimal":
            graph = stepped_graph(spans, first, last, self._optimal_steps(first, last))
        else:
            graph = maximal_graph(spans, first, last)
        if not ranked:
            return Choices((), graph)
        scorer = PathScorer(self.ranking, sentence, rows) if self.can_rank() else None
        own = self._batch(rows, with_confidence)
        alone = replace(own, sentences=[self.sentences[sentence]], sentence=own.sentence * 0)
        return Choices(UnbuiltChunks(alone.chunk_fields()), graph, scorer)

    def _optimal_steps(self, first: int, last: int) -> dict[int, list[int]]:
        """What the optimal paths of a sentence leave outside their chunks."""
        rows = np.arange(*np.searchsorted(self.lattice.start, [first, last]))
        rows = rows[self.optimal.matches[rows] & ~self.lattice.is_chunk[rows]]
        skipped = (np.flatnonzero(self.optimal.skips[first:last]) + first).tolist()
        steps = defaultdict(list, {token: [token + 1] for token in skipped})
        for start, end in _spans(self.lattice, rows):
            steps[start].append(end)
        return steps


def _spans(lattice: Lattice, rows: Ints) -> list[tuple[int, int]]:
    return list(zip(lattice.start[rows].tolist(), lattice.end[rows].tolist(), strict=True))

"""A model applied to the lattices of a grammar."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate
from math import exp

import numpy as np

from troncon.arrays import Bools, Floats, Ints, cached_property
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.decoder import Decoder
from troncon.chunker.ranker.features import Features, Terms, extract
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.scoring import ScoredArcs, scored_arcs
from troncon.chunker.ranker.short_decoder import ShortDecoder
from troncon.chunker.ranker.short_scoring import ShortScorer
from troncon.chunker.ranker.templates import Templates
from troncon.chunker.ranker.traits import Traits, code
from troncon.chunker.ranker.trellis import Trellis
from troncon.grammars.grammar import Grammar


class Describer:
    """Turns a grammar's chunks into a trellis and features. Rules and labels count by name."""

    def __init__(self, grammar: Grammar, labels: Sequence[str], templates: Templates) -> None:
        self.label_count = len(labels) + 1
        self._templates = templates
        self.traits = Traits()
        self._label_numbers = np.array([labels.index(label) for label in grammar.labels])
        self._label_codes = np.array([code(label) for label in grammar.labels], np.uint32)
        self._rule_codes = np.array([code(rule.name) for rule in grammar.rules], np.uint32)

    def describe(self, chunks: Lattice, is_optimal: Bools) -> tuple[Trellis, Features]:
        trellis = Trellis(chunks, self.labels(chunks), self.label_count)
        return trellis, extract(self._templates, self.terms(chunks, is_optimal), trellis)

    def labels(self, chunks: Lattice) -> Ints:
        """The model's number for the label of each chunk."""
        return self._label_numbers.take(chunks.label)

    def terms(self, chunks: Lattice, is_optimal: Bools) -> Terms:
        codes = self._rule_codes.take(chunks.rule), self._label_codes.take(chunks.label)
        return Terms(self.traits.of(chunks.tokens), chunks, is_optimal, *codes)


@dataclass(frozen=True)
class Ranking:
    """The scores of a batch, from which each result is computed when first asked for."""

    chunks: Lattice
    arcs: ScoredArcs
    scale: float

    @cached_property
    def is_best(self) -> Bools:
        """For each chunk, whether it is on the best path."""
        return self._decoder.is_best()

    @cached_property
    def probability(self) -> Floats:
        """For each chunk, the total probability of the paths through it."""
        marginals = self._decoder.marginals(self.scale)
        if marginals is None:
            of_arcs = self._marginals[0].sum(axis=0)
            marginals = self.trellis.by_origin(of_arcs)[: len(self.chunks)]
        return marginals.round(6)

    @cached_property
    def trellis(self) -> Trellis:
        return Trellis(self.chunks, self.arcs.labels, self.arcs.outside + 1)

    @cached_property
    def scores(self) -> Floats:
        """Those of the trellis."""
        arcs = self.arcs
        scores = arcs.link.T[: arcs.outside + 1] + arcs.own
        return scores.take(self.trellis.origin, axis=1).astype(np.float32)

    @cached_property
    def log_partition(self) -> Floats:
        """For each sentence, the log of the total weight of its paths."""
        tokens = self.chunks.tokens
        first_tokens = self.trellis.segment_start[1:-1]
        sentences = np.searchsorted(tokens.boundaries, first_tokens) - 1
        return np.bincount(sentences, self._marginals[1][1:]).astype(float)

    @cached_property
    def arc_of(self) -> Ints:
        """The arc of each chunk, and then of each token."""
        return np.argsort(self.trellis.origin)

    @cached_property
    def _decoder(self) -> Decoder | ShortDecoder:
        return (ShortDecoder if self.chunks.is_short else Decoder)(self.chunks, self.arcs)

    @cached_property
    def _marginals(self) -> tuple[Floats, Floats]:
        return self.trellis.marginals(self.scores.astype(float) * self.scale)


class PathScorer:
    """A ranking's scores for the paths of one sentence, whose chunks are given by their rows."""

    def __init__(self, ranking: Ranking, sentence: int, rows: Ints) -> None:
        trellis = ranking.trellis
        first, last = (ranking.chunks.tokens.boundaries[sentence : sentence + 2] + 1).tolist()
        chunk_arcs = ranking.arc_of[rows]
        token_arcs = ranking.arc_of[len(ranking.chunks) :][first:last]

        def scores(arcs: Ints) -> list[list[int]]:
            own = ranking.scores[:, arcs].astype(np.int64)
            rows: list[list[int]] = np.where(
                trellis.opens[trellis.start[arcs]], own[-1], own
            ).tolist()
            return rows

        self.initial = len(ranking.scores) - 1
        self._first, self._scale = first, ranking.scale
        self._chunks, self._tokens = scores(chunk_arcs), scores(token_arcs)
        self._labels: list[int] = trellis.label[chunk_arcs].tolist()
        self._outside_before = [0, *accumulate(self._tokens[-1])]
        self._log_partition = float(ranking.log_partition[sentence])

    def chunk(self, state: int, number: int) -> tuple[int, int]:
        return self._chunks[state][number], self._labels[number]

    def gap(self, state: int, start: int, end: int) -> tuple[int, int]:
        start, end = start - self._first, end - self._first
        rest = self._outside_before[end] - self._outside_before[start + 1]
        return self._tokens[state][start] + rest, self.initial

    def probability(self, score: int) -> float:
        return float(f"{exp(min(score * self._scale - self._log_partition, 0)):.6g}")


class Ranker:
    def __init__(self, model: Model, grammar: Grammar) -> None:
        self.model = model
        self._describer = Describer(grammar, model.labels, model.templates)
        self.traits = self._describer.traits

    def rank(self, chunks: Lattice, is_optimal: Bools) -> Ranking:
        terms, labels = self._describer.terms(chunks, is_optimal), self._describer.labels(chunks)
        if chunks.is_short:
            return Ranking(chunks, self._short.scored_arcs(terms, labels), self.model.scale)
        return Ranking(chunks, scored_arcs(self.model, terms, labels), self.model.scale)

    @cached_property
    def _short(self) -> ShortScorer:
        return ShortScorer(self.model)

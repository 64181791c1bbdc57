"""The same scores as `scoring` gives, for a few tokens.

There the number of array operations is all that counts, so every template is hashed at once.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from troncon.arrays import Ints
from troncon.chunker.ranker.clauses import Clauses
from troncon.chunker.ranker.decisions import View, reader_of
from troncon.chunker.ranker.features import ODD, ODD_TOO, Terms, decision_plans, labelled
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.scoring import ScoredArcs, own_scores
from troncon.chunker.ranker.templates import OF_CHUNKS, PLACES
from troncon.chunker.ranker.traits import Codes, ListedTraits, TokenTraits, code
from troncon.chunker.ranker.weights import Table, shift_of

_OF_CHUNKS = ("label", *OF_CHUNKS)
_SHIFT = np.array(15, np.uint32)


class _Rounds(NamedTuple):
    """What goes into each template's hash at each round. All end together, and so start apart.

    A hash stays zero until its seed comes in. The last round brings no term.
    """

    #: The number of a term; or -1, which is for a row of zeros.
    terms: Ints
    seeds: Codes

    @classmethod
    def of(cls, templates: Sequence[str], terms: Sequence[str], count: int) -> "_Rounds":
        numbers = np.full((count + 1, len(templates)), -1)
        seeds = np.zeros((*numbers.shape, 1), np.uint32)
        for column, template in enumerate(templates):
            own = [terms.index(term) for term in template.split()]
            numbers[count - len(own) : count, column] = own
            seeds[count - len(own), column] = code(template)
        return cls(numbers, seeds)

    def inputs(self, values: Codes) -> Codes:
        """A row for each round, from a row for each term."""
        inputs = values.take(self.terms, axis=0)
        inputs ^= self.seeds
        return inputs.reshape(len(inputs), -1)


class ShortScorer:
    def __init__(self, model: Model) -> None:
        self._model = model
        of_positions = model.templates.position
        of_arcs = labelled([*model.templates.chunk, *model.templates.link])
        at, on = (_placed_terms(templates) for templates in (of_positions, of_arcs))
        count = max((len(one.split()) for one in (*of_positions, *of_arcs)), default=0)
        self._position_rounds = _Rounds.of(of_positions, [":".join(term) for term in at], count)
        self._arc_rounds = _Rounds.of(of_arcs, [*map(":".join, on), *_OF_CHUNKS], count)
        self._traits = sorted({"kind", *(trait for trait, _ in (*at, *on))})
        self._position_terms = [(self._traits.index(trait), int(offset)) for trait, offset in at]
        self._arc_traits = np.array([self._traits.index(trait) for trait, _ in on], int)[:, None]
        self._arc_places = np.array([PLACES.index(place) for _, place in on], int)
        self._firsts = np.flatnonzero(self._arc_places == PLACES.index("first"))
        self._first_traits = self._arc_traits[self._firsts, 0]
        self._position_cells = lru_cache(maxsize=256)(self._find_position_cells)
        self._decisions = [
            (
                plan.decision,
                [reader_of(term) for term in plan.terms],
                list(zip(plan.seeds.tolist(), plan.rounds.T.tolist(), strict=True)),
            )
            for plan in decision_plans(model.templates)
        ]

    def scored_arcs(self, terms: Terms, labels: Ints) -> ScoredArcs:
        chunks, weights, outside = terms.chunks, self._model.weights, len(self._model.labels)
        table = np.array([terms.traits[name] for name in self._traits], np.uint32)
        at = self._position_rounds.inputs(self._at_positions(table, chunks.tokens.boundaries))
        on = self._arc_rounds.inputs(self._on_arcs(table, terms))
        hashes = _hashed(np.concatenate([at, on], axis=1))
        size, split = table.shape[1], len(self._model.templates.chunk)
        of_arcs = hashes[at.shape[1] :].reshape(-1, len(chunks) + size)
        position = _sums(weights.position, hashes[: at.shape[1]].reshape(-1, size))
        chunk = _sums(weights.chunk, of_arcs[:split, : len(chunks)])
        self._add_decisions(position.reshape(2 * size, -1), terms.traits)
        own = own_scores(chunks, labels, outside, position, chunk)
        return ScoredArcs(labels, outside, own, _sums(weights.link, of_arcs[split:]))

    def _at_positions(self, table: Codes, boundaries: Ints) -> Codes:
        values = np.zeros((len(self._position_terms) + 1, table.shape[1]), np.uint32)
        values[:-1] = table.take(self._position_cells(*boundaries.tolist()))
        return values

    def _find_position_cells(self, *boundaries: int) -> Ints:
        """Where each term of each position is in the table of traits."""
        stops, positions = np.array(boundaries), np.arange(boundaries[-1] + 1)
        after = stops.searchsorted(positions)
        traits, offsets = np.array(self._position_terms, int).reshape(-1, 2).T[:, :, None]
        seen = (positions + offsets).clip(stops[np.maximum(after - 1, 0)], stops[after])
        cells: Ints = traits * len(positions) + seen
        return cells

    def _on_arcs(self, table: Codes, terms: Terms) -> Codes:
        count, size, placed = len(terms.chunks), table.shape[1], len(self._arc_places)
        values = np.zeros((placed + len(_OF_CHUNKS) + 1, count + size), np.uint32)
        places = np.array([terms.places[name] for name in PLACES]).take(self._arc_places, axis=0)
        values[:placed, :count] = table[self._arc_traits, places]
        values[placed:-1, :count] = [terms.on_chunk(name) for name in _OF_CHUNKS]
        values[self._firsts, count:] = table.take(self._first_traits, axis=0)
        return values

    def _add_decisions(self, halves: Table, traits: TokenTraits) -> None:
        """See `Features.decided` for the rows of `halves`."""
        if not self._decisions:
            return
        clauses, hashes, decided = Clauses(ListedTraits(traits)), [], []
        for (find, is_of_head), readers, templates in self._decisions:
            for place in find(clauses):
                view = View(clauses, place)
                hashes.append(_hashed_decision(templates, [*[read(view) for read in readers], 0]))
                decided.append(2 * place + 3 * is_of_head)
        if decided:
            halves[decided] += _sums(self._model.weights.decision, np.array(hashes, np.uint32).T)


def _placed_terms(templates: Sequence[str]) -> list[tuple[str, str]]:
    """The trait and the place of each term that has a place."""
    parts = (term.partition(":") for term in sorted(set(" ".join(templates).split())))
    return [(trait, place) for trait, _, place in parts if place]


def _hashed(inputs: Codes) -> Codes:
    hashes: Codes = inputs[0]
    for values in inputs[1:]:
        hashes *= ODD
        hashes ^= hashes >> _SHIFT
        hashes ^= values
    hashes *= ODD_TOO
    return hashes


def _hashed_decision(templates: list[tuple[int, list[int]]], values: list[int]) -> list[int]:
    """Each template is its seed and the numbers of its terms."""
    odd, hashes = int(ODD), []
    for state, terms in templates:
        for term in terms:
            state = (state ^ values[term]) * odd
        hashes.append(state & 0xFFFFFFFF)
    return hashes


def _sums(table: Table, hashes: Codes) -> Table:
    rows = table.take(hashes >> shift_of(table), axis=0).astype(np.int16)
    sums: Table = np.add.reduce(rows, 0, np.int16)
    return sums

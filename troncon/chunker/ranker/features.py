"""Features: the hashed values of a model's templates, over a batch."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, gather
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.clauses import Clauses
from troncon.chunker.ranker.decisions import DECISIONS, Decision, View
from troncon.chunker.ranker.templates import Templates
from troncon.chunker.ranker.traits import Codes, TokenTraits, Values, code
from troncon.chunker.ranker.trellis import Trellis

# As arrays, which NumPy takes in faster than numbers.
ODD = np.array(0x9E3779B1, np.uint32)
ODD_TOO = np.array(0x85EBCA6B, np.uint32)
_ZERO = np.zeros(1, np.uint32)


class Features(NamedTuple):
    """32-bit hashes, one row per template."""

    position: Codes  # a column per position
    chunk: Codes  # a column per chunk
    link: Codes  # a column per arc of the trellis
    decision: Codes  # a column per decision
    #: What each decision is about: twice a position for what starts there, plus one for what ends.
    decided: Ints

    @property
    def hashes(self) -> tuple[Codes, ...]:
        """Those of each table of weights."""
        return self[:-1]


class Terms:
    """The value of each term of the templates, over a batch."""

    def __init__(
        self,
        traits: TokenTraits,
        chunks: Lattice,
        is_optimal: Bools,
        rule_codes: Codes,
        label_codes: Codes,
    ) -> None:
        """`rule_codes` and `label_codes` hash the names of each chunk's rule and label."""
        traits |= _optimal_labels(chunks, is_optimal, label_codes)
        self.traits, self.chunks = traits, chunks
        self.places = {
            "before": chunks.start - 1,
            "first": chunks.start,
            "before_head": np.maximum(chunks.head_start - 1, chunks.start),
            "head": chunks.head_end - 1,
            "last": chunks.end - 1,
            "after": chunks.end,
        }
        self._at_positions: dict[str, Values] = {}
        self._on_chunks: dict[str, Values] = {
            "label": label_codes,
            "rule": rule_codes,
            "optimal": is_optimal.astype(np.uint32),
            "length": np.minimum(chunks.end - chunks.start, 6).astype(np.uint32),
            "doubts": chunks.doubts.astype(np.uint32),
            "kinds": _sequences(traits["kind"], chunks),
        }

    def at_position(self, term: str) -> Values:
        if term not in self._at_positions:
            trait, _, offset = term.partition(":")
            boundaries = self.chunks.tokens.boundaries
            self._at_positions[term] = _shifted(self.traits[trait], int(offset), boundaries)
        return self._at_positions[term]

    def on_chunk(self, term: str) -> Values:
        if term not in self._on_chunks:
            trait, _, place = term.partition(":")
            self._on_chunks[term] = gather(self.traits[trait], self.places[place])
        return self._on_chunks[term]

    def on_token(self, term: str) -> Values:
        """A token left outside is its own `first`. Any other term is one zero for all."""
        trait, _, place = term.partition(":")
        return self.traits[trait] if place == "first" else _ZERO


def extract(templates: Templates, terms: Terms, trellis: Trellis) -> Features:
    """All the hashes at once, for training."""

    def stacked(group: Sequence[str], values: Callable[[str], Values], size: int) -> Codes:
        hashes = np.empty((len(group), size), np.uint32)
        for row, template in zip(hashes, group, strict=True):
            row[:] = hashed(template, values)
        return hashes

    tokens, chunks, link = len(terms.chunks.tokens), len(terms.chunks), labelled(templates.link)
    of_links = [stacked(link, terms.on_chunk, chunks), stacked(link, terms.on_token, tokens)]
    return Features(
        stacked(templates.position, terms.at_position, tokens),
        stacked(labelled(templates.chunk), terms.on_chunk, chunks),
        np.hstack(of_links).take(trellis.origin, axis=1),
        *of_decisions(templates, terms.traits),
    )


def labelled(templates: Sequence[str]) -> list[str]:
    return [f"label {template}" for template in templates]


def hashed(template: str, values: Callable[[str], Values]) -> Codes:
    """A new array, of one element if no term varies."""
    hashes = np.array([code(template)], np.uint32)
    for term in template.split():
        own = values(term)
        hashes = np.bitwise_xor(hashes, own, out=hashes if len(own) == len(hashes) else None)
        hashes *= ODD
        hashes ^= hashes >> 15
    hashes *= ODD_TOO
    return hashes


def of_decisions(templates: Templates, traits: TokenTraits) -> tuple[Codes, Ints]:
    """The last two fields of `Features`."""
    plans = decision_plans(templates)
    if not plans:
        return np.zeros((0, 0), np.uint32), np.zeros(0, np.int64)
    clauses, hashes, decided = Clauses(traits), [], []
    for plan in plans:
        at = plan.decision.find(clauses)
        hashes.append(_hashed_together(plan, View(clauses, at)))
        decided.append(2 * at + 3 * plan.decision.is_of_head)
    return np.concatenate(hashes, axis=1), np.concatenate(decided)


class Plan(NamedTuple):
    """How to hash the templates of a decision together, since they have few columns."""

    decision: Decision
    seeds: Codes
    terms: list[str]
    #: For the first term of each template, the second and so on: its number, or -1 past the last.
    rounds: Ints


def decision_plans(templates: Templates) -> list[Plan]:
    groups = {name: tuple(getattr(templates, name)) for name in DECISIONS}
    height = max(map(len, groups.values()))
    return [_plan(name, group, height) for name, group in groups.items() if group]


@lru_cache(maxsize=64)
def _plan(name: str, templates: tuple[str, ...], height: int) -> Plan:
    """Empty templates make up the height."""
    split = [template.split() for template in templates] + [[]] * (height - len(templates))
    terms = sorted({term for template in split for term in template})
    rounds = np.full((max(map(len, split)), height), -1)
    for column, template in enumerate(split):
        rounds[: len(template), column] = [terms.index(term) for term in template]
    seeds = [code(" ".join([name, *template])) for template in split]
    return Plan(DECISIONS[name], np.array(seeds, np.uint32), terms, rounds)


def _hashed_together(plan: Plan, view: View) -> Codes:
    values = np.zeros((len(plan.terms) + 1, len(view.at)), np.uint32)
    for row, term in zip(values, plan.terms, strict=False):
        row[:] = view.term(term)
    hashes = np.repeat(plan.seeds[:, None], len(view.at), axis=1)
    for terms in plan.rounds:
        hashes ^= values[terms]
        hashes *= ODD
    return hashes


def _shifted(values: Values, offset: int, boundaries: Ints) -> Values:
    """For each position, the value of the token that far off, stopping at the sentence's ends."""
    for step in range(abs(offset)):
        moved = np.empty_like(values)
        if offset > 0:
            moved[:-1], moved[boundaries] = values[1:], values[boundaries]
        else:
            moved[1:], moved[0] = values[:-1], values[0]
            if step:
                moved[boundaries[:-1] + 1] = values[boundaries[:-1] + 1]
        values = moved
    return values


def _optimal_labels(chunks: Lattice, is_optimal: Bools, labels: Codes) -> dict[str, Codes]:
    """The labels of the optimal chunks that start at each token, and that end just before it."""
    sums: dict[str, NDArray[np.uint32]] = {}
    optimal = is_optimal.nonzero()[0]
    labels = labels[optimal]
    for name, positions in (("starting", chunks.start), ("ending", chunks.end)):
        sums[name] = np.zeros(len(chunks.tokens), np.uint32)
        np.add.at(sums[name], positions[optimal], labels)
    return sums


def _sequences(kinds: Values, chunks: Lattice) -> Codes:
    """A hash of the kinds in each chunk. Their order goes without saying."""
    totals = np.zeros(len(kinds) + 1, np.uint32)
    np.add.accumulate(kinds, dtype=np.uint32, out=totals[1:])
    sums: Codes = totals.take(chunks.end) - totals.take(chunks.start)
    return sums

"""Features: the hashed values of a model's templates, over a batch."""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.clauses import Clauses
from troncon.chunker.ranker.decisions import DECISIONS, View
from troncon.chunker.ranker.templates import Templates
from troncon.chunker.ranker.traits import Codes, TokenTraits, Values, code
from troncon.chunker.ranker.trellis import Trellis

_ODD = np.uint32(0x9E3779B1)
_ODD_TOO = np.uint32(0x85EBCA6B)
#: Up to this many columns, the number of array operations costs more than their length.
_FEW = 500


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


def extract(
    templates: Templates,
    traits: TokenTraits,
    chunks: Lattice,
    trellis: Trellis,
    is_optimal: Bools,
    rule_codes: Codes,
    label_codes: Codes,
) -> Features:
    """`rule_codes` and `label_codes` hash the names of each chunk's rule and label."""
    traits |= _optimal_labels(chunks, is_optimal, label_codes)
    size = len(chunks.tokens)
    of_chunks = {
        "label": label_codes,
        "rule": rule_codes,
        "optimal": is_optimal.astype(np.uint32),
        "length": np.minimum(chunks.end - chunks.start, 6).astype(np.uint32),
        "doubts": chunks.doubts.astype(np.uint32),
        "kinds": _sequences(traits["kind"], chunks),
    }
    places = {
        "before": chunks.start - 1,
        "first": chunks.start,
        "before_head": np.maximum(chunks.head_start - 1, chunks.start),
        "head": chunks.head_end - 1,
        "last": chunks.end - 1,
        "after": chunks.end,
    }

    def at_position(trait: str, offset: str) -> Values:
        return _shifted(traits[trait], int(offset), chunks.tokens.boundaries)

    def on_chunk(trait: str, place: str) -> Values:
        return traits[trait].take(places[place]) if place else of_chunks[trait]

    def on_arc(trait: str, place: str) -> Values:
        if place == "first":
            return traits[trait].take(trellis.start)
        return np.concatenate([on_chunk(trait, place), np.zeros(size, np.uint32)])[trellis.origin]

    return Features(
        _hashed(templates.position, at_position, size),
        _hashed([f"label {t}" for t in templates.chunk], on_chunk, len(chunks)),
        _hashed([f"label {t}" for t in templates.link], on_arc, len(trellis)),
        *_of_decisions(templates, traits),
    )


def _of_decisions(templates: Templates, traits: TokenTraits) -> tuple[Codes, Ints]:
    groups = {name: tuple(getattr(templates, name)) for name in DECISIONS}
    height = max(map(len, groups.values()))
    hashes, decided = [np.zeros((height, 0), np.uint32)], [np.zeros(0, np.int64)]
    if height:
        clauses = Clauses(traits)
        for name, (find, is_of_head) in DECISIONS.items():
            if groups[name] and len(at := find(clauses)):
                hashes.append(
                    _hashed_together(_plan(name, groups[name], height), View(clauses, at))
                )
                decided.append(2 * at + 3 * is_of_head)
    return np.concatenate(hashes, axis=1), np.concatenate(decided)


class _Plan(NamedTuple):
    """How to hash some templates together, which costs less when there are few columns."""

    seeds: Codes
    terms: list[str]
    #: For the first term of each template, the second and so on: its number, or -1 past the last.
    rounds: Ints


@lru_cache(maxsize=64)
def _plan(name: str, templates: tuple[str, ...], height: int) -> _Plan:
    """Empty templates make up the height."""
    split = [template.split() for template in templates] + [[]] * (height - len(templates))
    terms = sorted({term for template in split for term in template})
    rounds = np.full((max(map(len, split)), height), -1)
    for column, template in enumerate(split):
        rounds[: len(template), column] = [terms.index(term) for term in template]
    seeds = [code(" ".join([name, *template])) for template in split]
    return _Plan(np.array(seeds, np.uint32), terms, rounds)


def _hashed_together(plan: _Plan, view: View) -> Codes:
    values = np.zeros((len(plan.terms) + 1, len(view.at)), np.uint32)
    for row, term in zip(values, plan.terms, strict=False):
        row[:] = view.term(term)
    hashes = np.repeat(plan.seeds[:, None], len(view.at), axis=1)
    for terms in plan.rounds:
        hashes ^= values[terms]
        hashes *= _ODD
    return hashes


def _hashed(templates: Sequence[str], look_up: Callable[[str, str], Values], size: int) -> Codes:
    @cache
    def values(term: str) -> Values:
        trait, _, place = term.partition(":")
        return look_up(trait, place)

    if size <= _FEW and any(map(str.split, templates)):
        return _hashed_by_rounds(templates, values)
    hashes = np.empty((len(templates), size), np.uint32)
    high_bits = np.empty(size, np.uint32)
    for row, template in zip(hashes, templates, strict=True):
        row[:] = code(template)
        for term in template.split():
            row ^= values(term)
            row *= _ODD
            row ^= np.right_shift(row, 15, out=high_bits)
        row *= _ODD_TOO
    return hashes


def _hashed_by_rounds(templates: Sequence[str], values: Callable[[str], Values]) -> Codes:
    """The same hashes in a few operations, whose number is all that counts for one sentence."""
    plan = _plan("", tuple(templates), len(templates))
    table = np.array([values(term) for term in plan.terms], np.uint32)
    hashes = np.array([code(template) for template in templates], np.uint32)[:, None]
    for terms in plan.rounds:
        mixed = (hashes ^ table[terms]) * _ODD
        hashes = np.where(terms[:, None] < 0, hashes, mixed ^ mixed >> 15)
    return hashes * _ODD_TOO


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
    optimal = np.flatnonzero(is_optimal)
    for name, positions in (("starting", chunks.start), ("ending", chunks.end)):
        sums[name] = np.zeros(len(chunks.tokens), np.uint32)
        np.add.at(sums[name], positions[optimal], labels[optimal])
    return sums


def _sequences(kinds: Values, chunks: Lattice) -> Codes:
    """A hash of the kinds in each chunk. Their order goes without saying."""
    totals = np.concatenate([np.zeros(1, np.uint32), np.cumsum(kinds, dtype=np.uint32)])
    sums: Codes = totals[chunks.end] - totals[chunks.start]
    return sums

"""Features: hashed combinations of traits, named by templates that each model carries with it.

A template is some terms, such as `word:-1 tags:0`. At a position, `:n` is the n-th token from the
one that follows it. On an arc, a term names a token (`word:head`) or a trait of the arc (`rule`).
"""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.traits import TRAITS, Codes, TokenTraits, Values, code
from troncon.chunker.ranker.trellis import Trellis

_TRAITS = (*TRAITS, "starting", "ending")
_OF_CHUNKS = ("rule", "optimal", "length", "kinds")
_PLACES = ("before", "first", "before_head", "head", "last", "after")
_MAX_TEMPLATES = 100  # so that a sum of 8-bit weights, and of two such sums, fits 16 bits
_ODD = np.uint32(0x9E3779B1)
_ODD_TOO = np.uint32(0x85EBCA6B)


class Templates(NamedTuple):
    #: Each has a weight per label that starts at the position, and per label that ends there.
    position: Sequence[str]
    #: Each has one weight. The chunk's label is part of every one.
    chunk: Sequence[str]
    #: Each has a weight per previous label. The arc's label is part of every one.
    link: Sequence[str]


def listed(text: str) -> list[str]:
    return [" ".join(template.split()) for template in text.split(",")]


TEMPLATES = Templates(
    position=listed(
        """word:-1, word:0, word:1, tags:-1, tags:0, suffix:0, word:-1 word:0, word:0 word:1,
        kind:-1 kind:0, kind:0 kind:1, kind:-2 kind:-1 kind:0, kind:-1 kind:0 kind:1,
        word:-1 kind:0, kind:-1 word:0, shape:-1 shape:0 shape:1,
        anchor_lemma:0 kind:0, anchor_kind:0 lemma:0, verb_lemma:0 kind:0,
        negation:0 kind:0, verb_before:0 verb_after:0 kind:0,
        anchor_inflection:0 inflection:0 tags:0, unit_ahead:0 unit_across:0,
        starting:0 ending:0 kind:0, starting:-1 ending:0 starting:0 starting:1"""
    ),
    chunk=listed(
        """rule length optimal, rule tags:head, word:head, lemma:head kind:first, suffix:head rule,
        kinds, word:first word:head, word:before_head tags:head rule, kind:before rule kind:after,
        kind:first inflection:head anchor_kind:first, inflection:head inflection:after tags:after,
        kind:first shape:head kind:after"""
    ),
    link=listed("rule optimal, kind:first, word:first, tags:head"),
)


class Features(NamedTuple):
    """32-bit hashes, one row per template."""

    position: Codes  # a column per position
    chunk: Codes  # a column per chunk
    link: Codes  # a column per arc of the trellis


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
    neighbours = _neighbours(chunks.tokens.boundaries)

    def at_position(trait: str, offset: str) -> Values:
        return traits[trait].take(neighbours(int(offset)))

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
    )


def _hashed(templates: Sequence[str], look_up: Callable[[str, str], Values], size: int) -> Codes:
    @cache
    def values(term: str) -> Values:
        trait, _, place = term.partition(":")
        return look_up(trait, place)

    hashes = np.empty((len(templates), size), np.uint32)
    for row, template in zip(hashes, templates, strict=True):
        row[:] = code(template)
        for term in template.split():
            row ^= values(term)
            row *= _ODD
            row ^= row >> 15
        row *= _ODD_TOO
    return hashes


def _neighbours(boundaries: Ints) -> Callable[[int], Ints]:
    """For an offset, the token that far from each position, stopping at the sentence's ends."""
    lengths = np.diff(boundaries, prepend=-1)
    last = np.repeat(boundaries, lengths)
    first = np.maximum(last - np.repeat(lengths, lengths), 0)
    return cache(lambda offset: (np.arange(len(last)) + offset).clip(first, last))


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


def check_templates(templates: Templates) -> None:
    """Raise ValueError unless this version can compute every term."""
    on_arcs = {*_OF_CHUNKS, *(f"{trait}:{place}" for trait in _TRAITS for place in _PLACES)}
    at_positions = {f"{trait}:{offset}" for trait in _TRAITS for offset in range(-5, 6)}
    for group, known in zip(templates, (at_positions, on_arcs, on_arcs), strict=True):
        if len(group) > _MAX_TEMPLATES:
            raise ValueError("too many features")
        for term in " ".join(group).split():
            if term not in known:
                raise ValueError(f"unknown feature {term}")

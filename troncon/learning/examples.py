"""Gold sentences made ready for training: their features, and the arcs that the gold allows."""

from typing import NamedTuple

import numpy as np

from troncon.arrays import Bools, bounds_of, ranges
from troncon.chunker.analysis import Analysis
from troncon.chunker.ranker.features import Features
from troncon.chunker.ranker.ranker import Describer
from troncon.chunker.ranker.trellis import Trellis
from troncon.documents.batch import Batch


class Example(NamedTuple):
    """A small batch. Arrays have one element per arc."""

    trellis: Trellis
    features: Features
    #: The gold's arcs. Inside a gold chunk that the grammar cannot produce, any arc will do.
    is_allowed: Bools
    is_gold: Bools
    weight: float


def prepare(analysis: Analysis, weight: float, describer: Describer) -> tuple[Example, Bools]:
    """An example from the analysis of gold sentences; and which gold chunks the lattice has."""
    sentences, labels, tokens = analysis.sentences, analysis.grammar.labels, analysis.lattice.tokens
    trellis, features = describer.describe(analysis.chunks, analysis.kept("optimal"))
    gold = Batch.of(sentences)
    origins = bounds_of(np.array([len(sentence.text) + 1 for sentence in sentences]))
    token_start, token_end = (origins[tokens.sentence] + o for o in (tokens.start, tokens.end))
    gold_start, gold_end = (origins[gold.sentence] + o for o in (gold.start, gold.end))
    # The tokens that each gold chunk touches, whether or not its ends are those of tokens.
    first = np.searchsorted(token_end, gold_start, side="right")
    after = np.maximum(np.searchsorted(token_start, gold_end), first)
    is_exact = (token_start[first] == gold_start) & (token_end[after - 1] == gold_end)
    numbers = np.array([labels.index(x) if x in labels else len(labels) for x in gold.labels], int)

    size = len(tokens) + 1
    arc_keys = (trellis.label * size + trellis.start) * size + trellis.end
    gold_keys = np.where(is_exact, (numbers[gold.label] * size + first) * size + after, -1)
    gold_keys[numbers[gold.label] == len(labels)] = -1
    is_found = np.isin(gold_keys, arc_keys)
    is_gold = np.isin(arc_keys, gold_keys)

    is_taken, is_free = np.zeros((2, len(tokens)), bool)
    is_taken[ranges(first[is_found], (after - first)[is_found])] = True
    is_free[ranges(first[~is_found], (after - first)[~is_found])] = True
    free_before = bounds_of((is_free & ~is_taken).astype(np.int64))
    is_inside_free = free_before[trellis.end] - free_before[trellis.start]
    is_allowed = is_gold | (is_inside_free == trellis.end - trellis.start)
    is_allowed |= (trellis.label == len(labels)) & ~is_taken[trellis.start]
    return Example(trellis, features, is_allowed, is_gold, weight), is_found

"""Training a ranker on gold sentences, from the examples to a calibrated model."""

import random
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.ranker import Describer
from troncon.chunker.ranker.templates import TEMPLATES, Templates
from troncon.chunker.ranker.weights import Weights, arc_scores, look_up
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.learning.adagrad import Learner
from troncon.learning.examples import Example, prepare

#: A step learns from about this many characters; from fewer if that would make too few steps.
STEP_CHARACTERS = 6000
MIN_STEPS = 40
#: One example in this many is held out at first, to measure how sure the model may be.
HELD_OUT = 6
TRUSTED = 0.5
TEMPERATURES = np.geomspace(0.5, 4, 22)


class Corpus(NamedTuple):
    sentences: Sequence[Sentence]
    #: Only a corpus of full weight is trusted to calibrate the model, and has its misses reported.
    weight: float = 1.0


@dataclass(frozen=True)
class Settings:
    epochs: int = 6
    rate: float = 0.07
    dropout: float = 0.15
    #: The position table has 2 ** bits rows.
    bits: int = 18
    seed: int = 0
    templates: Templates = TEMPLATES
    #: Further epochs, on the corpora of `TRUSTED` weight alone, so that their conventions prevail.
    closing_epochs: int = 0
    #: The weights are the mean of this many runs, each with its own order and dropout.
    runs: int = 1


@dataclass
class Trained:
    model: Model
    #: The gold chunks that the grammar cannot produce.
    unreachable: list[tuple[Sentence, Chunk]] = field(default_factory=list)


def train_ranker(
    pipeline: Pipeline,
    corpora: Sequence[Corpus],
    settings: Settings,
    on_progress: Callable[[float], object] = lambda _: None,
) -> Trained:
    """Learn from all but some held-out gold, calibrate on that, then learn from it as well."""
    labels = pipeline.grammar.labels
    describer = Describer(pipeline.grammar, labels, settings.templates)
    shuffler = random.Random(settings.seed)
    gold, others, unreachable = examples_of(pipeline, corpora, describer, shuffler)
    held_out = gold[HELD_OUT - 1 :: HELD_OUT]

    def fit(examples: list[Example], run: int) -> Weights:
        """Run 0 is the one to calibrate."""
        zeros = Weights.zeros(len(labels) + 1, settings.bits)
        seed = settings.seed + max(run - 1, 0)
        learner = Learner(zeros, len(labels) + 1, settings.rate, settings.dropout, seed)
        for epoch in range(settings.epochs):
            for example in shuffler.sample(examples, len(examples)):
                learner.learn(example)
            on_progress((run + (epoch + 1) / settings.epochs) / (settings.runs + 1))
        trusted = [example for example in examples if example.weight >= TRUSTED]
        for _ in range(settings.closing_epochs):
            for example in shuffler.sample(trusted, len(trusted)):
                learner.learn(example)
        return learner.weights

    temperature = 1.0
    if held_out:
        rest = [example for i, example in enumerate(gold, 1) if i % HELD_OUT]
        temperature = _temperature(fit(rest + others, 0), held_out, len(labels) + 1)
    runs = [fit(gold + others, run + 1) for run in range(settings.runs)]
    weights, unit = quantised(Weights(*(np.mean(tables, 0) for tables in zip(*runs, strict=True))))
    model = Model(tuple(labels), settings.templates, weights, unit / temperature)
    return Trained(model, unreachable)


def examples_of(
    pipeline: Pipeline, corpora: Sequence[Corpus], describer: Describer, shuffler: random.Random
) -> tuple[list[Example], list[Example], list[tuple[Sentence, Chunk]]]:
    """The examples of full weight, the others, and the chunks of the first that no rule gives."""
    gold: list[Example] = []
    others: list[Example] = []
    unreachable = []
    for corpus in corpora:
        for group in _groups(corpus.sentences, shuffler):
            example, is_found = prepare(pipeline.analyse(group), corpus.weight, describer)
            (gold if corpus.weight >= 1 else others).append(example)
            if corpus.weight >= 1:
                unreachable += _unreachable(group, is_found.tolist())
    places = {id(s): i for i, s in enumerate(s for corpus in corpora for s in corpus.sentences)}
    unreachable.sort(key=lambda pair: places[id(pair[0])])
    return gold, others, unreachable


def _groups(sentences: Sequence[Sentence], shuffler: random.Random) -> Iterator[list[Sentence]]:
    """The sentences in groups of one step each. Neighbours stay apart, for steadier steps."""
    size = sum(len(sentence.text) for sentence in sentences)
    count = min(len(sentences), max(MIN_STEPS, size // STEP_CHARACTERS))
    shuffled = shuffler.sample(sentences, len(sentences))
    return (shuffled[i::count] for i in range(count))


def _unreachable(group: list[Sentence], is_found: list[bool]) -> list[tuple[Sentence, Chunk]]:
    pairs = [
        (sentence, chunk)
        for sentence in group
        for chunk in sorted(sentence.chunks, key=lambda c: (c.start, c.end, c.label))
    ]
    return [pair for pair, found in zip(pairs, is_found, strict=True) if not found]


def _temperature(weights: Weights, examples: Sequence[Example], label_count: int) -> float:
    """The divisor of scores whose marginals come closest to the gold, by squared error."""
    errors = np.zeros(len(TEMPERATURES))
    for example in examples:
        trellis = example.trellis
        scores = arc_scores(look_up(weights, example.features), trellis, label_count)
        is_chunk = trellis.label < label_count - 1
        for i, temperature in enumerate(TEMPERATURES.tolist()):
            marginals = trellis.marginals(scores / temperature)[0].sum(axis=0)
            errors[i] += np.square(marginals - example.is_gold)[is_chunk].sum()
    return float(TEMPERATURES[errors.argmin()])


def quantised(weights: Weights) -> tuple[Weights, float]:
    """Weights as 8-bit integers, and what one unit of those is worth."""
    unit = max(float(np.abs(table).max()) for table in weights) / 127 or 1.0
    return Weights(*(np.round(table / unit).astype(np.int8) for table in weights)), unit

"""Adapting a ranker to a user's gold: a few small steps from the weights that it has."""

import random
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.model import Model
from troncon.chunker.ranker.ranker import Describer
from troncon.chunker.ranker.weights import Table, Weights
from troncon.documents.document import Sentence
from troncon.errors import warn
from troncon.evaluation.alignment import Aligned
from troncon.evaluation.scoring import Score, score
from troncon.learning import adagrad
from troncon.learning.crf import Progress
from troncon.learning.learners import Learned, chunked_with
from troncon.learning.ranker import Corpus, examples_of, quantised

EPOCHS = 4
#: With none of the base's corpora at hand, only small steps keep it from forgetting them.
RATE = 0.03
DROPOUT = 0.1


@dataclass(frozen=True)
class Adapter:
    """A learner that starts from the model of its pipeline."""

    pipeline: Pipeline
    silver: Corpus
    epochs: int = EPOCHS
    seed: int = 0

    @property
    def base(self) -> Model:
        return relabelled(self.pipeline.model, self.pipeline.grammar.labels)

    def __call__(self, gold: Sequence[Sentence], on_progress: Progress) -> Learned:
        base, shuffler = self.base, random.Random(self.seed)
        describer = Describer(self.pipeline.grammar, base.labels, base.templates)
        corpora = [Corpus(gold), self.silver]
        own, others, unreachable = examples_of(self.pipeline, corpora, describer, shuffler)
        examples = own + others
        # The base's calibration is kept: gold that was chosen for its doubt would skew another.
        start = Weights(*(table * np.float32(base.scale) for table in base.weights))
        learner = adagrad.Learner(start, len(base.labels) + 1, RATE, DROPOUT, self.seed)
        for epoch in range(self.epochs):
            for example in shuffler.sample(examples, len(examples)):
                learner.learn(example)
            on_progress((epoch + 1) / self.epochs)
        weights, unit = quantised(learner.weights)
        model = replace(base, weights=weights, scale=unit)
        return Learned(model, lambda text: chunked_with(model, self.pipeline, text), unreachable)

    def baseline(self, gold: Sequence[Sentence]) -> Score:
        """The score before adapting."""
        found = chunked_with(self.base, self.pipeline, gold)
        return score(map(Aligned, gold, (sentence.chunks for sentence in found)))


def relabelled(model: Model, labels: Sequence[str]) -> Model:
    """A model with a grammar's labels, in its order. One that is new starts with no weight."""
    if model.labels == tuple(labels):
        return model
    old, new = [*model.labels, None], [*labels, None]  # the last stands for no chunk
    shared = [label for label in new if label in old]
    sources, targets = ([names.index(label) for label in shared] for names in (old, new))
    old_width, width = model.weights.link.shape[1], 1 << len(labels).bit_length()

    def moved(table: Table) -> Table:
        blocks = table.reshape(len(table), -1, old_width)
        wider = np.zeros((*blocks.shape[:2], width), table.dtype)
        wider[..., targets] = blocks[..., sources]
        return wider.reshape(len(table), -1)

    position, chunk, link, decision = model.weights
    weights = Weights(moved(position), chunk, moved(link), moved(decision))
    return replace(model, labels=tuple(labels), weights=weights)


def distinct(gold: Sequence[Sentence]) -> list[Sentence]:
    """Each text once, as it was last given.

    A page's downloads repeat one another, and no sentence may be scored by a model of its copy.
    """
    latest = {sentence.text: sentence for sentence in gold}
    if outdated := [one for one in gold if _spans(one) != _spans(latest[one.text])]:
        text, source = outdated[0].text, latest[outdated[0].text].source
        others = len({one.text for one in outdated}) - 1
        which = f"«{text[:60]}»" + f" and {others:,} more" * (others > 0)
        warn(f"{source}: the gold chunks {which} in different ways, and the last way is learned")
    return [sentence for sentence in gold if latest[sentence.text] is sentence]


def _spans(sentence: Sentence) -> list[tuple[int, int, str]]:
    return [(chunk.start, chunk.end, chunk.label) for chunk in sentence.chunks]

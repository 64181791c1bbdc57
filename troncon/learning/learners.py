"""The two kinds of model behind one interface, and cross-validation of either."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple, Protocol, cast

from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.model import Model
from troncon.crf.chunker import CrfChunker
from troncon.crf.features import Preset
from troncon.crf.model import Chain, CrfModel
from troncon.crf.traits import TaggedSentence
from troncon.documents.batch import batched
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import Aligned
from troncon.evaluation.scoring import Score, score
from troncon.learning.crf import Progress, train_crf, train_tagged_crf
from troncon.learning.ranker import Corpus, Settings, train_ranker
from troncon.lexicon.lexicon import Lexicon

#: CRFsuite cannot weigh sentences, so the gold is repeated instead: this many times at most.
MAX_REPEATS = 10


class Learned(NamedTuple):
    model: Model | CrfModel
    chunk: Callable[[Sequence[Sentence]], Iterable[Sentence]]
    unreachable: Sequence[tuple[Sentence, Chunk]] = ()


class Learner(Protocol):
    def __call__(self, gold: Sequence[Sentence], on_progress: Progress) -> Learned: ...


@dataclass(frozen=True)
class RankerLearner:
    pipeline: Pipeline
    settings: Settings
    silver: Corpus

    def __call__(self, gold: Sequence[Sentence], on_progress: Progress) -> Learned:
        corpora = [Corpus(gold), self.silver]
        trained = train_ranker(self.pipeline, corpora, self.settings, on_progress)
        chunk = partial(chunked_with, trained.model, self.pipeline)
        return Learned(trained.model, chunk, trained.unreachable)


def chunked_with(
    model: Model, pipeline: Pipeline, sentences: Sequence[Sentence]
) -> Iterator[Sentence]:
    """The best paths that a pipeline would give with another model."""
    other = Pipeline(replace(pipeline.resources, model=model))
    for group in batched(sentences):
        yield from other.run(group, "best")


@dataclass(frozen=True)
class CrfLearner:
    lexicon: Lexicon
    preset: Preset
    silver: Corpus
    #: If the gold gives tags. Folds can share it, since they are scored with the gold's tags.
    tagger: Chain | None = None

    def __call__(self, gold: Sequence[Sentence], on_progress: Progress) -> Learned:
        repeats = min(round(1 / self.silver.weight), MAX_REPEATS) if self.silver.sentences else 1
        sentences = [*gold] * repeats + [*self.silver.sentences]
        # The penalties grow with the gold, or repeating it would loosen them.
        preset = self.preset._replace(l1=self.preset.l1 * repeats, l2=self.preset.l2 * repeats)
        if self.tagger:
            tagged = cast(list[TaggedSentence], sentences)
            model = train_tagged_crf(tagged, self.tagger, preset=preset, on_progress=on_progress)
        else:
            model = train_crf(
                sentences, preset=preset, lexicon=self.lexicon, on_progress=on_progress
            )
        return Learned(model, lambda text: CrfChunker(model, self.lexicon).chunk(text))


def cross_validate(
    learn: Learner, gold: Sequence[Sentence], folds: int, on_progress: Progress
) -> Score:
    """Score each fold with a model of the others.

    A fold is a run of sentences, so that a model seldom meets the document that it is scored on.
    """
    aligned: list[Aligned] = []
    bounds = [len(gold) * fold // folds for fold in range(folds + 1)]
    for fold, (start, end) in enumerate(pairwise(bounds)):
        learned = learn([*gold[:start], *gold[end:]], stage(on_progress, fold, 1, folds))
        pairs = zip(gold[start:end], learned.chunk(gold[start:end]), strict=True)
        aligned += (Aligned(reference, found.chunks) for reference, found in pairs)
    return score(aligned)


def stage(on_progress: Progress, done: int, size: int, total: int) -> Progress:
    """The progress of `size` steps that come after `done` others, out of `total`."""
    return lambda share: on_progress((done + size * share) / total)

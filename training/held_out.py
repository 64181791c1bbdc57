"""EASY `train` as chunked by models that have not seen it, made once and kept in the cache folder.

The shipped ranker has learned `train`, so its odds there are too good to fit anything on.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache

import troncon
from benchmarks.common import EASY, fitting_treebanks, scratch
from training import drafts, easy
from troncon.chunker.pipeline import Pipeline
from troncon.combiner.methods.auto.evidence import NEGLIGIBLE
from troncon.crf.chunker import CrfChunker
from troncon.crf.features import PRESETS
from troncon.documents.document import Sentence
from troncon.evaluation.gold import read_gold, stem
from troncon.learning.crf import train_crf
from troncon.learning.ranker import Corpus, Settings, train_ranker

#: Trains on the first sentences, and chunks the second.
Trainer = Callable[[Sequence[Sentence], Sequence[Sentence]], Iterable[Sentence]]

FOLDS = [("general",), ("litteraire",), ("mail", "oral", "questions")]
#: How many of the teacher's sentences a held-out ranker learns.
TAUGHT = 10_000


@cache
def gold() -> list[Sentence]:
    return list(read_gold(EASY / "train"))


def folds() -> Iterator[dict[int, Sentence]]:
    """The sentences of each genre, by their number."""
    for genres in FOLDS:
        yield {i: s for i, s in enumerate(gold()) if stem(s.source or "").startswith(genres)}


def cross_fitted(trainer: Trainer) -> list[Sentence]:
    """Each genre, chunked by a model that was trained on the others."""
    path = scratch(f"cross-fitted-{trainer.__name__}.jsonl")
    if not path.exists():
        found = {}
        for held in folds():
            rest = [sentence for i, sentence in enumerate(gold()) if i not in held]
            found |= dict(zip(held, trainer(rest, list(held.values())), strict=True))
        troncon.write((found[i] for i in range(len(gold()))), path, format="jsonl")
    return list(troncon.read(path))


def crf(lessons: Sequence[Sentence], text: Sequence[Sentence]) -> Iterable[Sentence]:
    return CrfChunker(train_crf(lessons, preset=PRESETS["default"])).chunk(text)


def treebank_ranker(lessons: Sequence[Sentence], text: Sequence[Sentence]) -> Iterable[Sentence]:
    """The lattice, with the odds of a ranker that has also learned treebanks of written French."""
    written = [path for path in fitting_treebanks() if path.parent.name in ("gsd", "sequoia")]
    corpora = [Corpus(lessons), Corpus(list(troncon.read(written)), 0.25)]
    return _odds(corpora, Settings(epochs=3), text)


def taught_ranker(lessons: Sequence[Sentence], text: Sequence[Sentence]) -> Iterable[Sentence]:
    """The same with a ranker made much as the shipped one is, whose odds are sharper."""
    taught = Corpus(list(map(easy.left_open, easy.labelled()[:TAUGHT])), easy.TEACHER_WEIGHT)
    corpora = [Corpus(lessons), taught, drafts.treebanks(), drafts.everyday()]
    return _odds(corpora, replace(easy.SETTINGS, epochs=3, runs=1), text)


def likeliest(lattices: Iterable[Sentence]) -> list[Sentence]:
    """The chunks that are likelier than not, which stand for those of `best`."""
    return [replace(s, chunks=tuple(c for c in s.chunks if c.confidence > 0.5)) for s in lattices]


def _odds(
    corpora: list[Corpus], settings: Settings, text: Sequence[Sentence]
) -> Iterable[Sentence]:
    pipeline = Pipeline.load()
    model = train_ranker(pipeline, corpora, settings).model
    trained = Pipeline(replace(pipeline.resources, model=model))
    return trained.run(text, "all", min_probability=NEGLIGIBLE)

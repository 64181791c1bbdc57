"""Training a model on gold chunks."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from itertools import groupby

from troncon.api.chunking import Chunker, pipeline_of
from troncon.chunker.document import Sentence
from troncon.chunker.gold import gold_files, read_gold
from troncon.chunker.ranker.training import Corpus, Settings, train_ranker
from troncon.chunker.scoring import Mistake
from troncon.errors import TronconError, error_at
from troncon.files.reading import StrPath
from troncon.files.writing import check_writable

Paths = StrPath | Iterable[StrPath]


@dataclass(frozen=True)
class Training:
    """What a model was trained on."""

    sentences: int
    chunks: int
    #: The gold chunks that the grammar cannot produce, and that the model will never give.
    unreachable: tuple[Mistake, ...]


def train(
    gold: Paths,
    output: StrPath,
    *,
    chunker: Chunker | None = None,
    silver: Paths = (),
    silver_weight: float = 0.5,
    epochs: int = Settings.epochs,
    seed: int = 0,
    credits: str = "",
    on_progress: Callable[[float], object] = lambda _: None,
) -> Training:
    """Train a ranker for the grammar and lexicon of a chunker, and write it to `output`.

    `silver` names files of less trusted chunks, such as a larger model's, which count for
    `silver_weight`. `on_progress` is told the share of the work done.
    """
    if not 0 < silver_weight < 1 or epochs < 1:
        raise TronconError("give a silver weight between 0 and 1, and one epoch or more")
    check_writable(output)
    pipeline = pipeline_of(chunker)
    sentences = _read(gold)
    labels = {chunk.label for sentence in sentences for chunk in sentence.chunks}
    if not labels:
        raise error_at(", ".join(gold_files(gold)) or "gold", None, "no chunk to learn from")
    if labels.isdisjoint(pipeline.grammar.labels):
        problem = f"it gives none of the gold's labels ({', '.join(sorted(labels))})"
        raise error_at(pipeline.grammar.source.name, None, f"{problem}: use --grammar or --scheme")
    corpora = [Corpus(sentences), Corpus(_read(silver), silver_weight)]
    trained = train_ranker(pipeline, corpora, Settings(epochs=epochs, seed=seed), on_progress)
    replace(trained.model, credits=credits).save(output)
    by_file = groupby(sentences, lambda sentence: sentence.source)
    numbers = {id(one): number for _, own in by_file for number, one in enumerate(own, 1)}
    return Training(
        len(sentences),
        sum(len(sentence.chunks) for sentence in sentences),
        tuple(Mistake(chunk, one, numbers[id(one)]) for one, chunk in trained.unreachable),
    )


def _read(paths: Paths) -> list[Sentence]:
    sentences = list(read_gold(paths))
    for sentence in sentences:
        if sentence.is_ambiguous:
            problem = f"chunks overlap in «{sentence.text[:60]}»"
            raise error_at(sentence.source, None, f"{problem}: gold must hold one path")
    return sentences

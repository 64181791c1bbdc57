"""Training a model on gold chunks."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from troncon.api.arguments import checked
from troncon.api.chunking import Chunker, files_of, pipeline_of
from troncon.chunker.pipeline import Pipeline
from troncon.crf.chains import crfsuite
from troncon.crf.features import PRESETS
from troncon.crf.traits import TaggedSentence
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at
from troncon.evaluation.gold import gold_files, gold_name
from troncon.evaluation.scoring import Mistake, Score
from troncon.files.guard import guarding
from troncon.files.reading import Paths, StrPath, listed
from troncon.files.writing import check_writable
from troncon.formats.bio_columns import Layout
from troncon.formats.building import GROUPS
from troncon.learning import adapting, learners
from troncon.learning.crf import train_tagger
from troncon.learning.gold import GoldReader
from troncon.learning.ranker import Corpus, Settings

KINDS = ("ranker", "crf")
TAGS = ("lexicon", "given")
FOLDS = 5


@dataclass(frozen=True)
class Training:
    """What a model was trained on, and how well it did in cross-validation."""

    sentences: int
    chunks: int
    #: The gold chunks that the grammar cannot produce, and that a ranker will never give.
    unreachable: tuple[Mistake, ...]
    #: Over the chunks of every fold. None unless folds were asked for, or a model was adapted.
    validation: Score | None = None
    #: After adapting, the score of the model that it started from, on those same chunks.
    baseline: Score | None = None
    folds: int | None = None


@checked
def train(
    gold: Paths,
    output: StrPath | None = None,
    *,
    kind: str = "ranker",
    preset: str = "default",
    tags: str = "lexicon",
    folds: int | None = None,
    chunker: Chunker | None = None,
    silver: Paths = (),
    silver_weight: float = 0.5,
    epochs: int | None = None,
    seed: int = 0,
    credits: str = "",
    gold_format: str | None = None,
    projection: Paths | None = None,
    labels: Mapping[str, str] | None = None,
    encoding: str | None = None,
    on_progress: Callable[[float], object] = lambda _: None,
    layout: Layout | None = None,
    adapt: bool = False,
) -> Training:
    """Train a model on gold chunks; with `folds`, cross-validate it too, or only.

    Args:
        gold: Files and folders of gold chunks.
        output: The file to write the model to.
        kind: `ranker`, of a grammar's matches; or `crf`, which needs no grammar.
        preset: A CRF's features: `default`, or `paper` for those of Tellier et al.
        tags: A CRF's parts of speech: the `lexicon`'s categories, or those `given` in the gold.
        folds: Score each of this many parts of the gold with a model of the rest.
        chunker: The one whose scheme, grammar and lexicon the model is for, and whose model
            `adapt` starts from.
        silver: Files of less trusted chunks, such as a larger model's.
        silver_weight: What those count for, between 0 and 1.
        epochs: Passes over the gold.
        seed: That of a ranker's order of examples and of its dropout.
        credits: A text to store in the model, such as where its data came from.
        gold_format: The format of the files, if it is not detected.
        projection: Files of rules that project other parsers' analyses, in place of ours.
        labels: Renames labels as they are read, or drops those that it maps to `O`.
        encoding: That of the files, if it is not detected.
        on_progress: Told the share of the work done.
        layout: For files of BIO tags, the columns of the `word`, its `tag` and its `chunk`, where
            they are not detected: a number from 1, or a name in the header.
        adapt: Start from a ranker instead of from nothing, so that a few hundred sentences are
            enough. It is always cross-validated, in five folds unless `folds` says otherwise.

    Returns:
        What the model was trained on, and its score in cross-validation: after adapting, also
        its score before.

    Raises:
        TronconError: If an option is wrong, a file cannot be read or written, or the output is
            one of the inputs.
    """
    _check_kind(kind, preset, tags)
    _check_numbers(silver_weight, epochs, folds)
    _check_output(output, folds)
    pipeline = pipeline_of(chunker)
    if adapt:
        _check_base(kind, pipeline)
    files, silver, projection = gold_files(gold), listed(silver), listed(projection)
    with guarding(output, files, silver, projection, files_of(chunker), is_optional=True):
        reader = GoldReader(
            pipeline.resources.scheme,
            own_labels=kind == "crf" or not set(pipeline.grammar.labels) <= set(GROUPS),
            format=gold_format,
            projection=projection,
            labels=labels,
            encoding=encoding,
            layout=layout,
        )
        read = reader.read_tagged if tags == "given" else reader.read
        sentences, extra = read(files), Corpus(read(silver), silver_weight)
    reader.reader.report_unused()
    given, sentences = sentences, adapting.distinct(sentences) if adapt else sentences
    _check_gold(sentences, gold_name(files), folds or 0)
    baseline = None
    learn: learners.Learner
    if kind == "crf":
        chosen = PRESETS[preset]._replace(iterations=epochs or PRESETS[preset].iterations)
        tagged = [one for one in sentences if isinstance(one, TaggedSentence)]
        tagger = train_tagger(tagged, lexicon=pipeline.lexicon) if tagged else None
        learn = learners.CrfLearner(pipeline.lexicon, chosen, extra, tagger)
    elif adapt:
        _check_labels(sentences, pipeline)
        learn = adapting.Adapter(pipeline, extra, epochs or adapting.EPOCHS, seed)
        folds = folds or (min(FOLDS, len(sentences)) if len(sentences) > 1 else None)
        baseline = learn.baseline(sentences) if folds else None
    else:
        _check_labels(sentences, pipeline)
        settings = Settings(epochs=epochs or Settings.epochs, seed=seed)
        learn = learners.RankerLearner(pipeline, settings, extra)

    steps = (folds or 0) + (output is not None)
    validation = None
    unreachable: tuple[Mistake, ...] = ()
    if folds:
        in_folds = learners.stage(on_progress, 0, folds, steps)
        validation = learners.cross_validate(learn, sentences, folds, in_folds)
    if output is not None:
        learned = learn(sentences, learners.stage(on_progress, steps - 1, 1, steps))
        credits = "\n".join(filter(None, [learned.model.credits, credits]))
        replace(learned.model, credits=credits).save(output)
        unreachable = _numbered(learned.unreachable, given)
    chunks = sum(len(sentence.chunks) for sentence in sentences)
    return Training(len(sentences), chunks, unreachable, validation, baseline, folds)


def _check_kind(kind: str, preset: str, tags: str) -> None:
    choices = ("kind", kind, KINDS), ("preset", preset, tuple(PRESETS)), ("tags", tags, TAGS)
    for name, value, known in choices:
        if value not in known:
            raise TronconError(f"unknown {name} {value!r}: use {' or '.join(known)}")
    if kind == "crf":
        crfsuite()
    elif (preset, tags) != ("default", "lexicon"):
        raise TronconError("--preset and --tags are for a CRF: add --kind crf")


def _check_base(kind: str, pipeline: Pipeline) -> None:
    if kind == "crf" or not pipeline.has_lattice:
        remedy = "give a ranker as --model and no --kind, or train a CRF anew without --adapt"
        raise TronconError(f"only a ranker can be adapted: {remedy}")
    if set(pipeline.model.labels).isdisjoint(pipeline.grammar.labels):
        problem = "the model knows none of its labels, so there is nothing to adapt"
        remedy = "give the --scheme or --model that does, or train without --adapt"
        raise error_at(pipeline.grammar.source.name, None, f"{problem}: {remedy}")


def _check_numbers(silver_weight: float, epochs: int | None, folds: int | None) -> None:
    if not 0 < silver_weight < 1:
        raise TronconError(f"the silver weight is {silver_weight}: give one between 0 and 1")
    if epochs is not None and epochs < 1:
        raise TronconError(f"cannot train for {epochs} epochs: give one or more")
    if folds is not None and folds < 2:
        raise TronconError("cross-validation takes two folds or more")


def _check_output(output: StrPath | None, folds: int | None) -> None:
    if output == "-":
        raise TronconError("a model cannot go to standard output: give --output FILE")
    if output is not None:
        check_writable(output)
    elif folds is None:
        raise TronconError("give --output FILE for the model, or --cross-validate, or both")


def _check_gold(sentences: Sequence[Sentence], source: str, folds: int) -> None:
    useful = sum(bool(sentence.chunks) for sentence in sentences)
    if not useful:
        raise error_at(source, None, "no chunk to learn from: give a file of chunks")
    if useful < folds:
        problem = f"too few sentences with chunks ({useful}) for {folds} folds"
        raise error_at(source, None, f"{problem}: give more gold, or fewer --folds")


def _check_labels(sentences: Sequence[Sentence], pipeline: Pipeline) -> None:
    labels = {chunk.label for sentence in sentences for chunk in sentence.chunks}
    if labels.isdisjoint(pipeline.grammar.labels):
        problem = f"it gives none of the gold's labels ({', '.join(sorted(labels))})"
        remedy = "use --grammar, --scheme or --map, or train --kind crf"
        raise error_at(pipeline.grammar.source.name, None, f"{problem}: {remedy}")


def _numbered(
    pairs: Sequence[tuple[Sentence, Chunk]], sentences: Sequence[Sentence]
) -> tuple[Mistake, ...]:
    by_file = groupby(sentences, lambda sentence: sentence.source)
    numbers = {id(one): number for _, own in by_file for number, one in enumerate(own, 1)}
    return tuple(Mistake(chunk, one, numbers[id(one)]) for one, chunk in pairs)

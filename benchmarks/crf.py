"""The CRF on the six groups, and the experiments of Tellier et al. on the schemes `np` and `ftb`.

python -m benchmarks.crf
"""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np

import troncon
from benchmarks.common import EASY, UD, print_table, scratch
from troncon.chunker.pipeline import Pipeline
from troncon.crf.chunker import CrfChunker
from troncon.crf.features import PRESETS
from troncon.crf.model import Chain, CrfModel
from troncon.crf.traits import TaggedSentence
from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import Aligned
from troncon.evaluation.gold import read_gold
from troncon.evaluation.scoring import Score, score
from troncon.learning.crf import train_crf, train_tagged_crf, train_tagger
from troncon.learning.gold import SCHEME_RULES, GoldReader

Chunking = Callable[[Sequence[Sentence]], Iterable[Sentence]]

WRITING, SPEECH = ["sequoia"], ["rhapsodie", "parisstories"]
DERIVED = "gold derived from UD trees, not the French Treebank"


def cached(name: str, gold: Sequence[Sentence], train: Callable[[], CrfModel]) -> CrfModel:
    """A model is trained again when its gold, the CRF's code or the lexicon changes."""
    digest = sha256(repr(gold).encode())
    package = Path(troncon.__file__).parent
    for pattern in "crf/*.py", "learning/crf.py", "lexicon/*.py", "lexicon/tables/*":
        for file in sorted(package.glob(pattern)):
            digest.update(file.read_bytes())
    path = scratch(f"{name}-{digest.hexdigest()[:16]}.crf")
    if not path.exists():
        train().save(path)
    return CrfModel.load(path)


def lexicon_crf(gold: Sequence[Sentence], preset: str) -> CrfChunker:
    return CrfChunker(cached(preset, gold, lambda: train_crf(gold, preset=PRESETS[preset])))


def tagged_crf(gold: Sequence[TaggedSentence], preset: str) -> CrfChunker:
    def train() -> CrfModel:
        return train_tagged_crf(gold, written_tagger(), preset=PRESETS[preset])

    return CrfChunker(cached(f"{preset}-tagged", gold, train))


@cache
def written_tagger() -> Chain:
    return train_tagger(treebank("np", "sequoia", "train"))


@cache
def treebank(scheme: str, name: str, split: str) -> list[TaggedSentence]:
    return GoldReader(scheme).read_tagged(UD / name / f"fr_{name}-ud-{split}.conllu")


def from_raw_text(chunk: Chunking) -> Chunking:
    return lambda gold: chunk([Sentence(one.text) for one in gold])


def shipped(scheme: str) -> Chunking:
    pipeline = Pipeline.load(scheme=scheme)
    return lambda text: (one for group in batched(text) for one in pipeline.run(group, "best"))


def aligned(gold: Sequence[Sentence], chunk: Chunking) -> list[Aligned]:
    return [Aligned(one, found.chunks) for one, found in zip(gold, chunk(gold), strict=True)]


def percentages(result: Score) -> list[float]:
    return [100 * value for value in (result.precision, result.recall, result.f, result.macro.f)]


def calibration_error(results: Sequence[Aligned]) -> float:
    """The expected gap between confidence and precision, in ten bins."""
    gaps, count = np.zeros(10), 0
    for reference, chunks, _ in results:
        gold = {(chunk.start, chunk.end, chunk.label) for chunk in reference.chunks}
        for chunk in chunks:
            is_right = (chunk.start, chunk.end, chunk.label) in gold
            gaps[min(int(10 * chunk.confidence), 9)] += chunk.confidence - is_right
            count += 1
    return float(np.abs(gaps).sum() / count)


def six_groups() -> None:
    train, dev = list(read_gold(EASY / "train")), list(read_gold(EASY / "dev"))
    genres = sorted({genre_of(one) for one in dev})
    words = sum(len(one.text.split()) for one in dev)
    rows = []
    for preset in PRESETS:
        crf = lexicon_crf(train, preset)
        started = time.process_time()
        results = aligned(dev, from_raw_text(crf.chunk))
        speed = round(words / (time.process_time() - started), -3)
        by_genre = (score(r for r in results if genre_of(r[0]) == genre) for genre in genres)
        figures = [*percentages(score(results)), *(100 * one.f for one in by_genre)]
        rows.append([preset, *figures, f"{calibration_error(results):.3f}", f"{speed:,.0f}"])
    print("The six groups: fitted on train, scored on dev from raw text\n")
    header = ["Preset", "Precision", "Recall", "F", "Macro F", *genres]
    print_table([*header, "Calibration error", "Words per CPU second"], rows)


def genre_of(sentence: Sentence) -> str:
    return Path(sentence.source).stem.partition("_")[0]


def systems(scheme: str) -> Iterator[tuple[str, str, str, Chunking]]:
    """Each system's name, what it learned from, what it is given, and how it chunks."""
    gold = treebank(scheme, "sequoia", "train")
    paper = tagged_crf(gold, "paper")
    yield "CRF, `paper`", "Writing", "Gold tags", paper.chunk
    yield "CRF, `default`", "Writing", "Gold tags", tagged_crf(gold, "default").chunk
    yield "CRF, `paper`, after its tagger", "Writing", "Raw text", from_raw_text(paper.chunk)
    yield "CRF, `default`", "Writing", "Raw text", from_raw_text(lexicon_crf(gold, "default").chunk)
    yield f"`--scheme {scheme}`", "Both", "Raw text", from_raw_text(shipped(scheme))


def without_lone_pronouns(results: Iterable[Aligned]) -> Iterator[Aligned]:
    """Speech is full of them, and they are easy."""
    for one, chunks, _ in results:
        easy = {span for span, tag in zip(one.spans, one.tags, strict=True) if tag == "PRON"}
        gold, found = (
            tuple(chunk for chunk in side if (chunk.start, chunk.end) not in easy)
            for side in (one.chunks, chunks)
        )
        yield Aligned(replace(one, chunks=gold), found)


def experiments(scheme: str) -> None:
    rows = []
    for *description, chunk in systems(scheme):
        by_treebank = {
            name: aligned(treebank(scheme, name, "dev"), chunk) for name in WRITING + SPEECH
        }
        spoken = [result for name in SPEECH for result in by_treebank[name]]
        writing, speech = score(by_treebank["sequoia"]), score(spoken)
        scores = [writing, speech, *(score(by_treebank[name]) for name in SPEECH)]
        if scheme == "np":
            more = {"Speech, lone pronouns aside": score(without_lone_pronouns(spoken)).f}
        else:
            more = {"Writing, macro": writing.macro.f, "Speech, macro": speech.macro.f}
        rows.append([*description, *(100 * f for f in [*(s.f for s in scores), *more.values()])])
    print(f"Scheme {scheme}: F on the treebanks' dev files ({DERIVED})\n")
    header = ["System", "Trained on", "Input", "Writing", "Speech", "Rhapsodie", "ParisStories"]
    print_table([*header, *more], rows)
    if scheme == "ftb":
        print(f"--scheme ftb: F per label ({DERIVED})\n")
        by_label = [
            [name, *(100 * tally.f for tally in result.labels.values())]
            for name, result in (("Writing", writing), ("Speech", speech))
        ]
        print_table(["", *writing.labels], by_label)


if __name__ == "__main__":
    six_groups()
    for name in SCHEME_RULES:
        experiments(name)

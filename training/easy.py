"""Rebuild the shipped ranker for the six groups, from nothing, with fixed seeds.

    pip install -r training/requirements.txt
    python -m training.easy

The teacher, its labels and the disguised sentences are kept in the cache folder, and made again
only if they are missing.
"""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import troncon
from benchmarks.common import fitting_treebanks
from training import drafts, raw_text, selection
from training.as_typed import respelled
from training.disguises import disguised
from training.raw_text import FOLDER
from troncon.chunker.pipeline import MODELS, Pipeline
from troncon.documents.document import Sentence
from troncon.learning.ranker import Corpus, Settings, train_ranker
from troncon.lexicon.spelling import folded

SETTINGS = Settings(epochs=4, closing_epochs=2, rate=0.08, dropout=0.3, runs=3)
TEACHER_WEIGHT, TREEBANK_WEIGHT, DISGUISE_WEIGHT, COPY_WEIGHT = 0.3, 0.4, 0.2, 0.2
#: Novels have more verbs and orders than today's prose, and would teach to see them in its nouns.
NOVEL_WEIGHT = 0.12
#: Where the teacher is less sure of a chunk, the ranker may choose any analysis.
MIN_CONFIDENCE = 0.6
#: One sentence in this many is also learned in capitals, and one as people type.
SHOUTED, RESPELLED = 12, 4
CREDITS = (
    "Trained on the EASY reference corpus, on four UD French treebanks projected to chunks, "
    "and on model-labelled text. Tronçon's LICENSE credits each."
)


def run_teacher(*arguments: object) -> None:
    script = Path(__file__).with_name("teacher.py")
    subprocess.run([sys.executable, script, *map(str, arguments)], check=True)


def teacher_lessons() -> tuple[Path, Path]:
    """The gold with our short sentences; and the treebanks' train files, projected to chunks."""
    gold, treebanks = FOLDER / "gold.jsonl", FOLDER / "projected.jsonl"
    trains = [path for path in fitting_treebanks() if path.stem.endswith("train")]
    FOLDER.mkdir(parents=True, exist_ok=True)
    troncon.write([*drafts.gold().sentences, *drafts.everyday().sentences], gold, format="jsonl")
    troncon.write(troncon.read(trains), treebanks, format="jsonl")
    return gold, treebanks


def teacher_labels(text: Path) -> Path:
    """The teacher's labels on a file of one sentence a line."""
    labels, teacher = FOLDER / f"{text.stem}.jsonl", FOLDER / "teacher"
    if not labels.exists():
        if not (teacher / "tokenizer.json").exists():
            run_teacher("fit", *teacher_lessons(), teacher)
        run_teacher("label", teacher, text, labels)
    return labels


def labelled() -> list[Sentence]:
    """Doubtful sentences, as the teacher labels them."""
    text = FOLDER / "doubtful.txt"
    if not text.exists():
        lines = [f"{line}\n" for line in selection.doubtful()]
        text.write_text("".join(lines), "utf-8")
    return list(troncon.read(teacher_labels(text)))


def left_open(sentence: Sentence) -> Sentence:
    """A label that the grammar lacks stands for any analysis."""
    chunks = (
        c if c.confidence >= MIN_CONFIDENCE else replace(c, label="X") for c in sentence.chunks
    )
    return replace(sentence, chunks=tuple(chunks))


def disguises() -> list[Sentence]:
    path = FOLDER / "disguised.jsonl"
    if not path.exists():
        sentences = disguised(selection.easy_sentences())
        troncon.write((Sentence(s.text, s.chunks) for s in sentences), path, format="jsonl")
    return list(troncon.read(path))


def in_capitals(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Copies in capitals, every other one without accents, as people type them."""
    for number, sentence in enumerate(sentences):
        text = (folded(sentence.text) if number % 2 else sentence.text).upper()
        if len(text) == len(sentence.text):
            yield replace(sentence, text=text)


def with_verb_a(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Without accents, *a* may be *à*. These copies keep it from always being so."""
    for sentence in sentences:
        text = "".join(c if c.isupper() else folded(c) for c in sentence.text)
        has_verb = any(chunk.label == "NV" and chunk.text == "a" for chunk in sentence.chunks)
        if has_verb and len(text) == len(sentence.text):
            yield replace(sentence, text=text)


@cache
def silver() -> list[Corpus]:
    """What the ranker learns from besides the gold."""
    taught, everyday = list(map(left_open, labelled())), drafts.everyday()
    originals = [*taught, *everyday.sentences]
    copies = [*in_capitals(originals[::SHOUTED]), *respelled(originals[1::RESPELLED])]
    copies += with_verb_a(originals)
    novels = set(raw_text.sentences("novels"))
    return [
        Corpus([sentence for sentence in taught if sentence.text not in novels], TEACHER_WEIGHT),
        Corpus([sentence for sentence in taught if sentence.text in novels], NOVEL_WEIGHT),
        Corpus(drafts.treebanks().sentences, TREEBANK_WEIGHT),
        everyday,
        Corpus(disguises(), DISGUISE_WEIGHT),
        Corpus(copies, COPY_WEIGHT),
    ]


def main() -> None:
    model = train_ranker(Pipeline.load(), [drafts.gold(), *silver()], SETTINGS).model
    replace(model, credits=CREDITS).save(MODELS / "easy.model")


if __name__ == "__main__":
    main()

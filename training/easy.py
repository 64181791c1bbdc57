"""Rebuild the shipped ranker for the six groups, from nothing, with fixed seeds.

    pip install -r training/requirements.txt
    python -m training.easy

The teacher and its labels are kept in the cache folder, and made again only if they are missing.
"""

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from pathlib import Path

import troncon
from benchmarks.common import EASY, fitting_treebanks
from training import raw_text
from troncon.chunker.pipeline import MODELS, Pipeline
from troncon.documents.document import Sentence
from troncon.evaluation.gold import read_gold
from troncon.files.cache import cache_folder
from troncon.learning.ranker import Corpus, Settings, train_ranker
from troncon.lexicon.spelling import folded

FOLDER = cache_folder() / "training"
TEACHER_WEIGHT, TREEBANK_WEIGHT = 0.5, 0.25
SPOKEN = ("parisstories", "rhapsodie")
#: One sentence in this many is also learned in capitals, which no corpus has much of.
SHOUTED = 10
CREDITS = (
    "Trained on the EASY reference corpus, on four UD French treebanks projected to chunks, "
    "and on model-labelled raw text. Tronçon's LICENSE credits each."
)


def run_teacher(*arguments: object) -> None:
    script = Path(__file__).with_name("teacher.py")
    subprocess.run([sys.executable, script, *map(str, arguments)], check=True)


def teacher_lessons() -> tuple[Path, Path]:
    """The gold, and the treebanks of written French projected to chunks."""
    gold, treebanks = FOLDER / "gold.jsonl", FOLDER / "projected.jsonl"
    written = [path for path in fitting_treebanks() if path.parent.name not in SPOKEN]
    FOLDER.mkdir(parents=True, exist_ok=True)
    troncon.write(read_gold(EASY / "train"), gold, format="jsonl")
    troncon.write(troncon.read(written), treebanks, format="jsonl")
    return gold, treebanks


def teacher_labels(text: Path) -> Path:
    """The teacher's labels on a file of one sentence a line."""
    labels, teacher = FOLDER / f"{text.stem}.jsonl", FOLDER / "teacher"
    if not labels.exists():
        if not (teacher / "tokenizer.json").exists():
            run_teacher("fit", *teacher_lessons(), teacher)
        run_teacher("label", teacher, text, labels)
    return labels


def in_capitals(sentences: list[Sentence]) -> Iterator[Sentence]:
    """Copies in capitals, every other one without accents, as people type them."""
    for number, sentence in enumerate(sentences):
        text = (folded(sentence.text) if number % 2 else sentence.text).upper()
        if len(text) == len(sentence.text):
            yield replace(sentence, text=text)


@cache
def silver() -> list[Corpus]:
    """What the ranker learns from besides the gold."""
    texts = [FOLDER / f"{name}.txt" for name in raw_text.SOURCES]
    for name, text in zip(raw_text.SOURCES, texts, strict=True):
        text.write_text("\n".join(raw_text.sentences(name)[:5000]), "utf-8")
    labelled = list(troncon.read(map(teacher_labels, texts)))
    return [
        Corpus([*labelled, *in_capitals(labelled[::SHOUTED])], TEACHER_WEIGHT),
        Corpus(list(troncon.read(fitting_treebanks())), TREEBANK_WEIGHT),
    ]


def main() -> None:
    corpora = [Corpus(list(read_gold(EASY / "train"))), *silver()]
    model = train_ranker(Pipeline.load(), corpora, Settings()).model
    replace(model, credits=CREDITS).save(MODELS / "easy.model")


if __name__ == "__main__":
    main()

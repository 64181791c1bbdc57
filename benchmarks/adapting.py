"""A base that has not seen a genre of `train` adapts to half of it, and is scored on the rest.

python -m benchmarks.adapting [GENRE…]
"""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from pathlib import Path

import troncon
from benchmarks.common import EASY, TRONCON, measure, print_table
from troncon.documents.document import Sentence
from troncon.evaluation.gold import read_gold, stem

GENRES = {
    "mail": "E-mail",
    "oral": "Speech",
    "litteraire": "Literature",
    "general": "Newspaper",
    "questions": "Questions",
}


def genre_of(sentence: Sentence) -> str:
    return stem(sentence.source or "").partition("_")[0]


def written(sentences: Sequence[Sentence], path: Path) -> Path:
    troncon.write(sentences, path, format="jsonl")
    return path


def figures(genre: str, gold: Sequence[Sentence], folder: Path) -> Iterator[object]:
    own = [sentence for sentence in gold if genre_of(sentence) == genre]
    others = [sentence for sentence in gold if genre_of(sentence) != genre]
    half = len(own) // 2
    first = written(own[:half], folder / "first.jsonl")
    second = written(own[half:], folder / "second.jsonl")
    base, adapted = folder / "base.model", folder / "adapted.model"
    troncon.train(written(others, folder / "others.jsonl"), base)
    usage = measure([*TRONCON, "train", first, "--adapt", "--model", base, "--output", adapted])
    yield from (GENRES[genre], half, usage.cpu_seconds)
    chunkers = [troncon.Chunker(model=model) for model in (base, adapted)]
    for test in second, EASY / "dev":
        before, after = (100 * troncon.evaluate(test, chunker=one).f for one in chunkers)
        yield from (before, f"{after - before:+.2f}")


def main() -> None:
    gold = list(read_gold(EASY / "train"))
    with tempfile.TemporaryDirectory() as folder:
        print_table(
            ["Genre", "Sentences", "Seconds", "Other half", "Change", "`dev`", "Change"],
            [list(figures(genre, gold, Path(folder))) for genre in sys.argv[1:] or GENRES],
        )


if __name__ == "__main__":
    main()

"""Text as people type it: the shared cases, and EASY `dev` typed again with each habit.

python -m benchmarks.typed
"""

import json
import random
import tempfile
from pathlib import Path
from typing import Any

import troncon
from benchmarks.common import EASY, SHARED, print_table
from training.as_typed import HABITS, retyped
from troncon.chunker.pipeline import Pipeline
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import read_gold
from troncon.evaluation.scoring import score


def passes(case: dict[str, Any], chunker: troncon.Chunker, folder: Path) -> bool:
    path = folder / f"case{case.get('suffix', '.txt')}"
    path.write_text(case["text"], "utf-8")
    sentences = list(chunker.stream(path))
    chunks = [[chunk.label, chunk.text] for sentence in sentences for chunk in sentence.chunks]
    texts = [sentence.text for sentence in sentences]
    return (
        all(wanted in chunks for wanted in case.get("want", []))
        and not any(banned in text for banned in case.get("not", []) for _, text in chunks)
        and case.get("sentences", texts) == texts
    )


def main() -> None:
    lines = (SHARED / "cases" / "typed.jsonl").read_text("utf-8").splitlines()
    chunker = troncon.Chunker()
    with tempfile.TemporaryDirectory() as folder:
        missed = [
            case["text"]
            for case in map(json.loads, lines)
            if not passes(case, chunker, Path(folder))
        ]
    print(f"{len(lines) - len(missed)} of {len(lines)} cases. Missed: {missed}\n")
    gold, pipeline, chance = list(read_gold(EASY / "dev")), Pipeline.load(), random.Random(0)
    rows = []
    for habit in HABITS:
        typed = [retyped(sentence, habit(sentence.text, chance)) for sentence in gold]
        found = pipeline.run(typed, "best")
        rows.append([habit.__name__.replace("_", " "), 100 * score(align(typed, found)).f])
    print_table(["`dev`", "F"], rows)


if __name__ == "__main__":
    main()

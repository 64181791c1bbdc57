"""Mode `best` on dev: its F by genre, the threshold as a dial, and how honest its confidence is.

python -m benchmarks.ranker
"""

from collections.abc import Sequence

import numpy as np

from benchmarks.common import EASY, print_table
from troncon.arrays import Bools, Floats
from troncon.chunker.pipeline import Pipeline
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import read_gold, stem
from troncon.evaluation.scoring import score
from troncon.formats.building import GROUPS

GENRES = {
    "All of `dev`": "",
    "General prose": "general_elda",
    "Senate reports": "general_senat",
    "Literature": "litteraire",
    "Speech": "oral",
}
THRESHOLDS = (0.01, 0.02, 0.05, 0.1, 0.5, 0.9)
BINS = 10


def outcomes(gold: Sequence[Sentence], found: Sequence[Sentence]) -> tuple[Floats, Bools]:
    """The confidence of each chunk found, and whether it is right."""
    confidences, are_right = [], []
    for reference, sentence in zip(gold, found, strict=True):
        right = {(chunk.start, chunk.end, chunk.label) for chunk in reference.chunks}
        confidences += [chunk.confidence for chunk in sentence.chunks]
        are_right += [(chunk.start, chunk.end, chunk.label) in right for chunk in sentence.chunks]
    return np.array(confidences), np.array(are_right)


def expected_error(confidences: Floats, are_right: Bools) -> float:
    bins = np.minimum(confidences * BINS, BINS - 1).astype(int)
    return float(np.abs(np.bincount(bins, confidences - are_right)).sum() / len(bins))


def main() -> None:
    gold = list(read_gold(EASY / "dev"))
    pipeline = Pipeline.load()
    rows = []
    for genre, prefix in GENRES.items():
        own = [sentence for sentence in gold if stem(sentence.source or "").startswith(prefix)]
        found = list(pipeline.run(own, "best"))
        result = score(align(own, found))
        figures = [result.precision, result.recall, result.f, *(result.labels[g].f for g in GROUPS)]
        error = expected_error(*outcomes(own, found))
        rows.append([genre, *(100 * figure for figure in figures), f"{error:.3f}"])
    print_table(["`best`", "Precision", "Recall", "F", *GROUPS, "Calibration error"], rows)
    dial = {p: score(align(gold, pipeline.run(gold, min_probability=p))) for p in THRESHOLDS}
    print_table(
        ["`--min-probability`", "Recall", "Precision"],
        ([str(p), 100 * result.recall, 100 * result.precision] for p, result in dial.items()),
    )


if __name__ == "__main__":
    main()

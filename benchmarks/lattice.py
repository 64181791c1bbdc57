"""Trouilleux's Tables 2 and 5 for our grammar, beside the paper's own figures.

python -m benchmarks.lattice
"""

from dataclasses import replace

import troncon
from benchmarks.common import EASY, print_table
from troncon.chunker.pipeline import Pipeline
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import read_gold
from troncon.evaluation.scoring import score

#: Recall and precision: Table 2 for the first three modes, Table 5 for `all` and `unamb`.
PAPER = {
    "shortest": (70.22, 38.78),
    "longest": (97.90, 77.30),
    "all": (99.99, 33.06),
    "unamb": (99.83, 73.56),
    "optimal": ("", ""),
}


def with_participles_as_ga(sentences: list[Sentence], everything: list[Sentence]) -> list[Sentence]:
    """The paper calls every past participle GA. One is a span that our participle rule matches."""
    merged = []
    for sentence, matches in zip(sentences, everything, strict=True):
        spans = {(chunk.start, chunk.end) for chunk in matches.chunks if chunk.rule == "participle"}
        chunks = tuple(
            replace(c, label="GA") if c.label == "NV" and (c.start, c.end) in spans else c
            for c in sentence.chunks
        )
        merged.append(replace(sentence, chunks=chunks))
    return merged


def main() -> None:
    gold = list(read_gold(EASY / "dev"))
    analysis = Pipeline.load().analyse(gold)
    everything = list(analysis.batch("all"))
    rows = []
    for mode, paper in PAPER.items():
        found = list(analysis.batch(mode))
        plain = score(align(gold, found))
        merged = score(align(*(with_participles_as_ga(s, everything) for s in (gold, found))))
        figures = plain.recall, plain.precision, plain.f, merged.recall, merged.precision
        rows.append([f"`{mode}`", *(100 * figure for figure in figures), *paper])
    header = ["Recall", "Precision", "F", "Recall, merged", "Precision, merged"]
    print_table(["Mode on `dev`", *header, "Paper's recall", "Paper's precision"], rows)
    guide = {mode: troncon.evaluate(EASY / "guide", mode=mode) for mode in ("all", "optimal")}
    print_table(
        ["Mode on `guide`", "Recall", "Precision"],
        ([f"`{mode}`", 100 * s.recall, 100 * s.precision] for mode, s in guide.items()),
    )


if __name__ == "__main__":
    main()

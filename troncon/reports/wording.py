"""Figures in words, the same in the terminal and on the page."""

from collections.abc import Iterator

from troncon.grammars.syntax import OUTSIDE
from troncon.pictures.drawing import showable
from troncon.reports.counting import counted
from troncon.reports.findings import Findings, Sample
from troncon.reports.zones import MAX_PATHS


def bracketed(label: str, text: str) -> str:
    return showable(f"({text})" if label == OUTSIDE else f"[{label} {text}]")


def paths(count: float) -> str:
    if count < 1e7:
        return f"{count:,.0f}"
    return "over " * (count >= MAX_PATHS) + f"{count:.1e}".replace("e+0", "e").replace("e+", "e")


def extent(findings: Findings) -> str:
    return f"{counted(findings.sentences, 'sentence')}, {counted(findings.words, 'word')}"


def sampled(sample: Sample) -> str:
    """What is drawn, if that is not everything."""
    if len(sample.sentences) == sample.population:
        return ""
    return f"A random sample of {len(sample.sentences):,} of the {sample.population:,} sentences."


def ladder_table(findings: Findings) -> Iterator[list[str]]:
    """A header, then a row for each mode."""
    scores = ["Precision", "Recall", "F"] if findings.ladder["all"].score else []
    yield ["Mode", "Chunks per word", "Median paths", "Most paths", "One path", *scores]
    for mode, figures in findings.ladder.items():
        measures = (
            (figures.score.precision, figures.score.recall, figures.score.f)
            if figures.score
            else ()
        )
        yield [
            mode,
            f"{figures.chunks_per_word:.2f}",
            paths(figures.median_paths),
            paths(figures.most_paths),
            f"{figures.one_path:.1%}",
            *(f"{100 * measure:.2f}" for measure in measures),
        ]

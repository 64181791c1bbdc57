"""Tables for the terminal: the first column flush left, and the others flush right."""

from collections.abc import Iterator, Sequence

from troncon.evaluation.scoring import Measures, Score, Tally
from troncon.reports.terminal import aligned

Rows = Sequence[tuple[str, Measures]]


def table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    return aligned(rows, "<>")


def by_label(score: Score) -> Rows:
    return [*score.labels.items(), ("micro", score), ("macro", score.macro)]


def measures(title: str, rows: Rows, *, with_counts: bool = True) -> Iterator[str]:
    cells = [[title, "Precision", "Recall", "F", "Gold", "Found", "Right"]]
    for name, row in rows:
        percentages = [f"{100 * value:.2f}" for value in (row.precision, row.recall, row.f)]
        counts = (row.gold, row.found, row.right) if isinstance(row, Tally) else ("", "", "")
        cells.append([name, *percentages, *map(str, counts)])
    return table(cells if with_counts else [row[:-3] for row in cells])

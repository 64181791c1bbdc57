"""The findings as text."""

from collections.abc import Iterator
from itertools import islice

from troncon.pictures.drawing import showable
from troncon.reports import wording
from troncon.reports.findings import Findings, Kind
from troncon.reports.terminal import Paint, aligned

_WORDS = 4


def summary(findings: Findings, paint: Paint) -> Iterator[str]:
    yield wording.extent(findings)
    yield ""
    header, *rows = aligned(list(wording.ladder_table(findings)), "<>")
    yield from (paint(header, "heading"), *rows, "")
    if not findings.kinds:
        yield "No ambiguity is left in optimal."
        return
    kinds = [[name, f"{kind.count:,}", _commonest(kind)] for name, kind in findings.kinds.items()]
    header, *rows = aligned([["Left in optimal", "Count", "Commonest words"], *kinds], "<><")
    yield from (paint(header, "heading"), *rows)


def _commonest(kind: Kind) -> str:
    return ", ".join(f"{showable(word)} {n:,}" for word, n in islice(kind.words.items(), _WORDS))

"""What a picture shows, as plain data, whatever it is drawn with."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle, pairwise
from typing import Literal, NamedTuple

Span = tuple[int, int]
Fault = Literal["wrong", "missed"]

#: Each is dark enough to carry white text.
_COLOURS = {
    "GN": "#1f5fa8",
    "GP": "#0b7a62",
    "NV": "#b8431b",
    "PV": "#8a3fa0",
    "GA": "#8a6500",
    "GR": "#56606e",
}
_WORD = re.compile(r"\S+")
# What XML cannot hold, a terminal would obey, or would turn the text around it backwards.
_UNSHOWABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Bar(NamedTuple):
    """A chunk. `start` and `end` are code points in the text."""

    start: int
    end: int
    label: str
    probability: float | None = None
    #: Solid bars stand out, and come first.
    is_solid: bool = False
    fault: Fault | None = None
    #: Shown on hovering.
    detail: str = ""
    #: The label whose colour it takes, if not its own.
    colour: str = ""


class Lane(NamedTuple):
    """Bars that belong together, stacked where they overlap."""

    name: str
    bars: Sequence[Bar]


@dataclass(frozen=True)
class Drawing:
    """One sentence."""

    text: str
    rows: Sequence[Lane]
    #: Stretches of the text to shade through all the rows.
    shaded: Sequence[Span] = ()


class CutText:
    """A text cut at its spaces, and wherever one of some spans starts or ends."""

    def __init__(self, text: str, spans: Iterable[Span]) -> None:
        cuts = sorted({cut for span in spans for cut in span})
        self.spans = [
            piece
            for start, end in map(re.Match.span, _WORD.finditer(text))
            for piece in pairwise(
                [start, *cuts[bisect_right(cuts, start) : bisect_left(cuts, end)], end]
            )
        ]
        self.forms = [showable(text[start:end]) for start, end in self.spans]
        self._starts = [start for start, _ in self.spans]

    def within(self, start: int, end: int) -> Span:
        """The numbers of the first word of a span, and of the one after its last."""
        return bisect_left(self._starts, start), bisect_left(self._starts, end)


def showable(text: str) -> str:
    """The text on one line, with a visible mark in the place of each control character."""
    line = " ".join(f"<{text}>".split())[1:-1]  # the marks keep a space at either end
    return line if line.isprintable() else _UNSHOWABLE.sub("\ufffd", line)


def colours(labels: Iterable[str]) -> dict[str, str]:
    """The six groups keep their colours; other labels take those that are free first."""
    used = sorted(set(labels))
    free = cycle(_COLOURS[label] for label in sorted(_COLOURS, key=used.__contains__))
    return {label: _COLOURS.get(label) or next(free) for label in used}


def shown_probability(probability: float | None) -> str:
    if probability is None:
        return ""
    return "<0.01" if probability < 0.005 else f"{probability:.2f}"

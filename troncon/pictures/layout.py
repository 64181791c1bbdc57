"""Where the words and bars of a drawing go on lines of a given width. Lengths are pixels."""

import unicodedata
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from troncon.pictures.drawing import Bar, CutText, Drawing, Span, shown_probability

WORD_SIZE = 17
LABEL_SIZE = 10.5
WORD_PADDING = 9

# The widths of Times, in thousandths of its size.
_WIDTHS = {
    character: width
    for width, characters in {
        200: "'|",
        250: ".,",
        278: "ijlt:;/",
        333: "frI!-()[]‘’",
        400: 'sJ"°',
        444: "acez?“”",
        500: "bdghknopquvxy0123456789«»*_–$€#",
        560: "FPS<>+=",
        611: "ELTZ",
        667: "BCRæ",
        722: "wœADGHKNOQUVXY",
        778: "m&",
        900: "MWŒÆ%@",
    }.items()
    for character in characters
}


class Box(NamedTuple):
    left: float
    right: float


class Piece(NamedTuple):
    """As much of a bar as lies on one line."""

    bar: Bar
    box: Box
    lane: int
    is_continuation: bool
    goes_on: bool


class Line(NamedTuple):
    words: list[tuple[str, Box]]
    #: The pieces of each row of the drawing.
    rows: list[list[Piece]]
    shaded: list[Box]


def word_width(word: str) -> float:
    letters = (c for c in unicodedata.normalize("NFD", word) if _is_spacing(c))
    widths = (_WIDTHS.get(letter, 560 if letter < "\u2000" else 1000) for letter in letters)
    return sum(widths) * WORD_SIZE / 1000


def label_width(text: str) -> float:
    """Generous, since the reader's sans-serif font is unknown."""
    return LABEL_SIZE * sum(0.35 if c in " ." else 0.8 if c.isupper() else 0.64 for c in text)


def caption(bar: Bar) -> tuple[str, str]:
    """The label of a bar with its mark, and the lighter text after it."""
    remark = "missed" if bar.fault == "missed" else shown_probability(bar.probability)
    return "× " * (bar.fault == "wrong") + bar.label, remark


def lay_out(drawing: Drawing, width: float) -> Iterator[Line]:
    bars = [bar for row in drawing.rows for bar in row.bars]
    words = CutText(drawing.text, [*(bar[:2] for bar in bars), *drawing.shaded])
    spans = {bar: words.within(bar.start, bar.end) for bar in bars}
    edges = _edges(words.forms, spans, width)
    shaded = [words.within(*span) for span in drawing.shaded]
    for first, last in _lines(edges, list(spans.values()), width):
        frame = _Frame(edges, first, last)
        yield Line(
            [(words.forms[i], frame.box((i, i + 1))) for i in range(first, last)],
            [frame.stack([(bar, spans[bar]) for bar in row.bars]) for row in drawing.rows],
            [frame.box(span) for span in shaded if frame.shows(span)],
        )


class _Frame(NamedTuple):
    """The words of one line, from `first` to before `last`."""

    edges: Sequence[float]
    first: int
    last: int

    def shows(self, span: Span) -> bool:
        return max(span[0], self.first) < min(span[1], self.last)

    def box(self, span: Span) -> Box:
        ends = max(span[0], self.first), min(span[1], self.last)
        return Box(*(self.edges[end] - self.edges[self.first] for end in ends))

    def stack(self, bars: Sequence[tuple[Bar, Span]]) -> list[Piece]:
        """Each bar in the highest lane that has room for it."""
        lanes: list[set[int]] = []
        pieces = []
        shown = [(bar, span) for bar, span in bars if self.shows(span)]
        for bar, span in sorted(shown, key=lambda pair: _precedence(pair[0])):
            taken = range(*span)
            lane = next((i for i, used in enumerate(lanes) if used.isdisjoint(taken)), len(lanes))
            if lane == len(lanes):
                lanes.append(set())
            lanes[lane].update(taken)
            overruns = span[0] < self.first, span[1] > self.last
            pieces.append(Piece(bar, self.box(span), lane, *overruns))
        return pieces


def _precedence(bar: Bar) -> tuple[float, ...]:
    likelihood = round(bar.probability or 0, 2)
    return not bar.is_solid, -likelihood, bar.fault is not None, bar.start, -bar.end


def _edges(forms: Sequence[str], spans: dict[Bar, Span], limit: float) -> list[float]:
    """Where each word starts on an endless line. Words move apart until each caption fits."""
    widths = [word_width(form) + WORD_PADDING for form in forms]
    for bar, (first, last) in sorted(spans.items(), key=lambda item: item[1][1] - item[1][0]):
        lack = label_width(" ".join(caption(bar)).strip()) + 11 - sum(widths[first:last])
        for word in range(first, last):
            widths[word] += max(lack, 0) / (last - first)
    return list(accumulate((min(width, limit) for width in widths), initial=0))


def _lines(edges: Sequence[float], spans: Sequence[Span], width: float) -> Iterator[Span]:
    """Break in the second half of each line, where fewest bars are cut."""
    crossing = [0] * len(edges)
    for first, last in spans:
        for edge in range(first + 1, last):
            crossing[edge] += 1
    first, end = 0, len(edges) - 1
    while first < end:
        last = first + 1
        while last < end and edges[last + 1] - edges[first] <= width:
            last += 1
        late = [edge for edge in range(last, first, -1) if edges[edge] - edges[first] > width / 2]
        last = min(late, key=crossing.__getitem__, default=last)
        yield first, last
        first = last


def _is_spacing(character: str) -> bool:
    return unicodedata.category(character) not in ("Mn", "Cf")

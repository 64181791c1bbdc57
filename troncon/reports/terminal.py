"""Text for a terminal: columns that line up, and colour only where it is wanted."""

import os
import re
import sys
import unicodedata
from collections.abc import Callable, Iterator, Sequence
from typing import TextIO

#: Gives a text one of the styles below, or leaves it as it is.
Paint = Callable[[str, str], str]

_STYLES = {"heading": 1, "faint": 2, "kept": 32}
_MAY_BE_UNEVEN = re.compile("[^ -~\xa0-\xac\xae-\u017f\u2010-\u2027]")


def unpainted(text: str, style: str) -> str:
    return text


def painted(text: str, style: str) -> str:
    return f"\x1b[{_STYLES[style]}m{text}\x1b[0m"


def is_terminal(stream: TextIO | None) -> bool:
    """Python has None for a stream that was closed before it started."""
    return stream is not None and stream.isatty()


def paint_for(output: str | None) -> Paint:
    """Colour goes to a terminal that takes it, unless `NO_COLOR` is set."""
    is_shown = output in (None, "-") and is_terminal(sys.stdout)
    is_refused = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return painted if is_shown and not is_refused else unpainted


def aligned(rows: Sequence[Sequence[str]], sides: str) -> Iterator[str]:
    """A table. `sides` has `<` or `>` for each column; the last goes for any that follow."""
    widths = [max(map(width_of, column)) for column in zip(*rows, strict=True)]
    sides = sides.ljust(len(widths), sides[-1])
    for row in rows:
        gaps = (" " * (width - width_of(cell)) for cell, width in zip(row, widths, strict=True))
        cells = zip(row, gaps, sides, strict=False)
        yield "  ".join(c + gap if side == "<" else gap + c for c, gap, side in cells).rstrip()


def fitted(text: str, width: int, side: str) -> str:
    """A text in exactly so many columns, flush with a side, `<` or `>`, and cut at the other."""
    if width_of(text) > width:
        text = text[:width] if side == "<" else text[max(0, len(text) - width) :]
        while text and width_of(text) >= width:
            text = text[:-1] if side == "<" else text[1:]
        text = f"{text}…" if side == "<" else f"…{text}"
    gap = " " * (width - width_of(text))
    return text + gap if side == "<" else gap + text


def width_of(text: str) -> int:
    if not _MAY_BE_UNEVEN.search(text):
        return len(text)
    spacing = (c for c in text if unicodedata.category(c) not in ("Mn", "Cf"))
    return sum(1 + (unicodedata.east_asian_width(c) in "WF") for c in spacing)

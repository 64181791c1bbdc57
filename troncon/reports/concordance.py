"""Matches as a table, CSV, JSON lines or a page, written a batch at a time."""

import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from json.encoder import encode_basestring as _quoted
from pathlib import Path
from typing import Any

from troncon.corpus.search import Match
from troncon.formats import spreadsheet
from troncon.pictures.drawing import showable
from troncon.reports import counting
from troncon.reports.parts import as_html, listing, listing_rows
from troncon.reports.terminal import Paint, fitted, unpainted, width_of

FORMATS = ("table", "csv", "jsonl", "html")
#: In columns, unless a terminal has its own.
WIDTH = 120

_COLUMNS = ("source", "offset", "left", "match", "right", "probability", "notes")
#: The notes that say where a sentence is, for people.
_PLACE_NOTES = ("page", "sheet", "row", "line", "start_time", "sent_id", "id")
_NARROWEST, _PLACE = 60, 24
_ENCODER = json.JSONEncoder(ensure_ascii=False)


@dataclass(frozen=True)
class Concordance:
    format: str
    width: int = WIDTH
    paint: Paint = unpainted
    #: For a table.
    has_probabilities: bool = False
    has_places: bool = True

    def body(self, matches: Sequence[Match]) -> str:
        if self.format == "html":
            return listing_rows(map(for_page, matches))
        line = {"table": self._line, "csv": _row, "jsonl": _json_line}[self.format]
        return "".join(map(line, matches))

    def framed(self, bodies: Iterable[str], pattern: str, sources: Sequence[str]) -> Iterator[str]:
        """The pieces of the whole output."""
        if self.format == "html":
            subtitle = f"<code>{as_html(pattern)}</code> · {as_html(counting.corpus(sources))}"
            return listing("search", "Concordance", subtitle, bodies)
        return chain(spreadsheet.table(_COLUMNS, ()) if self.format == "csv" else (), bodies)

    def _line(self, match: Match) -> str:
        """Matches start in one column, and are never cut."""
        width = max(self.width, _NARROWEST)
        place = _row_place(match) if "row" in match.notes else _place(match)
        margin = fitted(place, min(_PLACE, width // 5), ">") + "  " if self.has_places else ""
        if self.has_probabilities:
            margin += "      " if match.probability is None else f"{match.probability:.2f}  "
        room = width - width_of(margin)
        before = room * 2 // 5
        left = fitted(showable(match.left[-2 * before :]), before, ">")
        text = f"[{showable(match.text)}]"
        after = room - before - width_of(text)
        right = fitted(showable(match.right[: 2 * after]), after, "<") if after > 1 else ""
        return f"{self.paint(margin, 'faint')}{left}{self.paint(text, 'kept')}{right.rstrip()}\n"


def for_page(match: Match) -> dict[str, Any]:
    notes = (f"{key} {match.notes[key]}" for key in _PLACE_NOTES if key in match.notes)
    return {
        "place": ", ".join([_place(match), *map(showable, notes)]),
        "source": showable(match.source or ""),
        "left": showable(match.left),
        "match": showable(match.text),
        "right": showable(match.right),
        "probability": match.probability,
    }


def _place(match: Match) -> str:
    return f"{_name(match.source)}:{match.offset}" if match.source else str(match.offset)


def _row_place(match: Match) -> str:
    """In a table, the offset only counts in the cell."""
    row = showable(f"row {match.notes['row']}")
    return f"{_name(match.source)}, {row}" if match.source else row


@lru_cache(maxsize=16)
def _name(source: str) -> str:
    return showable(Path(source).name)


def _row(match: Match) -> str:
    own = match.source, match.offset, match.left, match.text, match.right, match.probability
    return spreadsheet.row([*own, dict(match.notes) or None])


def _json_line(match: Match) -> str:
    """As `to_dict` has it. The encoder is slow to start, so only notes go through it."""
    if match.notes:
        return f"{_ENCODER.encode(match.to_dict())}\n"
    source = "null" if match.source is None else _quoted(match.source)
    probability = "null" if match.probability is None else match.probability
    return (
        f'{{"match": {_quoted(match.text)}, "left": {_quoted(match.left)}, '
        f'"right": {_quoted(match.right)}, "source": {source}, "offset": {match.offset}, '
        f'"probability": {probability}}}\n'
    )

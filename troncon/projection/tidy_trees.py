"""CoNLL-U as columns, for a reader that keeps no tree: most sentences then need no row each."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from troncon.files.conllu import BOM, COLUMNS, Tree
from troncon.formats import Opened

_IDS = [str(number) for number in range(1, 1000)]
_POSITIONS = {id_: position for position, id_ in enumerate(_IDS)} | {"0": -1, "_": -1}
_TEXT = re.compile(r"^#\s*text\s*=(.*)", re.MULTILINE)


class TidyTree(NamedTuple):
    """A sentence of plain words that spell its `# text`."""

    text: str
    spans: Sequence[tuple[int, int]]
    #: The position of each word's governor, or -1.
    heads: Sequence[int]
    #: The cells of all its rows, one row after another.
    cells: Sequence[str]


def trees(opened: Opened) -> Iterator[TidyTree | Tree]:
    """Any sentence that is not tidy, or is wrong, is left to the full parser."""
    for first, lines in _paragraphs(opened):
        if tidy := _tidy(lines):
            yield tidy
        else:
            yield from opened.trees(lines, first)


def _paragraphs(opened: Opened) -> Iterator[tuple[int, list[str]]]:
    """Whole sentences, and the number of their first line. Comments go with the rows after them."""
    lines, first = list[str](), opened.first_line
    for line in opened.lines():
        if (line and not line.isspace()) or (lines and _is_no_row(lines[-1])):
            lines.append(line)
        else:
            yield first, lines
            lines, first = [], first + len(lines) + 1
    yield first, lines


def _is_no_row(line: str) -> bool:
    return line.lstrip(BOM).lstrip()[:1] in "#"


def _tidy(lines: Sequence[str]) -> TidyTree | None:
    first = next((number for number, line in enumerate(lines) if line[:1] != "#"), 0)
    stated, rows = _TEXT.findall("\n".join(lines[:first])), lines[first:]
    joined = "\t".join(rows)
    cells = joined.split("\t")
    if len(stated) != 1 or len(cells) != COLUMNS * len(rows) or " " in joined or "" in cells:
        return None
    heads = [_POSITIONS.get(head, len(rows)) for head in cells[6::COLUMNS]]
    is_in_order = cells[::COLUMNS] == _IDS[: len(rows)] and max(heads) < len(rows)
    if not is_in_order or {row.count("\t") for row in rows} != {COLUMNS - 1}:
        return None
    spans = _spans(cells[1::COLUMNS], text := stated[0].strip())
    return TidyTree(text, spans, heads, cells) if spans else None


def _spans(forms: Sequence[str], text: str) -> list[tuple[int, int]] | None:
    """Where each form is, if the text is those forms with nothing but spaces between."""
    if "".join(forms) != text.replace(" ", "") or not text.isprintable():
        return None
    end, find = 0, text.index
    try:
        return [(start := find(form, end), end := start + len(form)) for form in forms]
    except ValueError:  # the text has a space inside a form
        return None

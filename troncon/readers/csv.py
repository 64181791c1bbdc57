"""CSV and TSV, with whichever delimiter the file has."""

import csv
import re
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, count, islice

from troncon.errors import TronconError
from troncon.files.reading import MAX_LINE
from troncon.readers import tables
from troncon.readers.blocks import Block
from troncon.readers.source import Source
from troncon.readers.tables import Row

_DELIMITERS = {"csv": ";\t,|", "tsv": "\t;,"}
#: No text holds this one, so it makes a single column.
_NO_DELIMITER = "\0"
_STATED = re.compile(r'"?sep=([^\w"\r\n])"?[\r\n]*')
_LINE = re.compile(r"[^\r\n]*+(?:\r\n?|\n)|[^\r\n]++")
_QUOTED = re.compile(r'"[^"]*"')
_SAMPLE_LINES = 1000


def read(source: Source) -> Iterator[Block]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    lines = _lines(source)
    head = list(islice(lines, _SAMPLE_LINES))
    if stated := _STATED.fullmatch("".join(head[:1])):
        delimiter, head = stated[1], ["\n", *head[1:]]
    else:
        delimiter = _delimiter(head, source)
    records = _records(chain(head, lines), delimiter, source)
    rows = _rows(records, source, first=0 if stated else 1)
    return tables.blocks_of(rows, source)


def _lines(source: Source) -> Iterator[str]:
    """With their breaks, which a quoted cell keeps."""
    rest = ""
    for block in source.blocks():
        if "\n" in block or "\r" in block:
            *lines, rest = _LINE.findall(rest + block)
            yield from lines
        elif len(rest := rest + block) > MAX_LINE:
            raise source.error(f"a line of over {MAX_LINE:,} characters: split it")
    yield from _LINE.findall(rest)


def _records(
    lines: Iterable[str], delimiter: str, source: Source
) -> Iterator[tuple[int, list[str]]]:
    """The cells of each record, and the line on which it starts."""
    rest, again, taken = iter(lines), deque[str](), list[str]()

    def feed() -> Iterator[str]:
        while line := again.popleft() if again else next(rest, ""):
            taken.append(line)
            yield line

    line = 1
    while True:
        try:
            for cells in csv.reader(
                feed(), delimiter=delimiter, strict=True, skipinitialspace=delimiter == ","
            ):
                yield line, cells
                line += len(taken)
                taken.clear()
            return
        except csv.Error:
            # A quote may be a mere character: `"Bof" dit-il`. Many programs never quote in TSV.
            if taken[0].count('"') % 2 and delimiter not in ("\t", _NO_DELIMITER):
                remedy = 'close it, and write each " inside a cell twice'
                raise source.error(
                    f"a quote opens a cell and never ends it: {remedy}", line
                ) from None
            yield line, taken[0].rstrip("\r\n").split(delimiter)
            again.extendleft(reversed(taken[1:]))
            line += 1
            taken.clear()


def _rows(records: Iterable[tuple[int, list[str]]], source: Source, first: int) -> Iterator[Row]:
    """A row that is wider than the header has had its text cut, and is refused."""
    rest = iter(records)
    sample = list(islice(rest, tables.SAMPLE))
    width = _width([cells for _, cells in sample])
    for number, (line, cells) in zip(count(first), chain(sample, rest)):
        if len(cells) > width and tables.reach(cells) > width:
            problem = f"{tables.reach(cells)} cells, where the table has {width} columns"
            raise source.error(
                f"{problem}: put quotes around a cell that holds the delimiter", line
            )
        yield Row(number, cells)


def _width(records: list[list[str]]) -> int:
    """That of the header: the first record that is not a narrower title, as far as one can tell."""
    widths = [len(cells) for cells in records if tables.reach(cells)]
    labels = (cells for cells in records[:20] if len(cells) > 1 and tables.reach(cells))
    header = next(labels, [])
    usual = Counter(widths[::-1]).most_common(1)[0][0] if widths else 0
    has_other_header = any(len(c) > len(header) and _are_labels(c) for c in islice(labels, 3))
    return max(usual, len(header)) if has_other_header or not _are_labels(header) else len(header)


def _are_labels(cells: list[str]) -> bool:
    return all(len(cell.split()) <= 4 and not cell.strip()[:1].isdigit() for cell in cells)


def _delimiter(head: list[str], source: Source) -> str:
    """The first that cuts most records alike, and is not the punctuation of a single column."""
    unquoted = _QUOTED.sub("x", "".join(head)[:200_000])
    best, best_share = _NO_DELIMITER, 0.5
    for delimiter in _DELIMITERS[source.kind]:
        if delimiter not in "".join(head[: tables.SAMPLE]):
            continue
        records: list[list[str]] = []
        with suppress(TronconError):  # the sample may end inside a cell
            records += (c for _, c in islice(_records(head, delimiter, source), tables.SAMPLE))
        records = [cells for cells in records if tables.reach(cells)]
        top = next((i for i, cells in enumerate(records[:20]) if len(cells) > 1), None)
        if top is None or _is_punctuation(delimiter, unquoted, records[top:], source):
            continue
        widths = [len(cells) for cells in records[top:]]
        is_headed = top == 0 and _are_labels(records[0])
        share = sum(width > 1 for width in widths) / (len(widths) + top / 4)
        if is_headed or share > best_share + 0.2 * (best != _NO_DELIMITER):
            best, best_share = delimiter, share
        if is_headed:
            break
    return best


def _is_punctuation(delimiter: str, text: str, records: list[list[str]], source: Source) -> bool:
    """In prose a space follows each comma and semicolon, but for the comma of a number."""
    if delimiter not in ",;":
        return False
    spaced = text.count(f"{delimiter} ") + len(re.findall(r"[a-z] \d+,\d", text)) * (
        delimiter == ","
    )
    is_named = any(cell.strip() == source.column for cell in records[0])
    is_regular = len(records) > 1 and len({len(cells) for cells in records}) == 1
    is_table = is_named or (is_regular and all(len(cell.split()) <= 1 for cell in records[0]))
    return not is_table and text.count(delimiter) - spaced < len(records) / 2

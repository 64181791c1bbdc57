"""CSV and TSV, with whichever delimiter the file has."""

import csv
import re
from collections import deque
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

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
_DECIMAL = re.compile(r"(?<=[a-zà] )\d+,\d+(?= )")
_SAMPLE_LINES = 1000
_UNCLOSED = 'a quote opens a cell and never ends it: close it, and write each " inside a cell twice'


def read(source: Source) -> Iterator[Block]:
    csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))
    lines = _lines(source)
    head = list(islice(lines, _SAMPLE_LINES))
    if stated := _STATED.fullmatch("".join(head[:1])):
        delimiter, head = stated[1], ["\n", *head[1:]]
    else:
        delimiter = _delimiter(head, source)
    records = enumerate(_records(chain(head, lines), delimiter, source), 0 if stated else 1)
    return tables.blocks_of((Row(number, cells, line) for number, (line, cells) in records), source)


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

    line, is_spaced = 1, delimiter == ","
    while True:
        reader = csv.reader(feed(), delimiter=delimiter, strict=True, skipinitialspace=is_spaced)
        try:
            for cells in reader:
                if len(taken) > 1 and delimiter == "\t" and _are_rows(taken, len(cells)):
                    raise csv.Error
                yield line, cells
                line += len(taken)
                taken.clear()
            return
        except csv.Error:
            # A quote may be a mere character: `"Bof" dit-il`. Many programs never quote in TSV.
            if taken[0].count('"') % 2 and delimiter not in ("\t", _NO_DELIMITER):
                raise source.error(_UNCLOSED, line) from None
            yield line, taken[0].rstrip("\r\n").split(delimiter)
            again.extendleft(reversed(taken[1:]))
            line += 1
            taken.clear()


def _are_rows(lines: list[str], width: int) -> bool:
    """Whether what passes for one record is whole rows, between two quotes that are mere text."""
    return width > 1 and all(line.count("\t") == width - 1 for line in lines if line.strip())


def _delimiter(head: list[str], source: Source) -> str:
    """The likeliest of those that cut most records, and are not the punctuation of one column."""
    unquoted = _QUOTED.sub("x", "".join(head[: tables.SAMPLE]))
    best, to_beat = _NO_DELIMITER, 0.5
    for delimiter in filter(unquoted.__contains__, _DELIMITERS[source.kind]):
        records: list[list[str]] = []
        with suppress(TronconError):  # the sample may end inside a cell
            for _, cells in islice(_records(head, delimiter, source), tables.SAMPLE):
                records += [cells] if tables.reach(cells) else []
        titles = next((i for i, cells in enumerate(records) if len(cells) > 1), len(records))
        table = records[titles:]
        if table and not _is_punctuation(delimiter, unquoted, table, source.column):
            share = sum(len(cells) > 1 for cells in table) / (len(table) + titles / 4)
            if share > to_beat:
                best, to_beat = delimiter, share + 0.2
    return best


def _is_punctuation(delimiter: str, text: str, table: list[list[str]], column: str | None) -> bool:
    """In prose a space follows each comma and semicolon, but for the comma of a number."""
    if delimiter not in ",;" or column in [cell.strip() for cell in table[0]]:
        return False
    is_regular = len(table) > 1 and len({len(cells) for cells in table}) == 1
    if is_regular and all(len(cell.split()) <= 1 for cell in table[0]):
        return False
    tight = _DECIMAL.sub("", text).replace(f"{delimiter} ", "").count(delimiter)
    return tight < len(table) / 2

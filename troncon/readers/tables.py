"""What tables share: finding the header and the column of text, and making notes of the others."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any, NamedTuple

from troncon.errors import TronconError, warn
from troncon.lexicon.spelling import folded
from troncon.readers.blocks import Block, note_names
from troncon.readers.source import Source

#: How many rows are looked at to find the header and the text.
SAMPLE = 200
#: How far down the header may be.
_TOP = 20
_WORD = re.compile(r"(?<![\w/@.-])[^\W\d_]+(?![\w/@]|\.\w)")
_LABEL = re.compile(r"[\w-]+(?: [\w'’-]+)?")
_MARKUP = re.compile(r"</[A-Za-z]\w*>|<br ?/?>|&(?:nbsp|[a-z](?:acute|grave));")
_DIGITS = re.compile(r"\d+")
_NUMBER = re.compile(r"[\d\s.,:/+-]*\d")


class Row(NamedTuple):
    #: As a spreadsheet numbers it.
    number: int
    #: Empty ones are "".
    cells: Sequence[Any]
    #: Where it starts, in a file whose cells are parted by a delimiter.
    line: int | None = None


class NoSuchColumn(TronconError):
    """The text's column was not found. In a workbook, it may be on another sheet."""


class NoTable(NoSuchColumn):
    """There are only lines of text, where a table was wanted."""


def blocks_of(
    rows: Iterable[Row], source: Source, sheet: str | None = None, *, takes_lines: bool = True
) -> Iterator[Block]:
    """A block for each row that has text. The column is settled at the call.

    One column with no header is lines of text, unless `takes_lines` is off.
    """
    filled: Iterator[Row] = (row for row in rows if reach(row.cells))
    sample = list(islice(filled, SAMPLE))
    if not sample:
        return iter(())
    place = f"{source.name}, sheet {sheet}" if sheet else source.name
    header, body = _header_and_body(sample, source.column)
    if not body and source.column is None:
        return iter(())
    first = header or next((row.cells for row in body if len(row.cells) > 1), body[0].cells)
    body = list(_fitting(body, len(first), source))
    filled = _fitting(filled, len(first), source)
    width = max(reach(row.cells) for row in (*body, Row(0, header)))
    names = _names(header, width)
    columns = [[row.cells[i] for row in body if i < len(row.cells)] for i in range(width)]
    used = [i for i in range(width) if reach(columns[i]) or reach(header[i : i + 1])]
    if len(used) == 1 and not header and source.column is None:
        if not takes_lines:
            raise NoTable(f"{place}: there is no table, only a column with no header")
        chosen = used[0]
    else:
        chosen = names.index(choose({names[i]: columns[i] for i in used}, source.column, place))
    return _blocks(chain(body, filled), names, used, chosen, {"sheet": sheet} if sheet else {})


def _fitting(rows: Iterable[Row], width: int, source: Source) -> Iterator[Row]:
    """A delimited row that is wider than the first has had a cell cut in two, and is refused."""
    for row in rows:
        if row.line and len(row.cells) > width and reach(row.cells) > width:
            problem = f"{reach(row.cells)} cells, where the table has {width} columns"
            raise source.error(f"{problem}: quote any cell that holds the delimiter", row.line)
        yield row


def _blocks(
    rows: Iterable[Row], names: list[str], used: list[int], chosen: int, where: dict[str, str]
) -> Iterator[Block]:
    others = [i for i in used if i != chosen]
    keys = list(zip(note_names([names[i] for i in others], ["row", *where]), others, strict=True))
    unnamed = sorted(set(range(len(names))) - set(used))
    for number, cells, _ in rows:
        if len(cells) < len(names):
            cells = [*cells, *[""] * (len(names) - len(cells))]
        if (text := str(cells[chosen])).strip():
            notes = {**where, "row": number, **{key: cells[i] for key, i in keys}}
            if unnamed or len(cells) > len(names):
                strays = chain(unnamed, range(len(names), len(cells)))
                notes |= {f"column_{i + 1}": cells[i] for i in strays if cells[i] != ""}
            yield Block(text, notes)


def choose(columns: Mapping[str, Sequence[Any]], wanted: str | None, place: str) -> str:
    """The name of the text's column, given some values of each."""
    name = _chosen(columns, wanted, place)
    if any(isinstance(value, str) and _MARKUP.search(value) for value in columns[name]):
        remedy = "strip its tags first, or save the cells as HTML files"
        warn(f"{place}: the column {name!r:.80} holds HTML, which is read as plain text: {remedy}")
    return name


def _chosen(columns: Mapping[str, Sequence[Any]], wanted: str | None, place: str) -> str:
    names = list(columns)
    listing = ", ".join(f"{name!r:.60}" for name in names[:50]) + ", …" * (len(names) > 50)
    if wanted is not None:
        found = [name for name in names if name == wanted]
        found = found or [name for name in names if _key(name) == _key(wanted)]
        found = found or [name for i, name in enumerate(names, 1) if str(i) == wanted]
        if len(found) != 1:
            problem = f"{'several columns are' if found else 'no column is'} named {wanted!r}"
            raise NoSuchColumn(f"{place}: {problem}: give --column one of {listing}")
        return found[0]
    prose = [name for name in names if _holds_prose(columns[name])] if names[1:] else names
    if len(prose) != 1:
        problem = f"{len(prose)} columns hold prose" if prose else "no column holds prose"
        raise NoSuchColumn(f"{place}: {problem}: give --column one of {listing}")
    warn(f"{place}: read the column {prose[0]!r:.80}, the only one with prose; --column chooses")
    return prose[0]


def reach(cells: Sequence[Any]) -> int:
    """How many cells there are up to the last that is filled."""
    count = len(cells)
    while count and isinstance(last := cells[count - 1], str) and not last.strip():
        count -= 1
    return count


def is_prose(value: object) -> bool:
    """Three words or more, of which some are in lower case, unless all is shouted."""
    words = _WORD.findall(value[:200]) if isinstance(value, str) else []
    return len(words) > 2 and (
        any(map(str.islower, words)) or (len(words) > 3 and words[1].isupper())
    )


def _holds_prose(values: Sequence[Any]) -> bool:
    filled = [value for value in values if value not in ("", None)]
    return bool(filled) and 4 * sum(map(is_prose, filled)) >= len(filled)


def _header_and_body(sample: list[Row], wanted: str | None) -> tuple[Sequence[Any], list[Row]]:
    """The header, empty if there is none; and the rows under it. Those above are titles."""
    reaches = [reach(row.cells) for row in sample]
    usual = sorted(reaches)[3 * len(reaches) // 4]
    naming = [i for i, row in enumerate(sample[:_TOP]) if _has_name(row, wanted)]
    if naming:
        at = next((i for i in naming if reaches[i] >= usual), naming[0])
        return sample[at].cells, sample[at + 1 :]
    at = next(i for i, count in enumerate(reaches) if count >= usual)
    # Rows that lack their last cells are rows all the same: a title has next to none.
    at = next(i for i in range(at + 1) if i == at or _filled(sample[i]) > max(2, usual // 2))
    if _groups_columns(sample[at : at + 2]) or _is_wide_title(sample[at:]):
        at += 1
    if at >= _TOP or _is_data(sample[at].cells, sample[at + 1 :]):
        return (), sample
    return sample[at].cells, sample[at + 1 :]


def _groups_columns(rows: list[Row]) -> bool:
    """Whether a row only names groups of columns, whose own names are on the next."""
    if len(rows) < 2 or any(is_prose(c) or _is_number(c) for c in rows[1].cells):
        return False
    upper, lower = ({cell for cell in row.cells if cell != ""} for row in rows)
    return len(upper) < len(lower) > 2


def _is_wide_title(rows: list[Row]) -> bool:
    """A title may fill several cells, if only by its commas. The header is then the next row."""
    if len(rows) < 3:
        return False
    first, second, *body = rows
    if any(is_prose(cell) or _is_number(cell) for cell in second.cells) or _filled(second) < 2:
        return False
    names_numbers = any(
        cell != "" and all(i < len(row.cells) and _is_number(row.cells[i]) for row in body)
        for i, cell in enumerate(second.cells)
    )
    is_apart = second.number > first.number + 1
    return names_numbers and (is_apart or any(map(_is_number, first.cells)))


def _is_number(cell: object) -> bool:
    return bool(_NUMBER.fullmatch(str(cell)))


def _filled(row: Row) -> int:
    return sum(cell != "" for cell in row.cells)


def _has_name(row: Row, wanted: str | None) -> bool:
    if wanted is None or wanted.isdigit():
        return False
    return any(_key(str(cell)) == _key(wanted) for cell in row.cells if len(str(cell)) < 1000)


def _is_data(cells: Sequence[Any], below: list[Row]) -> bool:
    """A header may be a survey's long question, but is seldom a statement or a number."""
    texts = [text for text in (str(cell).strip() for cell in cells) if text]
    if len(texts) == 1 == max(map(_filled, below), default=1):
        # In a single column, a header is a word or two that stand out from the prose under them.
        is_label = bool(_LABEL.fullmatch(texts[0]))
        return not (is_label and _holds_prose([row.cells[reach(row.cells) - 1] for row in below]))
    if _is_like_the_rows(cells, below):
        return True
    prose = [text for text in texts if is_prose(text) and not text.endswith(("?", ":"))]
    has_label = any(not (is_prose(text) or _NUMBER.fullmatch(text)) for text in texts)
    has_number = any(map(_NUMBER.fullmatch, texts))
    is_statement = any(text.endswith((".", "!")) for text in prose)
    is_alone = len(prose) == 1 and not any(text.endswith("?") for text in texts)
    return bool(prose and has_number) or (is_statement and (is_alone or not has_label))


def _is_like_the_rows(cells: Sequence[Any], below: list[Row]) -> bool:
    """Whether a cell is a code like all those under it (`a1`, `a2`), or one of their few values.

    The header of joined files comes again, and is no such value.
    """
    rows = [row.cells for row in below if list(row.cells[1:]) != list(cells[1:])]
    pairs = [
        (own, [str(row[i]) for row in rows if i < len(row) and row[i] != ""])
        for i, own in enumerate(map(str, cells))
    ]
    if any(own.isalpha() and column and all(map(_is_number, column)) for own, column in pairs):
        return False  # a word over numbers is their name
    for own, column in pairs:
        is_value = own in column and 2 * len(set(column)) <= len(column) + 2
        shapes = {_DIGITS.sub("0", one) for one in (own, *column)}
        is_code = column and len(shapes) == 1 and _DIGITS.search(own) and not _is_number(own)
        if is_value or is_code:
            return True
    return False


def _names(header: Sequence[Any], width: int) -> list[str]:
    names: dict[str, None] = {}
    for number, cell in enumerate([*header, *[""] * width][:width], 1):
        name = str(cell).strip() or f"column_{number}"
        while name in names:
            name += f"_{number}"
        names[name] = None
    return list(names)


def _key(name: str) -> str:
    """Case, accents and spacing aside."""
    return " ".join(folded(unicodedata.normalize("NFC", name)).replace("’", "'").split())

"""CSV as a French spreadsheet opens it: a byte-order mark, semicolons and decimal commas."""

import json
import re
from collections.abc import Iterable, Iterator

BYTE_ORDER_MARK = "\ufeff"
DELIMITER = ";"
ROW_END = "\r\n"
#: A spreadsheet would run a cell that starts with one of these. An apostrophe keeps it text.
FORMULA_STARTS = "=+-@\t\r"

_FORMULA = re.compile(rf"[\t\r]|\s*[{re.escape(FORMULA_STARTS)}]")
_SIGNED_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)?")
# Commas and tabs too, since a spreadsheet may be set to cut at those as well. Quotes also
# let it be told that a code such as 007 is text.
_NEEDS_QUOTES = re.compile(r'[;,"\s]|^0[0-9]')


def table(header: Iterable[str], rows: Iterable[Iterable[object]]) -> Iterator[str]:
    """The text of a whole file, row by row."""
    yield BYTE_ORDER_MARK + row(header)
    yield from map(row, rows)


def row(values: Iterable[object]) -> str:
    return DELIMITER.join(map(cell, values)) + ROW_END


def cell(value: object) -> str:
    """None is an empty cell, a float has a decimal comma, and a list or a mapping is JSON."""
    if value is None:
        return ""
    if isinstance(value, float):
        return str(value).replace(".", ",")
    if type(value) is int:
        return str(value)
    text = value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    text = text.replace("\0", " ")
    if _FORMULA.match(text) and not _SIGNED_NUMBER.fullmatch(text):
        text = f"'{text}"
    return (
        '"' + text.replace('"', '""') + '"' if " " in text or _NEEDS_QUOTES.search(text) else text
    )

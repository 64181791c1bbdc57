"""Excel workbooks: every visible sheet that has the text's column. This needs the `xlsx` extra."""

import re
import warnings
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import date, datetime, time
from typing import Any
from zipfile import ZipFile

from troncon.errors import TronconError, import_extra, warn
from troncon.files.reading import BLOCK_BYTES
from troncon.readers import archives, tables
from troncon.readers.blocks import Block
from troncon.readers.source import Source
from troncon.readers.tables import NoSuchColumn, Row

_ZEROS = re.compile("00+")
_UNCOMPUTED = re.compile(
    rb'<c r="(\w+)"(?![^>]*t="str")[^>]*><f[^>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>'
)
_ESCAPE = re.compile("_x(000[9AD])_")


def read(source: Source) -> Iterator[Block]:
    openpyxl = import_extra("openpyxl", "xlsx")
    with archives.opened(source) as (archive, file):
        if not any(name.startswith("xl/") for name in archive.namelist()):
            raise archives.of_another_kind(archive, source)
        archives.refuse_doctypes(archive, source)
        _check_formulas(archive, source)
        with _blaming(source), warnings.catch_warnings(action="ignore"):  # about styles and such
            book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        with closing(book):
            yield from _blocks([s for s in book.worksheets if s.sheet_state == "visible"], source)


def _check_formulas(archive: ZipFile, source: Source) -> None:
    """Programs other than spreadsheets store a formula without its result, which looks empty."""
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            with _blaming(source), archive.open(name) as part:
                while block := part.read(BLOCK_BYTES):
                    if b"</f>" in block and (cell := _UNCOMPUTED.search(block)):
                        warn(
                            f"{source.name}: formulas such as that of {cell[1].decode()} have no "
                            "stored result, and are read as empty: open the file and save it again"
                        )
                        return


def _blocks(sheets: list[Any], source: Source, *, takes_lines: bool = False) -> Iterator[Block]:
    """Beside a table, a few lines on a sheet of their own are a cover or a remark."""
    misses: list[NoSuchColumn] = []
    is_found = False
    for sheet in sheets:
        try:
            name = sheet.title if len(sheets) > 1 else None
            blocks = tables.blocks_of(_rows(sheet, source), source, name, takes_lines=takes_lines)
        except NoSuchColumn as miss:
            misses.append(miss)
        else:
            for block in blocks:
                is_found = True
                yield block
    if is_found or not misses:
        for problem in misses:
            warn(f"{problem}; this sheet was left out")
    elif unsettled := [miss for miss in misses if not isinstance(miss, tables.NoTable)]:
        raise unsettled[0]
    else:
        yield from _blocks(sheets, source, takes_lines=True)


def _rows(sheet: Any, source: Source) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    with _blaming(source):
        for number, cells in enumerate(sheet.iter_rows(), 1):
            yield Row(number, list(map(_value, cells)))


def _value(cell: Any) -> Any:
    """As a JSON value. A number that is shown with leading zeros is a code, and keeps them."""
    value = cell.value
    if isinstance(value, str):
        return _ESCAPE.sub(lambda code: chr(int(code[1], 16)), value) if "_x" in value else value
    if type(value) is int and _ZEROS.fullmatch(cell.number_format or ""):
        return str(value).zfill(len(cell.number_format))
    if isinstance(value, datetime) and value.time() == time():
        value = value.date()
    if isinstance(value, date | time):
        return value.isoformat()
    return "" if value is None else value if isinstance(value, int | float) else str(value)


@contextmanager
def _blaming(source: Source) -> Iterator[None]:
    """On a damaged workbook, the library raises whatever it runs into."""
    try:
        yield
    except (TronconError, MemoryError):
        raise
    except Exception as error:
        raise archives.damaged(source, " ".join(str(error).split())) from None

"""PDF: the text layer, as paragraphs in reading order. This needs the `pdf` extra."""

import re
import threading
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import accumulate
from typing import Any

from troncon.errors import import_extra, warn
from troncon.readers import pdf_layout
from troncon.readers.blocks import Block, Stretches
from troncon.readers.hyphens import HYPHENS, first_word, keeps_hyphen, last_word
from troncon.readers.pdf_layout import Line
from troncon.readers.source import Source

#: PDFium serves one thread at a time.
_LOCK = threading.Lock()
_LINE_END_HYPHEN = 2
#: A hyphen at a line end comes with no break after it, and a note's number sticks to its word.
_WORD = re.compile(
    r"""(?P<mark> (?: (?<=[^\W\d]) | (?<=[^\d\s][.,;:!?»)…]) ) \d{1,3} (?!\w) )
      | (?: [^\s\d\x02]+ | \d+ ) \x02? | \x02""",
    re.VERBOSE,
)
_BULLETS = "•◦▪▫■□●○‣⁃\uf0a7\uf0b7\uf0d8\uf0fc"


def read(source: Source) -> Iterator[Block]:
    pages, scans = _pages(source)
    if scans and not any(pages):
        raise source.error("this PDF has no text, only pictures, as a scan does: run OCR on it")
    if scans:
        problem = f"no text on {len(scans):,} of its pages, the first being page {scans[0]}"
        warn(f"{source.name}: {problem}: if they are scans, run OCR on them")
    offset = 0
    for lines in pdf_layout.paragraphs(pages):
        parts = list(_mended(line.text for line in lines))
        if text := "".join(parts).rstrip():
            starts = list(accumulate(map(len, parts[:-1]), initial=offset))
            numbers = [{"page": line.page} for line in lines]
            yield Block(text, {}, offset, stretches=Stretches(starts, numbers))
            offset += len(text) + 1


def _mended(lines: Iterable[str]) -> Iterator[str]:
    """Each line with the space after it, or without its hyphen if that cuts a word."""
    texts = [line.lstrip(_BULLETS).strip() for line in lines]
    for text, following in zip(texts, [*texts[1:], ""], strict=True):
        if not (following and text.endswith(tuple(HYPHENS)) and text[-2:-1].isalnum()):
            yield text + " " * bool(text)
        elif (left := last_word(text[:-1])) and (right := first_word(following)):
            yield text[:-1] + "-" * keeps_hyphen(left, right)
        else:
            yield text


def _pages(source: Source) -> tuple[list[list[Line]], list[int]]:
    """The lines of each page, and the numbers of the pages that show something but hold none."""
    pdfium = import_extra("pypdfium2", "pdf")
    pages, scans = [], []
    with source.binary() as file, _LOCK:
        try:
            with closing(pdfium.PdfDocument(file.read())) as document:
                for number, page in enumerate(document, 1):
                    with closing(page):
                        pages.append(list(_lines(page, number, pdfium.raw)))
                        if not pages[-1] and pdfium.raw.FPDFPage_CountObjects(page):
                            scans.append(number)
        except pdfium.PdfiumError as error:
            if getattr(error, "err_code", 0) in (
                pdfium.raw.FPDF_ERR_PASSWORD,
                pdfium.raw.FPDF_ERR_SECURITY,
            ):
                raise source.error(
                    "this PDF is encrypted: save a copy without a password"
                ) from None
            raise source.error("a damaged PDF: download it or export it again") from None
    return pages, scans


def _lines(page: Any, number: int, raw: Any) -> Iterator[Line]:
    """In the order in which they are drawn. A wide gap parts two, as between cells."""
    layer, line = page.get_textpage(), None
    codes = (raw.FPDFText_GetUnicode(layer.raw, i) for i in range(layer.count_chars()))
    text, done = "".join(map(_character, codes)), 0
    frame, was_mark = (page.get_rotation(), *page.get_bbox()), False
    for word in _WORD.finditer(text):
        first, last = (layer.get_charbox(i, loose=True) for i in (word.start(), word.end() - 1))
        piece = Line(_paired(word[0]), number, *_box(first, last, frame))
        # PDFium supposes a space wherever the text comes down from a raised mark.
        is_spaced = word.start() > done and not (was_mark and word[0][0] in ".,)")
        done, was_mark = word.end(), False
        if line is None or not pdf_layout.is_beside(line, piece):
            yield from [line] if line else []
            line = piece
        elif line.text.isdigit() and pdf_layout.is_raised(piece, line):
            line = piece._replace(text=_BULLETS[0] + piece.text)  # a note opens as an item does
        elif word["mark"] and pdf_layout.is_raised(line, piece) and _is_marked(line.text):
            was_mark = True
        else:
            line = line.joined(piece, " " * is_spaced)
    yield from [line] if line else []


def _is_marked(text: str) -> bool:
    """Whether a raised number after this is a note's, and not a power as in m2 or km3."""
    return not 0 < len(last_word(text)) < 3 or not text.endswith("m")


def _character(code: int) -> str:
    is_shown = 32 <= code < 0x110000 and code not in (0xFFFE, 0xFFFF)
    return chr(code) if is_shown or code == _LINE_END_HYPHEN else " "


def _paired(word: str) -> str:
    """PDFium gives a rare character as two halves."""
    text = word.replace(chr(_LINE_END_HYPHEN), "-")
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _box(first: list[float], last: list[float], frame: tuple[float, ...]) -> tuple[float, ...]:
    """The fields of a `Line` for a word, as its page is shown: from the top left."""
    rotation, x0, y0, x1, y1 = frame
    left, bottom = min(first[0], last[0]) - x0, min(first[1], last[1]) - y0
    right, top = max(first[2], last[2]) - x0, max(first[3], last[3]) - y0
    width, height = x1 - x0, y1 - y0
    return {
        90: (bottom, top, left, right, width),
        180: (width - right, width - left, bottom, top, height),
        270: (height - top, height - bottom, width - right, width - left, width),
    }.get(int(rotation), (left, right, height - top, height - bottom, height))

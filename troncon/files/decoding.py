"""Bytes to text, in the encodings that French files come in."""

import codecs
import re

import numpy as np

from troncon.arrays import code_points
from troncon.errors import TronconError, error_at, warn

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = {"cp1252": "Windows-1252", "iso8859-15": "Latin-9"}
# What a French text would not hold, and so shows that a code page is the wrong one.
_NOT_FRENCH = re.compile(
    r"[^\x00-\x7fÀ-ÿœŒ½¼¾€£¥«»‹›‘’“”„…–—•·°ºª§©®™‰†±¹²³µ¿¡\xa0\xad]|[ÐðÞþ]|[À-ÿ]{4}|\bÿ"
    r"|[œŒ](?![^\W\d])|[½¼¾][^\W\d]|Ã(?!O)|Â[\xa0«»°]"
)
#: In characters. From this length on, an array counts faster than a string.
_LONG = 4000
_REMEDY = "save it as UTF-8, or name the encoding of a text with --encoding"


class Decoder:
    """Decodes a file block by block.

    Unless told the encoding, it follows a byte-order mark, recognises UTF-16, and otherwise reads
    UTF-8. It falls back on a code page, with a warning, when just one reading looks like French.
    """

    def __init__(self, source: str, encoding: str | None = None) -> None:
        self._source = source
        self._encoding = encoding and self._checked(encoding)
        self._may_fall_back = encoding is None
        self._code_pages: list[str] = []
        self._decoder: codecs.IncrementalDecoder | None = None
        self._line = 1
        self._at_start = True

    def decode(self, block: bytes) -> str:
        """The text of the next block. An empty block ends the file."""
        text = self._from_code_page(block) if self._code_pages else self._from_codec(block)
        if "\0" in text:
            raise self._error(text[: text.index("\0")], "this is a binary file: give plain text")
        if self._at_start and text:
            text, self._at_start = text.removeprefix("\ufeff"), False
        self._line += count_breaks(text)
        return text

    def _checked(self, encoding: str) -> str:
        try:
            "a".encode(encoding)
        except (LookupError, ValueError):
            message = f"unknown encoding {encoding!r}: try utf-8, utf-16, cp1252 or latin9"
            raise error_at(self._source, None, message) from None
        return encoding

    def _from_codec(self, block: bytes) -> str:
        if self._decoder is None:
            marked = self._encoding or _marked_encoding(block)
            self._may_fall_back &= marked is None
            self._encoding = marked or "utf-8"
            self._decoder = codecs.getincrementaldecoder(self._encoding)()
        try:
            text = self._decoder.decode(block, final=not block)
        except UnicodeDecodeError as error:
            if self._may_fall_back and error.object[: error.start].isascii():
                return self._fall_back(error.object)
            before = error.object[: error.start].decode(error.encoding, "replace")
            problem = f"byte 0x{error.object[error.start]:02X} is not valid {self._encoding}"
            raise self._error(before, f"{problem}: {_REMEDY}") from None
        except UnicodeError as error:
            raise self._error("", f"{error}: {_REMEDY}") from None
        self._may_fall_back &= text.isascii()
        return text

    def _fall_back(self, block: bytes) -> str:
        if b"\0" in block:
            raise error_at(self._source, None, "this is a binary file: give plain text")
        self._code_pages = list(_CODE_PAGES)
        text = self._from_code_page(block)
        warn(f"{self._source}: not UTF-8; read as {_CODE_PAGES[self._code_pages[0]]}")
        return text

    def _from_code_page(self, block: bytes) -> str:
        texts = {page: block.decode(page, "replace") for page in self._code_pages}
        faults = {page: _NOT_FRENCH.search(text) for page, text in texts.items()}
        self._code_pages = [page for page, fault in faults.items() if fault is None]
        if self._code_pages:
            return texts[self._code_pages[0]]
        place = max(fault.start() for fault in faults.values() if fault)
        problem = f"byte 0x{block[place]:02X} is not UTF-8, nor French in Windows-1252 or Latin-9"
        raise self._error(block[:place].decode("latin-1"), f"{problem}: {_REMEDY}")

    def _error(self, before: str, message: str) -> TronconError:
        return error_at(self._source, self._line + count_breaks(before), message)


def count_breaks(text: str) -> int:
    if len(text) < _LONG:
        return text.count("\n") or text.count("\r")
    return int(np.count_nonzero(code_points(text) == ord("\n"))) or text.count("\r")


def _marked_encoding(head: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of Latin text in UTF-16."""
    for mark, encoding in _MARKS.items():
        if head.startswith(mark):
            return encoding
    even, odd = head[0:4096:2], head[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > 0.7 * len(high) and low.count(0) <= 0.02 * len(low):
            return encoding
    return None

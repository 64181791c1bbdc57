"""One document to read, from a file or from a string, and the ways in which readers take it."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import IO, NamedTuple

from troncon.errors import TronconError, error_at
from troncon.files.decoding import Decoder
from troncon.files.reading import BLOCK_BYTES, STDIN, read_bytes, source_name, split_lines
from troncon.readers import kinds

#: In characters, for the kinds that are held whole: HTML, Markdown and subtitles.
MAX_WHOLE = 100_000_000
#: In bytes, for a binary file and for what one part of an archive unpacks to.
MAX_UNPACKED = 1 << 30
#: How deep elements may nest.
MAX_DEPTH = 2000

_IN_MEMORY = 1 << 25
_DECLARED = rb"""(?xis) <!--.*?(?:-->|\Z)
      | (?: <\?xml [^>]{0,200}? encoding | <meta\s [^>]{0,200}? charset )
        \s*=\s*["']?\s* ([\w.:-]{1,40})"""


class Source(NamedTuple):
    """Exactly one of `path` and `string` is given."""

    kind: str
    path: str | None = None
    string: str | None = None
    encoding: str | None = None
    column: str | None = None
    lines: bool = False

    @property
    def name(self) -> str:
        """What messages call it."""
        return "the text" if self.path is None else source_name(self.path)

    @property
    def file(self) -> str | None:
        """What its sentences have as their `source`."""
        return None if self.path == STDIN else self.path

    def error(self, message: str, line: int | None = None) -> TronconError:
        return error_at(self.name, line, message)

    def too_deep(self, line: int | None = None) -> TronconError:
        return self.error(f"elements nest over {MAX_DEPTH:,} deep: close or flatten them", line)

    def blocks(self) -> Iterator[str]:
        """Its text, in pieces of any size."""
        if self.path is None:
            text = self.string or ""
            return (text[at : at + BLOCK_BYTES] for at in range(0, len(text), BLOCK_BYTES))
        first, rest = self._opened()
        declared = _declared_encoding(first) if self.kind in ("html", "xml") else None
        decoder = Decoder(self.name, self.encoding or declared)
        return map(decoder.decode, chain([first], rest, [b""]))

    def blocks_and_pauses(self) -> Iterator[str | None]:
        """The same. With `lines`, None says that a pipe has no more for now."""
        if self.path is None or not self.lines:
            return self.blocks()
        first, rest = self._opened(with_pauses=True)
        decode = Decoder(self.name, self.encoding).decode
        middle = (decode(block) if block else None for block in rest)
        return chain([decode(first)], middle, map(decode, [b""]))

    def text_lines(self) -> Iterator[str]:
        return split_lines(self.blocks(), self.name)

    def whole(self) -> str:
        blocks, size = [], 0
        for block in self.blocks():
            blocks.append(block)
            if (size := size + len(block)) > MAX_WHOLE:
                raise self.error(f"over {MAX_WHOLE:,} characters of {self.kind}: split the file")
        return "".join(blocks)

    @contextmanager
    def binary(self) -> Iterator[IO[bytes]]:
        """A copy in which one can seek, as one cannot in gzip or in a pipe."""
        from tempfile import SpooledTemporaryFile  # slow to import

        first, rest = self._opened()
        with SpooledTemporaryFile(_IN_MEMORY) as copy:
            for block in chain([first], rest):
                copy.write(block)
                if copy.tell() > MAX_UNPACKED:
                    raise self.error(f"over {MAX_UNPACKED:,} bytes: split the document")
            copy.seek(0)
            yield copy

    def _opened(self, *, with_pauses: bool = False) -> tuple[bytes, Iterator[bytes]]:
        if self.path is None:
            raise self.error(f"{self.kind} is not text: give the file itself")
        blocks = read_bytes(self.path, with_pauses=with_pauses)
        first = next(blocks, b"")
        if problem := kinds.mismatch(first, self.kind):
            raise self.error(problem)
        return first, blocks


def _declared_encoding(head: bytes) -> str | None:
    """The code page that a page or an XML file declares, unless it has since become Unicode."""
    declared = next((found[1] for found in re.finditer(_DECLARED, head[:8192]) if found[1]), None)
    if declared is None or head.startswith(codecs.BOM_UTF8):
        return None
    try:
        name = codecs.lookup(declared.decode()).name
        if name.startswith("utf") or b"<a>".decode(name) != "<a>":
            return None
    except (LookupError, ValueError):
        return None
    try:
        if not codecs.getincrementaldecoder("utf-8")().decode(head).isascii():
            return None
    except UnicodeDecodeError:
        pass
    return "cp1252" if name in ("iso8859-1", "ascii") else name  # as browsers take those two

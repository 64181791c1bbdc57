"""The zip archives that office files are, and the paragraphs that their XML holds."""

import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import IO
from zipfile import BadZipFile, ZipFile

from troncon.errors import TronconError
from troncon.files.reading import BLOCK_BYTES
from troncon.readers import kinds
from troncon.readers.blocks import Block, Notes
from troncon.readers.source import MAX_DEPTH, MAX_UNPACKED, Source
from troncon.readers.xml_parser import XmlParser

#: The XML of a document packs some ten to fifty times. Only a large part is held to this.
MAX_RATIO = 200
_LARGE = 1 << 25
_DAMAGE = (BadZipFile, zlib.error, EOFError, NotImplementedError, UnicodeDecodeError, OSError)


@contextmanager
def opened(source: Source) -> Iterator[tuple[ZipFile, IO[bytes]]]:
    """The archive and its file, once it is known not to unpack to too much."""
    with source.binary() as file:
        try:
            with ZipFile(file) as archive:
                _check(archive, source)
                yield archive, file
        except _DAMAGE as error:
            raise damaged(source, str(error)) from None


def _check(archive: ZipFile, source: Source) -> None:
    """The stated sizes can be trusted: no more than that is ever unpacked."""
    parts = archive.infolist()
    if any(part.flag_bits & 1 for part in parts):
        raise encrypted(source)
    read = [part for part in parts if "media/" not in part.filename]
    size, packed = sum(p.file_size for p in read), sum(p.compress_size for p in read)
    swollen = (p.file_size > max(_LARGE, MAX_RATIO * p.compress_size) for p in parts)
    if size > min(MAX_UNPACKED, max(_LARGE, MAX_RATIO * packed)) or any(swollen):
        limit = f"{MAX_UNPACKED:,} bytes or {MAX_RATIO} times its size"
        raise source.error(f"this unpacks to over {limit}: split it, or save it as text or csv")


def refuse_doctypes(archive: ZipFile, source: Source) -> None:
    """For an archive that another library parses. No office program writes a DTD."""
    for name in archive.namelist():
        if name.endswith((".xml", ".rels")):
            with archive.open(name) as part:
                if b"<!DOCTYPE" in part.read(BLOCK_BYTES).replace(b"\0", b""):
                    raise damaged(source, f"{name} declares entities")


def damaged(source: Source, problem: str) -> TronconError:
    return source.error(f"a damaged {source.kind} file ({problem:.80}): open it and save it again")


def encrypted(source: Source) -> TronconError:
    return source.error("this file is encrypted: save a copy without a password")


def of_another_kind(archive: ZipFile, source: Source) -> TronconError:
    names = " ".join(archive.namelist()).encode()
    if "mimetype" in archive.namelist():
        names += b" " + archive.read("mimetype")[:200]
    return source.error(kinds.other_archive(names))


def numbered(paragraphs: Iterable[tuple[str, Notes]]) -> Iterator[Block]:
    """Offsets count in the extracted text, which has a paragraph on each line."""
    offset = 0
    for number, (text, notes) in enumerate(paragraphs, 1):
        yield Block(text, {"paragraph": number, **notes}, offset)
        offset += len(text) + 1


class Paragraphs(XmlParser):
    """The paragraphs of one part. One may hold others, in a frame or a note."""

    has_namespaces = True

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.expat.buffer_text = True
        self.found: list[tuple[str, Notes]] = []
        #: The runs of each open paragraph.
        self.open: list[list[str]] = []
        self.depth = 0
        #: The depth of the element whose contents are being left out, or 0.
        self.skipped = 0

    def read(self, archive: ZipFile, part: str) -> Iterator[tuple[str, Notes]]:
        with archive.open(part) as file:
            for _ in self.parse(iter(lambda: file.read(BLOCK_BYTES), b"")):
                found, self.found = self.found, []
                yield from found

    def enter(self) -> None:
        self.depth += 1
        if self.depth > MAX_DEPTH:
            raise self.source.too_deep()

    def add(self, text: str) -> None:
        if self.open:
            self.open[-1].append(text)

    def malformed(self, problem: str) -> TronconError:
        return damaged(self.source, problem)

    def error(self, message: str) -> TronconError:
        return self.source.error(message)

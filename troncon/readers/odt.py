"""OpenDocument text: the body as it reads with every change accepted, then the notes."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from troncon.readers import archives
from troncon.readers.blocks import Block, Notes
from troncon.readers.source import Source

_CONTENT, _MANIFEST = "content.xml", "META-INF/manifest.xml"
_PARAGRAPHS = frozenset({"text:p", "text:h"})
_CHARACTERS = {"text:s": " ", "text:tab": "\t", "text:line-break": "\n"}
#: Deleted text, comments, the marks of notes and items, and what describes or is a picture.
_SKIPPED = frozenset(
    """text:tracked-changes office:annotation text:note-citation text:number text:ruby-text
    text:script svg-compatible:title svg-compatible:desc office:binary-data
    drawing:object""".split()  # noqa: SIM905
)
_LAYOUT = re.compile(r"[ \t\r\n]{2,}|[\t\r\n]")


def read(source: Source) -> Iterator[Block]:
    with archives.opened(source) as (archive, _):
        names = archive.namelist()
        if _MANIFEST in names and b"encryption-data" in archive.read(_MANIFEST):
            raise archives.encrypted(source)
        is_text = "mimetype" not in names or b"opendocument.text" in archive.read("mimetype")
        if _CONTENT not in names or not is_text:
            raise archives.of_another_kind(archive, source)
        content = _Content(source)
        yield from archives.numbered(chain(content.read(archive, _CONTENT), content.notes))


@lru_cache(maxsize=1024)
def _short(name: str) -> str:
    """`text:p`, from a namespace that ends in `:text:1.0`, whatever prefix the file gives it."""
    namespace, _, local = name.rpartition(" ")
    return f"{namespace.rpartition(':')[0].rpartition(':')[2]}:{local}"


class _Content(archives.Paragraphs):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self.notes: list[tuple[str, Notes]] = []
        self._open_notes = 0

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.enter()
        if self.skipped:
            return
        name = _short(name)
        if name in _PARAGRAPHS:
            self.open.append([])
        elif name in _CHARACTERS:
            self.add(_CHARACTERS[name])
        elif name in _SKIPPED:
            self.skipped = self.depth
        elif name == "text:note":
            self._open_notes += 1
            self.open.append([])  # for the spaces between its paragraphs

    def end(self, name: str) -> None:
        self.depth -= 1
        if self.skipped:
            self.skipped *= self.depth >= self.skipped
        elif (name := _short(name)) == "text:note":
            self._open_notes -= 1
            self.open.pop()
        elif name in _PARAGRAPHS and (text := "".join(self.open.pop()).strip()):
            if self._open_notes:
                self.notes.append((text, {"part": "notes"}))
            else:
                self.found.append((text, {}))

    def text(self, text: str) -> None:
        if not self.skipped:
            is_tidy = text.isprintable() and "  " not in text
            self.add(text if is_tidy else _LAYOUT.sub(" ", text))

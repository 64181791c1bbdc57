"""Word documents: the body as it reads with every change accepted, then the notes."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

from troncon.readers import archives
from troncon.readers.blocks import Block, Notes
from troncon.readers.source import Source

_BODY = re.compile(r"word/document\d*\.xml")
_NOTES = ("word/footnotes.xml", "word/endnotes.xml")
_CHARACTERS = {"tab": "\t", "ptab": "\t", "br": "\n", "cr": "\n", "noBreakHyphen": "-"}
#: Deleted or moved text, former formatting, tab stops, and the copy of a frame for old programs.
_SKIPPED = frozenset({"del", "moveFrom", "rPrChange", "pPrChange", "tabs", "Fallback", "rt"})


def read(source: Source) -> Iterator[Block]:
    with archives.opened(source) as (archive, _):
        names = archive.namelist()
        if not (body := next(filter(_BODY.fullmatch, names), None)):
            raise archives.of_another_kind(archive, source)
        parts = (_Part(source).read(archive, name) for name in (body, *_NOTES) if name in names)
        yield from archives.numbered(chain.from_iterable(parts))


@lru_cache(maxsize=1024)
def _local(name: str) -> str:
    """The name of one of Word's own elements. Those of drawings and equations count as none."""
    namespace, _, local = name.rpartition(" ")
    return local if "wordprocessingml" in namespace or local == "Fallback" else ""


class _Part(archives.Paragraphs):
    def __init__(self, source: Source) -> None:
        super().__init__(source)
        self._notes: Notes = {}
        self._is_text = self._is_hidden = self._is_in_properties = False
        #: A paragraph whose mark was deleted runs on into the next.
        self._runs_on = False
        self._carried: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        self.enter()
        if self.skipped:
            return
        name = _local(name)
        if name == "t":
            self._is_text = not self._is_hidden
        elif name == "r":
            self._is_hidden = False
        elif name == "p":
            self.open.append(self._carried)
            self._carried = []
        elif name == "pPr":
            self._is_in_properties = True
        elif name in _SKIPPED:
            self.skipped = self.depth
            self._runs_on |= self._is_in_properties and name in ("del", "moveFrom")
        elif name in _CHARACTERS and not self._is_hidden:
            self.add(_CHARACTERS[name])
        elif name == "vanish":
            self._is_hidden = {"0", "false", "off"}.isdisjoint(attributes.values())
        elif name in ("footnote", "endnote"):
            self._notes = {"part": "notes"}

    def end(self, name: str) -> None:
        self.depth -= 1
        self._is_text = False
        if self.skipped:
            self.skipped *= self.depth >= self.skipped
            return
        name = _local(name)
        if name == "pPr":
            self._is_in_properties = False
        elif name == "p" and self._runs_on:
            self._carried, self._runs_on = self.open.pop(), False
        elif name == "p":
            self._keep(self.open.pop())
        elif name in ("tc", "body", "footnote", "endnote", "txbxContent"):
            self._keep(self._carried)
            self._carried = []

    def text(self, text: str) -> None:
        if self._is_text:
            self.add(text)

    def _keep(self, runs: list[str]) -> None:
        if text := "".join(runs).strip():
            self.found.append((text, self._notes))

"""Reading files in pieces, each of which any process can parse and project."""

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any, NamedTuple, Protocol

from troncon.documents.batch import batched
from troncon.documents.document import Sentence
from troncon.documents.sealed import Sealed, sealed
from troncon.documents.unparsed import is_gap
from troncon.files.reading import StrPath
from troncon.formats import Opened
from troncon.formats.opening import Tagging
from troncon.formats.remarks import Remarks
from troncon.projection.constituents import BARE_SIGN
from troncon.projection.sources import Reader

PIECE_CHARACTERS = 1 << 19
#: A file that cannot be cut within this many pieces' length is read on by one process.
_PATIENCE = 8

# Comments may stand before a blank line, and still belong to the tree after it.
_AFTER_A_TREE = re.compile(r"\n\d[^\n]*\n[ \t\r]*\n")
#: What ends a sentence. XML is not here: a piece of it is no XML.
_CUTS = {
    **dict.fromkeys(("conllu", "ud", "conllx"), _AFTER_A_TREE),
    **dict.fromkeys(("bio", "sem"), re.compile(r"\n[ \t\r]*\n")),
    **dict.fromkeys(("jsonl", "brackets"), re.compile(r"\n")),
    "tree": re.compile(r"\n(?=\()"),
    "treetagger": re.compile(r"\n</s>[ \t\r]*\n"),
}

#: Runs tasks in order, wherever it likes. Each is called with something that has a `reader`.
Spread = Callable[[Iterable[Any]], Iterator[Any]]


class HasReader(Protocol):
    @property
    def reader(self) -> Reader: ...


class _Parsed(NamedTuple):
    sentences: list[Sealed | Sentence]
    remarks: Remarks
    met: set[tuple[str, str]]


class _Piece(NamedTuple):
    source: str
    format: str
    head: str
    tagging: Tagging
    first_line: int
    text: str

    def __call__(self, worker: HasReader) -> _Parsed:
        remarks = Remarks(self.source, held=True)
        place = self.tagging, self.first_line
        opened = Opened(self.source, self.head, iter([self.text]), remarks, *place)
        sentences = list(map(sealed, worker.reader.parse(opened, self.format)))
        return _Parsed(sentences, remarks, worker.reader.met)


@dataclass
class _File:
    """What is carried from each piece of a file to the next."""

    remarks: Remarks
    #: Whether a sentence may state its offset, which is then not negative.
    has_offsets: bool
    offset: int = 0

    def placed(self, parsed: _Parsed) -> Iterator[Sealed | Sentence]:
        self.remarks.merge(parsed.remarks)
        for one in parsed.sentences:
            if self.has_offsets and one.offset >= 0:
                self.offset = one.offset
            yield one if one.offset == self.offset else replace(one, offset=self.offset)
            self.offset += 0 if is_gap(one) else len(one.text) + 1


def read_spread(
    reader: Reader, paths: Iterable[StrPath], format: str | None, spread: Spread
) -> Iterator[Sealed | Sentence]:
    """What `Reader.parse` gives of some files, with the same warnings."""
    waiting: deque[tuple[_File, _Parsed | None]] = deque()

    def tasks() -> Iterator[object]:
        for path in paths:
            opened, found = reader.open(path, format)
            file = _File(opened.remarks, found in ("jsonl", "easy", "passage"))
            for piece in _pieces(reader, opened, found):
                is_done = isinstance(piece, _Parsed)
                waiting.append((file, piece if isinstance(piece, _Parsed) else None))
                yield bool if is_done else piece  # a task that does nothing keeps its turn

    current = None
    for result in spread(tasks()):
        file, parsed = waiting.popleft()
        if current and current is not file:
            current.remarks.report()
        current, parsed = file, parsed or result
        reader.met |= parsed.met
        yield from file.placed(parsed)
    if current:
        current.remarks.report()


def _pieces(reader: Reader, opened: Opened, format: str | None) -> Iterator[_Piece | _Parsed]:
    """What cannot be cut comes already parsed."""
    text, line = "", 1
    if format in _CUTS:
        for block in opened.blocks:
            text += block
            if cut := _cut(text, format):
                done, text = text[:cut], text[cut:]
                yield _Piece(opened.source, format, opened.head, opened.tagging, line, done)
                line += done.count("\n") + done.count("\r") - done.count("\r\n")
            elif len(text) > _PATIENCE * PIECE_CHARACTERS:
                break
        else:
            yield _Piece(opened.source, format, opened.head, opened.tagging, line, text)
            return
    remarks = Remarks(opened.source, held=True)
    rest = replace(opened, blocks=chain([text], opened.blocks), remarks=remarks, first_line=line)
    for batch in batched(reader.parse(rest if text else replace(opened, remarks=remarks), format)):
        yield _Parsed(list(map(sealed, batch)), Remarks(opened.source), set())
    yield _Parsed([], remarks, set())


def _cut(text: str, format: str) -> int:
    """The first end of a sentence that leaves a full piece before it, or 0."""
    found = _CUTS[format].search(text, PIECE_CHARACTERS)
    if found and format == "tree":  # a line may also start with ( inside a tree
        brackets = BARE_SIGN.sub("", text[: found.end()])
        depth, start = brackets.count("(") - brackets.count(")"), found.end()
        while depth and (found := _CUTS[format].search(text, start + 1)):
            brackets, start = BARE_SIGN.sub("", text[start : found.end()]), found.end()
            depth += brackets.count("(") - brackets.count(")")
    return found.end() if found else 0

"""Opening a file of chunks, and telling its format from its first lines."""

import codecs
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from typing import NamedTuple

from troncon.files import conllu
from troncon.files.conllu import BOM, COLUMNS
from troncon.files.decoding import Decoder
from troncon.files.reading import LINE_BREAK, StrPath, read_bytes, source_name, split_lines
from troncon.formats import bio_columns
from troncon.formats.remarks import Remarks

_HEAD_CHARACTERS = 1 << 16
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_XML = re.compile(r"<\?xml|<!--|<!DOCTYPE|<(?:DOCUMENT|Document)(?:\s|/|>\s*<(?:E|Sentence)[\s/>])")
_XML_ROOT = re.compile(r"<(DOCUMENT|Document)[\s/>]")
_JSON = re.compile(r'\{\s*["}]')
_CONLLU_ROW = re.compile(r"\d+(?:[-.]\d+)?(?:(?:\t[^\t]*){6,}|(?: +[^ <]+){9,})$")
_BIO_ROW = re.compile(r"\S[ \t]+(?:O|[BIESLU][-_][^\W\d][\w-]*)$", re.IGNORECASE)
_BRACKET = re.compile(r"<[^\W\d][\w|#-]*>[^<]*</?[^\W\d]|^<[^\W\d][\w|#-]*>")


class Tagging(NamedTuple):
    """What a user says of files that have a chunk tag on each token."""

    layout: bio_columns.Layout | None = None
    #: The option that gives the layout of this file, for messages.
    option: str = "--layout"
    #: Whether only B- opens a chunk.
    is_strict: bool = False


@dataclass(frozen=True)
class Opened:
    """A stream of text, to be read once, whose start can be looked at first."""

    source: str
    #: The first few thousand lines; the last may be cut short.
    head: str
    #: All of the text, head included, in pieces of any size; or a part of it, from `first_line` on.
    blocks: Iterator[str]
    remarks: Remarks
    tagging: Tagging = field(default_factory=Tagging)
    first_line: int = 1
    #: Whether it is read for a vote, which needs nothing of a sentence but its text and chunks.
    only_votes: bool = False

    @classmethod
    def of(cls, blocks: Iterable[str], source: str) -> "Opened":
        rest, head = iter(blocks), ""
        for block in rest:
            head += block
            if len(head) >= _HEAD_CHARACTERS and block.strip():
                break
        return cls(source, head, chain([head], rest), Remarks(source))

    def lines(self) -> Iterator[str]:
        return split_lines(self.blocks, self.source)

    def trees(self, lines: Iterable[str] | None = None, first: int = 0) -> Iterator[conllu.Tree]:
        """Its CoNLL-U; or that of its lines once mended, or of some of them, from `first` on."""
        warn = partial(self.remarks.once, "text")
        lines = self.lines() if lines is None else lines
        return conllu.parse(lines, self.source, first or self.first_line, warn)

    def numbered_lines(self) -> Iterator[tuple[int, str]]:
        """Without the byte-order mark that opens a line where two files were joined."""
        return enumerate((line.lstrip(BOM) for line in self.lines()), self.first_line)


def open_text(path: StrPath, encoding: str | None = None) -> Opened:
    return Opened.of(_decoded(path, encoding), source_name(path))


def detect(head: str) -> str | None:
    """The format of a file that starts with this text, or None if it is none of ours."""
    head = head.lstrip()
    if _XML.match(head):
        root = _XML_ROOT.search(head)
        return "passage" if root and root[1] == "Document" else "easy"
    if _JSON.match(head):
        return "jsonl"
    starts = LINE_BREAK.split(head, 2000)[:2000]
    lines = [line for start in starts if (line := start.lstrip(BOM).strip())]
    rows = [line for line in lines if not line.startswith("#") or _is_bio_row(line)]
    if _most(rows, _CONLLU_ROW.match):
        return "conllu" if _most(rows, _has_head) or not _has_chunk_column(head) else "bio"
    if _most(rows, _is_bio_row):
        return "bio"
    has_brackets = _BRACKET.search(head)
    if (not has_brackets or _most(rows, lambda row: "\t" in row)) and _has_chunk_column(head):
        return "bio"
    if has_brackets:
        return "brackets"
    return "conllu" if any(line.startswith(("# text =", "# sent_id")) for line in lines) else None


def _most(rows: Sequence[str], matches: Callable[[str], object]) -> bool:
    """A majority is enough, so that a broken line is reported by the reader, with its number."""
    return 2 * sum(bool(matches(row)) for row in rows) >= len(rows) > 0


def _has_head(row: str) -> bool:
    cells = row.split("\t" if "\t" in row else None)
    return len(cells) == COLUMNS and (cells[6] == "_" or cells[6].strip().isdigit())


def _has_chunk_column(head: str) -> bool:
    return bool(bio_columns.guess(head).labels)


def _is_bio_row(line: str) -> bool:
    """`<GN>le groupe</GN> O` ends like one too."""
    return bool(_BIO_ROW.search(line)) and ("\t" in line or not _BRACKET.search(line))


def _decoded(path: StrPath, encoding: str | None) -> Iterator[str]:
    blocks = read_bytes(path)
    first = next(blocks, b"")
    decoder = Decoder(source_name(path), encoding or _declared_encoding(first))
    return map(decoder.decode, chain([first], blocks, [b""]))


def _declared_encoding(head: bytes) -> str | None:
    """The code page that an XML file declares, unless it has since been saved as UTF-8."""
    declared = _DECLARED.match(head)
    if declared is None or declared[1].lower().startswith(b"utf"):
        return None
    try:
        is_utf8 = not codecs.getincrementaldecoder("utf-8")().decode(head).isascii()
    except UnicodeDecodeError:
        is_utf8 = False
    return None if is_utf8 else declared[1].decode()

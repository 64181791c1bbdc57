"""Opening a file of chunks, and telling its format from its first lines."""

import codecs
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import chain

from troncon.files.decoding import Decoder
from troncon.files.reading import LINE_BREAK, StrPath, read_bytes, source_name, split_lines

_HEAD_CHARACTERS = 1 << 16
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]{1,40})["']""")
_XML = re.compile(r"<\?xml|<!--|<!DOCTYPE|<(?:DOCUMENT|Document)(?:\s|/|>\s*<(?:E|Sentence)[\s/>])")
_XML_ROOT = re.compile(r"<(DOCUMENT|Document)[\s/>]")
_JSON = re.compile(r'\{\s*["}]')
_CONLLU_ROW = re.compile(r"\d+(?:[-.]\d+)?(?:(?:\t[^\t]*){6,}|(?: +[^ <]+){9,})$")
_BIO_ROW = re.compile(r"\S[ \t]+(?:O|[BIESLU][-_][^\W\d][\w-]*)$", re.IGNORECASE)
_BRACKET = re.compile(r"<[^\W\d][\w|#-]*>[^<]*</?[^\W\d]|^<[^\W\d][\w|#-]*>")


@dataclass(frozen=True)
class Opened:
    """A stream of text, to be read once, whose start can be looked at first."""

    source: str
    #: The first few thousand lines; the last may be cut short.
    head: str
    #: All of the text, head included, in pieces of any size.
    blocks: Iterator[str]

    @classmethod
    def of(cls, blocks: Iterable[str], source: str) -> "Opened":
        rest, head = iter(blocks), ""
        for block in rest:
            head += block
            if len(head) >= _HEAD_CHARACTERS and block.strip():
                break
        return cls(source, head, chain([head], rest))

    def lines(self) -> Iterator[str]:
        return split_lines(self.blocks, self.source)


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
    lines = [line for line in map(str.strip, LINE_BREAK.split(head, 2000)[:2000]) if line]
    rows = [line for line in lines if not line.startswith("#") or _is_bio_row(line)]
    # A majority is enough, so that a broken line is reported by the reader, with its number.
    for format, matches in ("conllu", _CONLLU_ROW.match), ("bio", _is_bio_row):
        if rows and 2 * sum(bool(matches(row)) for row in rows) >= len(rows):
            return format
    if _BRACKET.search(head):
        return "brackets"
    return "conllu" if any(line.startswith(("# text =", "# sent_id")) for line in lines) else None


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

"""A sentence on each line, with tags around its chunks: `<GN>le pain</GN>`.

Chunks with the same ends share a tag, `<GN|NV>`; those that overlap stand in rows, `{… | …}`.
They are written by `layout`.
"""

import re
import sys
from collections.abc import Iterator

from troncon.documents.document import Sentence
from troncon.errors import error_at
from troncon.formats.building import LABEL, Malformed, Sentences, read_chunk, read_label
from troncon.formats.opening import Opened

_Span = tuple[int, int, str]

_NAMED = {"lt": "<", "gt": ">", "amp": "&", "quot": '"', "apos": "'"}
_ZONE = re.compile(r"\{([^{}|]*+(?:\|[^{}|]*+)++)\}")
_TAG = re.compile(rf"<(/?)({LABEL}(?:\|{LABEL})*+)(#\d+)?>")
_ENTITY = re.compile(rf"&(?:({'|'.join(_NAMED)})|#([0-9]{{1,7}}));")
_REMEDY = "write a chunk as <GN>le pain</GN>, and a < of the text as &lt;"


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences = Sentences(opened.source, opened.only_votes)
    for number, line in opened.numbered_lines():
        if line := line.strip():
            try:
                text, spans = _line(line)
                yield sentences.add(text, [read_chunk(text, *span, {}) for span in spans])
            except Malformed as fault:
                raise error_at(opened.source, number, str(fault)) from None


def _line(line: str) -> tuple[str, set[_Span]]:
    """The text of a line and its chunks. One that several rows repeat counts once."""
    texts: list[str] = []
    spans: set[_Span] = set()
    length = 0
    for rows in _stretches(line):
        readings = [_row(row, length) for row in rows]
        text = readings[0][0]
        for other, found in readings:
            if other != text:
                problem = f"the alternatives {text[:40]!r} and {other[:40]!r} differ"
                raise Malformed(f"{problem}: give each row of {{… | …}} the same text")
            spans.update(found)
        texts.append(text)
        length += len(text)
    return "".join(texts), spans


def _stretches(line: str) -> Iterator[list[str]]:
    """The rows of each part of a line. Braces that hold no tag or no ` | ` are text."""
    done = 0
    for zone in _ZONE.finditer(line):
        if " | " in zone[1] and _TAG.search(zone[1]):
            yield [line[done : zone.start()]]
            yield zone[1].split(" | ")
            done = zone.end()
    yield [line[done:]]


def _row(row: str, offset: int) -> tuple[str, list[_Span]]:
    parts = _TAG.split(row)
    texts = [_ENTITY.sub(_character, text) if "&" in text else text for text in parts[::4]]
    starts: dict[tuple[str, ...], int] = {}
    spans: list[_Span] = []
    for text, slash, name, number in zip(
        texts, parts[1::4], parts[2::4], parts[3::4], strict=False
    ):
        offset += len(text)
        key = (number or "", *map(read_label, name.split("|")))
        if bool(slash) != (key in starts):
            problem = "closes nothing" if slash else "is opened twice"
            raise Malformed(f"<{slash}{name}{key[0]}> {problem}: {_REMEDY}")
        if slash:
            start = starts.pop(key)
            spans += [(start, offset, label) for label in key[1:]]
        else:
            starts[key] = offset
    for number, *labels in starts:
        raise Malformed(f"<{'|'.join(labels)}{number}> is never closed: {_REMEDY}")
    return "".join(texts), spans


def _character(entity: re.Match[str]) -> str:
    if entity[1]:
        return _NAMED[entity[1]]
    code = int(entity[2])
    if code > sys.maxunicode or 0xD800 <= code <= 0xDFFF:
        raise Malformed(f"{entity[0]} is not a character: write an & of the text as &amp;")
    return chr(code)

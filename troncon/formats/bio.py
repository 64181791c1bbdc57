"""A token and its chunk tag on each line, and a blank line after each sentence."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.documents.tokens import join_forms, tokens_of
from troncon.errors import error_at
from troncon.formats.building import Malformed, Sentences
from troncon.formats.opening import Opened
from troncon.formats.tags import Tag, TagReader, read_tag, write_tags

# Like `# id = 3`, and no looser: both `#` and `#potager` can be tokens.
_COMMENT = re.compile(r"# ++[^\t=:]++[=:][^\t]*+$")


class BioLine(NamedTuple):
    """A token, with its span in the text of its sentence."""

    form: str
    #: Whatever stands between the form and the chunk tag, such as a part of speech.
    columns: tuple[str, ...]
    tag: Tag
    line: int
    start: int
    end: int


class _Line(NamedTuple):
    cells: list[str]
    tag: Tag
    number: int


def render(sentences: Iterable[Sentence], before: int = 0) -> str:
    return "".join(map(_sentence, sentences))


def _sentence(sentence: Sentence) -> str:
    tokens = tokens_of(sentence, "bio")
    pairs = zip(tokens, write_tags(tokens), strict=True)
    return "".join(f"{token.form}\t{tag}\n" for token, tag in pairs) + "\n" * bool(tokens)


def parse(opened: Opened) -> Iterator[Sentence]:
    return (sentence for sentence, _ in parse_rows(opened))


def parse_rows(opened: Opened) -> Iterator[tuple[Sentence, list[BioLine]]]:
    """Each sentence with its rows."""
    sentences, tags = Sentences(opened.source), TagReader(opened.source)
    for lines in _paragraphs(opened):
        text, spans = join_forms(line.cells[0] for line in lines)
        rows = [
            BioLine(cells[0], tuple(cells[1:-1]), tag, number, *span)
            for (cells, tag, number), span in zip(lines, spans, strict=True)
        ]
        runs = tags.runs((row.tag, row.line) for row in rows)
        bounds = ((rows[first].start, rows[last].end, label) for first, last, label in runs)
        chunks = [Chunk(start, end, label, text[start:end]) for start, end, label in bounds]
        yield sentences.add(text, chunks), rows
    tags.report()


def _paragraphs(opened: Opened) -> Iterator[list[_Line]]:
    lines: list[_Line] = []
    width = 0
    for number, line in enumerate(map(str.strip, chain(opened.lines(), [""])), 1):
        if not line or line.startswith("-DOCSTART-"):
            if lines:
                yield lines
            lines = []
        elif lines or not _COMMENT.match(line):
            cells = _cells(line)
            width = width or max(len(cells), 2)
            try:
                lines.append(_Line(cells, _tag(cells, width), number))
            except Malformed as fault:
                raise error_at(opened.source, number, str(fault)) from None


def _cells(line: str) -> list[str]:
    cells = line.split("\t" if "\t" in line else " ")
    return [cell for cell in map(str.strip, cells) if cell]


def _tag(cells: list[str], width: int) -> Tag:
    if len(cells) != width:
        problem = f"{len(cells)} column{'s' * (len(cells) > 1)} instead of {width}"
        raise Malformed(f"{problem}: give the token first and its tag last, with tabs between")
    return read_tag(cells[-1])

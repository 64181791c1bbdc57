"""A token and its chunk tag on each line, and a blank line after each sentence."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np

from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.documents.quick import new_chunk
from troncon.documents.tokens import join_forms
from troncon.errors import error_at
from troncon.files.conllu import BOM
from troncon.formats import bio_columns
from troncon.formats.bio_columns import Columns
from troncon.formats.building import Malformed, Sentences
from troncon.formats.cells import either, joined, written
from troncon.formats.escaping import unescape_brackets
from troncon.formats.forms import Forms, Tagging
from troncon.formats.opening import Opened
from troncon.formats.tags import Tag, TagReader, label_of, read_tag

#: A sentence's columns, and the number of the line of each row.
_Table = tuple[Sequence[Sequence[str]], Sequence[int]]

_UNUSUAL = re.compile(f'["{BOM}]|-DOCSTART-')


class Block(NamedTuple):
    """A sentence. Each sequence has one element per token."""

    text: str
    spans: Sequence[tuple[int, int]]
    #: None if no column can hold any.
    parts_of_speech: Sequence[str] | None
    tags: Sequence[Tag]
    lines: Sequence[int]
    #: Each chunk's first token, last token and label.
    runs: Sequence[tuple[int, int, str]]


def render(sentences: Iterable[Sentence], before: int = 0) -> bytes:
    batch = Batch.of(sentences)
    forms = Forms.fitting(batch, "bio")
    tags = Tagging.of(batch, forms, np.arange(len(forms.start))).tags(batch, "\t%s\n")
    rows = joined([forms.cells(), tags]).runs(forms.bounds)
    return written([rows, either("", "\n", rows.size > 0)])


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences = Sentences(opened.source, opened.only_votes)
    for text, spans, *_, runs in parse_blocks(opened):
        bounds = [(spans[first][0], spans[last][1], label) for first, last, label in runs]
        yield sentences.add(text, [new_chunk(a, b, label, text[a:b]) for a, b, label in bounds])


def parse_blocks(opened: Opened) -> Iterator[Block]:
    shape, reader = columns_of(opened), TagReader(opened.remarks, opened.tagging.is_strict)
    if shape.rivals:
        opened.remarks.once("columns", f"{opened.source}: {_doubt(shape, opened.tagging.option)}")
    for table, lines in _tables(opened, shape):
        tags = _tags(table[shape.chunk], lines, opened.source)
        forms = table[shape.word]
        has_escapes = "B-" in "".join(forms).upper()
        text, spans = join_forms(map(unescape_brackets, forms) if has_escapes else forms)
        parts = None if shape.tag is None else table[shape.tag]
        yield Block(text, spans, parts, tags, lines, reader.runs(zip(tags, lines, strict=True)))
    opened.remarks.report()


def columns_of(opened: Opened) -> Columns:
    try:
        return bio_columns.guess(opened.head, opened.tagging.layout)
    except Malformed as fault:
        raise error_at(opened.source, None, f"{fault}, in {opened.tagging.option}") from None


def _doubt(shape: Columns, option: str) -> str:
    numbers = [str(column + 1) for column in sorted([shape.chunk, *shape.rivals])]
    problem = f"columns {', '.join(numbers[:-1])} and {numbers[-1]} could each hold the chunks"
    remedy = f"settle it with {option} chunk=N"
    return f"{problem}, and column {shape.chunk + 1} was read: {remedy}"


def _tables(opened: Opened, shape: Columns) -> Iterator[_Table]:
    """The columns of each sentence, and the numbers of its lines."""
    first, width = opened.first_line, shape.width
    if shape.delimiter or not shape.sentence is shape.counter is None:
        yield from _untidy_tables(opened.lines(), first, shape, opened.source)
        return
    for is_filled, group in groupby(map(str.rstrip, opened.lines()), bool):
        lines = list(group)
        # Most sentences are tidy enough to be split at once, which takes a third of the time.
        cells = (joined := "\t".join(lines)).split("\t")
        is_tidy = {line.count("\t") for line in lines} == {width - 1} and cells == joined.split()
        has_header = shape.header and shape.header[-1] in cells
        if is_tidy and not (has_header or _UNUSUAL.search(joined)):
            yield [cells[at::width] for at in range(width)], range(first, first + len(lines))
        elif is_filled:
            yield from _untidy_tables(lines, first, shape, opened.source)
        first += len(lines)


def _untidy_tables(
    text: Iterable[str], first: int, shape: Columns, source: str
) -> Iterator[_Table]:
    """The same, line by line, for lines that may be padded, comments, or several sentences."""
    rows, lines = list[list[str]](), list[int]()
    for number, padded in enumerate(chain(text, [""]), first):
        line, is_joint = padded.lstrip(BOM).strip(), padded[:1] == BOM
        is_comment = (is_joint or not rows) and bio_columns.COMMENT.match(line)
        cells = bio_columns.cells_of(line, shape.delimiter)
        if is_comment or cells == shape.header or line.startswith("-DOCSTART-"):
            cells = []
        if cells and len(cells) != shape.width:
            problem = f"{len(cells)} column{'s' * (len(cells) > 1)} instead of {shape.width}"
            remedy = "give the token first and its tag last, with tabs between"
            raise error_at(source, number, f"{problem}: {remedy}")
        if rows and (not cells or is_joint or _opens(cells, rows, shape)):
            yield list(zip(*rows, strict=True)), lines
            rows, lines = [], []
        if cells:
            rows.append(cells)
            lines.append(number)


def _tags(cells: Sequence[str], lines: Sequence[int], source: str) -> list[Tag]:
    try:
        return list(map(read_tag, cells))
    except Malformed as fault:
        raise error_at(source, lines[list(map(label_of, cells)).index(None)], str(fault)) from None


def _opens(cells: Sequence[str], before: Sequence[Sequence[str]], shape: Columns) -> bool:
    """Whether the numbers of a row show that it starts a sentence."""
    if shape.sentence is not None and cells[shape.sentence] != before[0][shape.sentence]:
        return True
    return shape.counter is not None and cells[shape.counter] == before[0][shape.counter]

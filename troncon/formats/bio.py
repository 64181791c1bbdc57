"""A token and its chunk tag on each line, and a blank line after each sentence."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from troncon.documents.document import Sentence
from troncon.documents.quick import new_chunk
from troncon.documents.tokens import join_forms, tokens_of
from troncon.errors import error_at
from troncon.files.conllu import BOM
from troncon.formats import bio_columns
from troncon.formats.bio_columns import Columns
from troncon.formats.building import Malformed, Sentences
from troncon.formats.escaping import unescape_brackets
from troncon.formats.opening import Opened
from troncon.formats.tags import Tag, TagReader, read_tag, write_tags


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


def render(sentences: Iterable[Sentence], before: int = 0) -> str:
    return "".join(map(_sentence, sentences))


def _sentence(sentence: Sentence) -> str:
    tokens = tokens_of(sentence, "bio")
    pairs = zip(tokens, write_tags(tokens), strict=True)
    return "".join(f"{token.form}\t{tag}\n" for token, tag in pairs) + "\n" * bool(tokens)


def parse(opened: Opened) -> Iterator[Sentence]:
    sentences = Sentences(opened.source)
    for text, spans, *_, runs in parse_blocks(opened):
        bounds = [(spans[first][0], spans[last][1], label) for first, last, label in runs]
        yield sentences.add(text, [new_chunk(a, b, label, text[a:b]) for a, b, label in bounds])


def parse_blocks(opened: Opened) -> Iterator[Block]:
    shape, reader = columns_of(opened), TagReader(opened.remarks, opened.tagging.is_strict)
    if shape.rivals:
        opened.remarks.once("columns", f"{opened.source}: {_doubt(shape, opened.tagging.option)}")
    for rows, tags, lines in _paragraphs(opened, shape):
        table = list(zip(*rows, strict=True))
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


def _paragraphs(
    opened: Opened, shape: Columns
) -> Iterator[tuple[list[list[str]], list[Tag], list[int]]]:
    """The cells, the chunk tags and the line numbers of each sentence."""
    rows, tags, lines = list[list[str]](), list[Tag](), list[int]()
    width, chunk, header = shape.width, shape.chunk, shape.header
    is_numbered = shape.sentence is not None or shape.counter is not None
    for number, line in enumerate(chain(opened.lines(), [""]), opened.first_line):
        cells = line.split("\t")
        is_joint = line[:1] == BOM
        if len(cells) != width or cells != line.split() or is_joint or '"' in line:
            line = line.lstrip(BOM).strip()
            if (is_joint or not rows) and bio_columns.COMMENT.match(line):
                line = ""
            cells = bio_columns.cells_of(line, shape.delimiter)
        if cells == header or line[:10] == "-DOCSTART-":
            cells = []
        if cells and len(cells) != width:
            problem = f"{len(cells)} column{'s' * (len(cells) > 1)} instead of {width}"
            remedy = "give the token first and its tag last, with tabs between"
            raise error_at(opened.source, number, f"{problem}: {remedy}")
        if rows and (not cells or is_joint or (is_numbered and _opens(cells, rows, shape))):
            yield rows, tags, lines
            rows, tags, lines = [], [], []
        if cells:
            try:
                tags.append(read_tag(cells[chunk]))
            except Malformed as fault:
                raise error_at(opened.source, number, str(fault)) from None
            rows.append(cells)
            lines.append(number)


def _opens(cells: Sequence[str], before: Sequence[Sequence[str]], shape: Columns) -> bool:
    """Whether the numbers of a row show that it starts a sentence."""
    if shape.sentence is not None and cells[shape.sentence] != before[0][shape.sentence]:
        return True
    return shape.counter is not None and cells[shape.counter] == before[0][shape.counter]

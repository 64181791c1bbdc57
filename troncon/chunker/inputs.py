"""Raw text, from a string or from files, as a stream of sentences that have no chunks yet."""

from collections.abc import Iterable, Iterator

from troncon.chunker.document import Sentence
from troncon.errors import error_at
from troncon.files.decoding import count_breaks
from troncon.files.reading import STDIN, Paths, expand, read_blocks, source_name
from troncon.lexicon.sentences import line_spans, sentence_spans

#: In characters. A sentence is held whole, so this bounds memory.
MAX_SENTENCE = 1_000_000


def sentences_of_text(text: str, *, lines: bool = False) -> Iterator[Sentence]:
    """The sentences of a text; with `lines`, its non-empty lines."""
    if not isinstance(text, str):
        raise TypeError(f"a text is a str, not {type(text).__name__}")
    return sentences_of_blocks([text], None, lines=lines)


def sentences_of_files(
    paths: Paths, *, lines: bool = False, encoding: str | None = None
) -> Iterator[Sentence]:
    """The sentences of files and folders, one after the other. `-` is standard input."""
    for path in expand(paths):
        source = None if path == STDIN else source_name(path)
        yield from sentences_of_blocks(read_blocks(path, encoding), source, lines=lines)


def sentences_of_blocks(
    blocks: Iterable[str], source: str | None, *, lines: bool
) -> Iterator[Sentence]:
    """The sentences of a text that comes in pieces, wherever those are cut."""
    split = line_spans if lines else sentence_spans
    text, offset, line = "", 0, 1
    pieces = iter(blocks)
    block = next(pieces, None)
    while block is not None:
        text, block = text + block, next(pieces, None)
        spans = list(split(text))
        rest = len(text)
        # A sentence is settled only once enough of what follows it has been read.
        while block is not None and spans and (rest == len(text) or len(text) - rest < 100):
            rest = spans.pop()[0]
        for start, end in [*spans, (rest, len(text))]:
            if end - start > MAX_SENTENCE:
                raise error_at(
                    source or "the text",
                    line + count_breaks(text[:start]),
                    f"a sentence of over {MAX_SENTENCE:,} characters: "
                    "cut it with blank lines, or with line breaks and --lines",
                )
        yield from (Sentence(text[start:end], (), offset + start, source) for start, end in spans)
        text, offset, line = text[rest:], offset + rest, line + count_breaks(text[:rest])

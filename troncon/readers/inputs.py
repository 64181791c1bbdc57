"""Raw text, from a string or from files, as a stream of passages or of their sentences."""

from collections.abc import Iterable, Iterator
from itertools import chain

from troncon.documents import batch
from troncon.documents.document import Sentence
from troncon.documents.passages import Passage
from troncon.errors import error_at
from troncon.files.decoding import count_breaks
from troncon.files.reading import STDIN, Paths, expand, read_blocks, source_name
from troncon.lexicon.sentences import BY_LINE, BY_PUNCTUATION, Splitter
from troncon.lexicon.tokenizer import Span

#: In characters. A sentence is held whole, so this bounds memory.
MAX_SENTENCE = 1_000_000
#: A doubtful sentence end is settled only once this many characters after it have been read.
_LOOKAHEAD = 100


def sentences_of_text(text: str, *, lines: bool = False) -> Iterator[Sentence]:
    """The sentences of a text; with `lines`, its non-empty lines."""
    return chain.from_iterable(passages_of_text(text, lines=lines))


def sentences_of_files(
    paths: Paths, *, lines: bool = False, encoding: str | None = None
) -> Iterator[Sentence]:
    """The sentences of files and folders, one after the other. `-` is standard input."""
    return chain.from_iterable(passages_of_files(paths, lines=lines, encoding=encoding))


def passages_of_text(text: str, *, lines: bool) -> Iterator[Passage]:
    if not isinstance(text, str):
        raise TypeError(f"a text is a str, not {type(text).__name__}")
    return passages_of_blocks([text], None, lines=lines)


def passages_of_files(paths: Paths, *, lines: bool, encoding: str | None) -> Iterator[Passage]:
    for path in expand(paths):
        source = None if path == STDIN else source_name(path)
        yield from passages_of_blocks(read_blocks(path, encoding), source, lines=lines)


def passages_of_blocks(
    blocks: Iterable[str], source: str | None, *, lines: bool
) -> Iterator[Passage]:
    """The passages of a text that comes in blocks, wherever those are cut."""
    splitter = BY_LINE if lines else BY_PUNCTUATION
    text, offset, line = "", 0, 1
    pieces = _pieces(blocks)
    piece = next(pieces, None)
    while piece is not None:
        text, piece = text + piece, next(pieces, None)
        end = len(text) if piece is None else splitter.last_sure_start(text)
        if end and len(text) <= MAX_SENTENCE:
            yield Passage(text[:end], offset, source, splitter.spans)
        else:
            spans, end = _settled(text, splitter, is_whole=piece is None)
            _check_lengths([*spans, (end, len(text))], text, source, line)
            yield Passage(text[:end], offset, source, spans)
        text, offset, line = text[end:], offset + end, line + count_breaks(text[:end])


def _pieces(blocks: Iterable[str]) -> Iterator[str]:
    """A few to a batch, so that batches come out even."""
    size = batch.BATCH_CHARACTERS // 4
    return (block[at : at + size] for block in blocks for at in range(0, len(block), size))


def _settled(text: str, splitter: Splitter, *, is_whole: bool) -> tuple[list[Span], int]:
    """The sentences that more text could not change, and where the others start."""
    spans, rest = list(splitter.spans(text)), len(text)
    while not is_whole and spans and len(text) - rest < _LOOKAHEAD:
        rest = spans.pop()[0]
    return spans, rest


def _check_lengths(spans: Iterable[Span], text: str, source: str | None, line: int) -> None:
    for start, end in spans:
        if end - start > MAX_SENTENCE:
            raise error_at(
                source or "the text",
                line + count_breaks(text[:start]),
                f"a sentence of over {MAX_SENTENCE:,} characters: "
                "cut it with blank lines, or with line breaks and --lines",
            )

"""Plain text, as a stream of passages."""

from collections.abc import Iterable, Iterator

from troncon.documents import batch
from troncon.documents.passages import Passage
from troncon.errors import TronconError, error_at
from troncon.files.decoding import count_breaks
from troncon.lexicon.sentences import BY_LINE, BY_PUNCTUATION
from troncon.lexicon.tokenizer import Span

#: In characters. A sentence is held whole, so this bounds memory.
MAX_SENTENCE = 1_000_000


def passages_of_blocks(
    blocks: Iterable[str | None], source: str | None, *, lines: bool
) -> Iterator[Passage]:
    """The passages of a text that comes in blocks, wherever those are cut. None is a pause."""
    splitter = BY_LINE if lines else BY_PUNCTUATION
    text, offset, line = "", 0, 1
    pieces = _pieces(blocks)
    piece = next(pieces, None)
    while piece is not None:
        text, piece = text + piece, next(pieces, None)
        end = len(text) if piece is None else splitter.last_sure_start(text)
        if end and len(text) <= MAX_SENTENCE:
            yield Passage(text[:end], offset, source, splitter.spans, is_awaited=piece == "")
        else:
            spans, end = splitter.settled(text, is_whole=piece is None)
            _check_lengths([*spans, (end, len(text))], text, source, line)
            yield Passage(text[:end], offset, source, spans, is_awaited=piece == "")
        text, offset, line = text[end:], offset + end, line + count_breaks(text[:end])


def _pieces(blocks: Iterable[str | None]) -> Iterator[str]:
    """A few to a batch, so that batches come out even. Only a pause gives an empty one."""
    size = batch.BATCH_CHARACTERS // 4
    for block in blocks:
        if block is None:
            yield ""
        else:
            yield from (block[at : at + size] for at in range(0, len(block), size))


def _check_lengths(spans: Iterable[Span], text: str, source: str | None, line: int) -> None:
    for start, end in spans:
        if end - start > MAX_SENTENCE:
            before = text[: len(text) - len(text[start:].lstrip())]
            raise too_long(source or "the text", line + count_breaks(before))


def too_long(source: str, line: int | None) -> TronconError:
    remedy = "cut it with blank lines, or with line breaks and --lines"
    return error_at(source, line, f"a sentence of over {MAX_SENTENCE:,} characters: {remedy}")

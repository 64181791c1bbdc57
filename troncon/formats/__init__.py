"""The chunk file formats. Each is a module with `parse` or `render`, imported when first used."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

from troncon.documents.batch import Batch
from troncon.documents.document import Sentence
from troncon.errors import TronconError, error_at, warn
from troncon.files.reading import StrPath
from troncon.files.writing import encoded
from troncon.formats import layout
from troncon.formats.cells import from_utf8

if TYPE_CHECKING:
    from troncon.formats.opening import Opened as Opened
    from troncon.formats.opening import detect as detect
    from troncon.formats.opening import open_text as open_text
else:

    def __getattr__(name: str) -> object:
        """A command that only writes is spared what reading imports."""
        if name not in ("Opened", "detect", "open_text"):
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"{__name__}.opening"), name)


__all__ = [
    "FORMATS",
    "OUTPUT_FORMATS",
    "Opened",
    "Writer",
    "check_words",
    "detect",
    "open_text",
    "parse",
    "read",
    "render",
    "writer",
]

FORMATS = ("brackets", "jsonl", "bio", "conllu", "easy", "passage")
#: The last two do not hold the text of the sentences, so they cannot be read back.
OUTPUT_FORMATS = (*FORMATS, "csv", "vrt")
#: Those that take words on request. `vrt` always has them.
WORD_FORMATS = ("jsonl", "csv", "conllu")


@dataclass(frozen=True)
class Writer:
    """A format in three parts, so that batches can be rendered apart, in any process."""

    header: str
    #: The text of a batch, or the bytes of its `cells`, given the number of sentences before it.
    render: Callable[[Iterable[Sentence], int], str | bytes]
    footer: str
    #: Whether `render` uses that number.
    is_numbered: bool
    #: Makes the file from the bodies, in a format that has to see them all.
    frame: Callable[[Iterable[bytes]], Iterator[str | bytes]] | None = None

    def body(self, sentences: Iterable[Sentence], before: int) -> bytes:
        """A batch as it goes into a file, where a name that is not UTF-8 keeps its own bytes."""
        piece = self.render(sentences, before)
        if isinstance(piece, bytes) and b"\xed" in piece:  # the first byte of any surrogate
            piece = from_utf8(piece)
        return encoded(piece)

    def framed(self, bodies: Iterable[bytes]) -> Iterator[bytes]:
        """Rendered batches as a whole file. With no sentence, there is no header either."""
        if self.frame:
            yield from map(encoded, self.frame(bodies))
            return
        started = False
        for body in filter(None, bodies):
            if not started and self.header:
                yield self.header.encode()
            yield body
            started = True
        if started and self.footer:
            yield self.footer.encode()


def writer(format: str, *, words: bool = False, is_plain: bool = False) -> Writer:
    """`is_plain` promises sentences of plain text, with no notes."""
    module = layout if format == "brackets" else _module(format, OUTPUT_FORMATS)
    header, footer = getattr(module, "HEADER", ""), getattr(module, "FOOTER", "")
    is_numbered, frame = getattr(module, "IS_NUMBERED", False), getattr(module, "frame", None)
    frame = getattr(module, "plain_frame", frame) if is_plain else frame
    body = partial(module.render, words=True) if words and format in WORD_FORMATS else module.render
    return Writer(header, body, footer, is_numbered, frame)


def check_words(format: str, words: bool) -> None:
    if words and format in OUTPUT_FORMATS and format not in (*WORD_FORMATS, "vrt"):
        warn(f"--words has no effect on {format}: use --format {', '.join(WORD_FORMATS)} or vrt")


def render(
    batches: Iterable[Iterable[Sentence]], format: str, *, words: bool = False
) -> Iterator[str]:
    """The text of a file, piece by piece. A batch is a `Batch` or a list of sentences."""
    parts = writer(format, words=words)

    def bodies() -> Iterator[bytes]:
        before = 0
        for batch in batches:
            sentences = batch if isinstance(batch, Batch) else list(batch)
            yield parts.body(sentences, before)
            before += len(sentences)

    return (piece.decode("utf-8", "surrogateescape") for piece in parts.framed(bodies()))


def read(
    path: StrPath, format: str | None = None, encoding: str | None = None
) -> Iterator[Sentence]:
    """The sentences of a file, or of standard input for `-`."""
    from troncon.formats.opening import open_text

    yield from parse(open_text(path, encoding), format)


def parse(opened: "Opened", format: str | None = None) -> Iterator[Sentence]:
    """The sentences of an opened file, whose format is detected unless it is given."""
    from troncon.formats.opening import detect

    if format is None and not opened.head.strip():
        return iter(())
    format = format or detect(opened.head)
    if format is None:
        remedy = f"give one of {', '.join(FORMATS)}, or name its format with --from"
        raise error_at(opened.source, None, f"this does not look like a file of chunks: {remedy}")
    sentences: Iterator[Sentence] = _module(format, FORMATS).parse(opened)
    return sentences


def _module(format: str, known: tuple[str, ...]) -> ModuleType:
    if format not in known:
        raise TronconError(f"unknown format {format!r}: choose among {', '.join(known)}")
    return import_module(f"{__name__}.{format}")

"""Documents of any kind, from a string or from files, as a stream of passages or of sentences."""

from collections.abc import Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import chain

from troncon.documents.document import Sentence
from troncon.documents.passages import Passage
from troncon.errors import TronconError, warn
from troncon.files.mojibake import MojibakeWatch
from troncon.files.reading import Paths, expand
from troncon.readers import kinds
from troncon.readers.plain import passages_of_blocks
from troncon.readers.source import Source

#: Each other kind has the module of its name, whose `read` gives the blocks of a `Source`.
_MODULES = {"srt": "subtitles", "vtt": "subtitles", "tsv": "csv"}


@dataclass(frozen=True)
class InputOptions:
    """How to read raw input. Every command and function that takes text has these four."""

    #: Make each non-empty line one sentence.
    lines: bool = False
    encoding: str | None = None
    #: The kind of every document. With None, each file's suffix decides.
    document_format: str | None = None
    #: The column or field that holds the text, in a table.
    column: str | None = None

    def __post_init__(self) -> None:
        if self.document_format not in (None, *kinds.KINDS):
            remedy = f"choose among {', '.join(kinds.KINDS)}"
            raise TronconError(f"unknown kind of document {self.document_format!r}: {remedy}")

    def sentences(self, paths: Paths) -> Iterator[Sentence]:
        """The sentences of files and folders, one after the other. `-` is standard input."""
        return chain.from_iterable(self.passages(paths))

    def sentences_of_text(self, text: str) -> Iterator[Sentence]:
        return chain.from_iterable(self.passages_of_text(text))

    def passages(self, paths: Paths) -> Iterator[Passage]:
        files = [(self.document_format or kinds.kind_of(file), file) for file in expand(paths)]
        if files:
            self._warn_if_idle({kind for kind, _ in files})
        for kind, file in files:
            yield from self._read(Source(kind, file, None, *self._settings))

    def passages_of_text(self, text: str) -> Iterator[Passage]:
        if not isinstance(text, str):
            raise TypeError(f"a text is a str, not {type(text).__name__}")
        kind = self.document_format or "text"
        self._warn_if_idle({kind})
        if kind == "text":  # as `_read` would, at less cost for each of many short texts
            if not self.document_format:
                _warn_of_markup(text, "the text")
            MojibakeWatch(None).see(text)
            return passages_of_blocks([text], None, lines=self.lines)
        return self._read(Source(kind, None, text, *self._settings))

    def is_plain(self, files: list[str]) -> bool:
        """Whether all these files, or else a text, are read as plain text."""
        met = [self.document_format] if self.document_format else map(kinds.kind_of, files)
        return set(met) <= {"text"}

    def has_table(self, files: list[str]) -> bool:
        met = [self.document_format] if self.document_format else map(kinds.kind_of, files)
        return not kinds.TABLES.isdisjoint(met)

    @property
    def _settings(self) -> tuple[str | None, str | None, bool]:
        return self.encoding, self.column, self.lines

    def _read(self, source: Source) -> Iterator[Passage]:
        if source.kind == "text":
            blocks = source.blocks_and_pauses()
            first = next(blocks, None) or ""
            if not self.document_format:
                _warn_of_markup(first, source.name)
            passages = passages_of_blocks(chain([first], blocks), source.file, lines=self.lines)
        else:
            from troncon.readers.blocks import passages_of

            reader = import_module(f"{__package__}.{_MODULES.get(source.kind, source.kind)}")
            passages = passages_of(reader.read(source), source)
        watch = MojibakeWatch(source.name)
        for passage in passages:
            watch.see(passage.text)
            yield passage

    def _warn_if_idle(self, met: set[str]) -> None:
        if self.column is not None and met.isdisjoint(kinds.TABLES):
            warn("--column has no effect: no input is a table; if one is, add --input-format")
        if self.encoding is not None and met <= kinds.BINARY:
            warn(f"--encoding has no effect on {' or '.join(sorted(met))}")
        if self.lines and met == {"conllu"}:
            warn("--lines has no effect on conllu, which has its own sentences")


def _warn_of_markup(text: str, name: str) -> None:
    """For text that nobody said was plain."""
    if kind := kinds.looks_like(text):
        remedy = f"add --input-format {kind} (in Python, document_format), or text if that is meant"
        warn(f"{name}: this looks like {kind}, but is read as plain text: {remedy}")


def sentences_of_text(text: str, *, lines: bool = False) -> Iterator[Sentence]:
    """The sentences of a text that is known to be plain; with `lines`, its non-empty lines."""
    return InputOptions(lines, None, "text").sentences_of_text(text)


def sentences_of_files(
    paths: Paths, *, lines: bool = False, encoding: str | None = None
) -> Iterator[Sentence]:
    """The same for files that are known to be plain, whatever their names."""
    return InputOptions(lines, encoding, "text").sentences(paths)

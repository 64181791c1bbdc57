"""The one place that opens input: files, folders, gzip and standard input, as streams of text."""

import gzip
import os
import re
import select
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from io import BufferedIOBase, BufferedReader
from pathlib import Path
from typing import TypeVar, cast

from troncon.errors import error_at
from troncon.files.decoding import Decoder

StrPath = str | os.PathLike[str]
Paths = StrPath | Iterable[StrPath]
_Item = TypeVar("_Item")

STDIN = "-"
BLOCK_BYTES = 1 << 17
MAX_LINE = 1 << 26
LINE_BREAK = re.compile(r"\r\n?|\n")

_GZIP = b"\x1f\x8b"
#: About what chunking costs. To wait that long for more text at most doubles the time of an answer.
_SECONDS_PER_BYTE = 1e-6

#: Told the size of each block read, in bytes on disk, so that a command can show its progress.
on_read: ContextVar[Callable[[int], object] | None] = ContextVar("on_read", default=None)

_on_open: ContextVar[tuple[Callable[[str], object], ...]] = ContextVar("on_open", default=())


@contextmanager
def on_open(tell: Callable[[str], object] | None) -> Iterator[None]:
    """Tell a function of each file that the block is about to read. With None, tell nobody."""
    token = _on_open.set((*_on_open.get(), tell) if tell else ())
    try:
        yield
    finally:
        _on_open.reset(token)


def source_name(path: StrPath) -> str:
    return "standard input" if path == STDIN else os.fspath(path)


def one_or_many(given: StrPath | Iterable[_Item] | None) -> Iterable[StrPath | _Item]:
    """Wherever we take several paths, one will do."""
    return [given] if isinstance(given, str | os.PathLike) else () if given is None else given


def listed(paths: Paths | None) -> list[str]:
    """Paths that can be gone through twice."""
    given: Iterable[StrPath] = one_or_many(paths)
    return [os.fspath(path) for path in given]


def expand(paths: Paths, pattern: str = "*") -> list[str]:
    """The files named, each folder replaced by its visible files that match, in sorted order."""
    files: list[str] = []
    for path in one_or_many(paths):
        folder = Path(path)
        if path in (STDIN, "") or not folder.is_dir():
            files.append(os.fspath(path))
            continue
        inside = sorted(
            str(file)
            for file in folder.rglob(pattern)
            if file.is_file() and not any(map(_is_hidden, file.relative_to(folder).parts))
        )
        if not inside:
            raise error_at(path, None, f"this folder holds no {pattern} file: check the path")
        files += inside
    return files


def _is_hidden(name: str) -> bool:
    """Windows hides some files by a flag: its own, and the lock beside an open Office file."""
    return name.startswith((".", "~$")) or name.lower() in ("thumbs.db", "desktop.ini")


def read_bytes(path: StrPath, *, with_pauses: bool = False) -> Iterator[bytes]:
    """The blocks of a file, unpacked if it is gzip.

    With `with_pauses`, a pipe's lines come as they arrive, and an empty block says that it paused.
    """
    name = source_name(path)
    if not name or (path == STDIN and sys.stdin is None):
        raise error_at(name or '""', None, "nothing to read: name a file")
    for tell in _on_open.get():
        tell(os.fspath(path))
    try:
        with ExitStack() as stack:
            file = sys.stdin.buffer if path == STDIN else stack.enter_context(Path(path).open("rb"))
            if with_pauses and isinstance(file, BufferedReader) and not file.seekable():
                if not (head := file.peek(1)):
                    return  # a terminal would wait for a second Ctrl-D
                if head[0] != _GZIP[0]:
                    yield from _as_they_arrive(file)
                    return
            stream = _Watched(cast(BufferedIOBase, file))
            unpacked = gzip.GzipFile(fileobj=stream) if stream.is_gzip else stream
            while block := unpacked.read(BLOCK_BYTES):
                yield block
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise error_at(name, None, f"damaged gzip data ({error}): compress it again") from None
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise error_at(name, None, f"{reason}: check the path and its permissions") from None


def _as_they_arrive(pipe: BufferedReader) -> Iterator[bytes]:
    """A fast writer is given time to refill the pipe, so that its batches stay large."""
    block, unanswered, has_line = b"", 0, False
    while more := pipe.read1(BLOCK_BYTES):
        if report := on_read.get():
            report(len(more))
        block, unanswered = block + more, min(unanswered + len(more), BLOCK_BYTES)
        has_line |= b"\n" in more
        if has_line and not _is_ready(pipe, unanswered * _SECONDS_PER_BYTE):
            yield from (block, b"")
            block, unanswered, has_line = b"", 0, False
        elif len(block) >= BLOCK_BYTES:
            yield block
            block = b""
    if block:
        yield block


def _is_ready(pipe: BufferedReader, seconds: float) -> bool:
    try:
        return bool(select.select([pipe], [], [], seconds)[0])
    except (OSError, ValueError):  # Windows can only ask this of a socket
        return False


def read_blocks(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """The text of a file in pieces of any size, line breaks as they are."""
    decoder = Decoder(source_name(path), encoding)
    for block in read_bytes(path):
        yield decoder.decode(block)
    yield decoder.decode(b"")


def read_text(path: StrPath, encoding: str | None = None) -> str:
    return "".join(read_blocks(path, encoding))


def read_lines(path: StrPath, encoding: str | None = None) -> Iterator[str]:
    """The lines of a file without their breaks, which may be LF, CRLF or CR."""
    return split_lines(read_blocks(path, encoding), source_name(path))


def split_lines(blocks: Iterable[str], source: str) -> Iterator[str]:
    rest, after_return, count = "", False, 0
    for block in filter(None, blocks):
        text = block.removeprefix("\n") if after_return else block
        lines: list[str] = LINE_BREAK.split(text) if "\r" in text else text.split("\n")
        after_return = block.endswith("\r")
        lines[0] = rest + lines[0]
        rest = lines.pop()
        count += len(lines)
        yield from lines
        if len(rest) > MAX_LINE:
            raise error_at(source, count + 1, f"a line of over {MAX_LINE:,} characters: split it")
    if rest:
        yield rest


class _Watched(BufferedIOBase):
    """A stream that reports what is read from it, and knows its first two bytes in advance."""

    def __init__(self, stream: BufferedIOBase) -> None:
        self._stream = stream
        self._head = stream.read(2)
        self._has_ended = len(self._head) < 2
        self.is_gzip = self._head == _GZIP

    def read(self, size: int | None = -1) -> bytes:
        wanted = (size or 0) - len(self._head)
        more = b"" if self._has_ended else self._stream.read(wanted)
        self._has_ended = len(more) < wanted  # a terminal would wait for a second Ctrl-D
        block, self._head = self._head + more, b""
        if report := on_read.get():
            report(len(block))
        return block

"""Output that is whole or absent: a failed run leaves any earlier file as it was."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from troncon.errors import error_at
from troncon.files.reading import StrPath


@contextmanager
def replacing(path: StrPath) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` once the block ends well."""
    try:
        is_descriptor = os.fspath(path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/"))
        if is_descriptor or (Path(path).exists() and not Path(path).is_file()):
            with Path(path).open("ab") as file:  # a stream cannot be replaced
                yield file
        else:
            with _draft_of(Path(path).resolve()) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        remedy = "check the folder, its permissions and its free space"
        raise error_at(path, None, f"cannot write ({reason}): {remedy}") from None


@contextmanager
def _draft_of(target: Path) -> Iterator[BinaryIO]:
    draft = target.with_name(f".{target.name[:50]}.{os.urandom(4).hex()}.part")
    try:
        with draft.open("xb") as file:
            yield file
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def encoded(piece: str | bytes) -> bytes:
    return piece if isinstance(piece, bytes) else piece.encode("utf-8", "surrogateescape")


def write_text(pieces: Iterable[str | bytes], path: StrPath | None = None) -> None:
    """Write UTF-8 to a file, or to standard output if there is none."""
    blocks = map(encoded, pieces)
    if path in (None, "-") and sys.stdout is None:
        raise error_at("standard output", None, "it is closed: open it, or give --output FILE")
    if path in (None, "-") and not hasattr(sys.stdout, "buffer"):  # as in a notebook
        sys.stdout.writelines(block.decode("utf-8", "surrogateescape") for block in blocks)
    elif path is None or path == "-":
        sys.stdout.flush()
        _write_each(blocks, sys.stdout.buffer)
    else:
        with replacing(path) as file:
            _write_each(blocks, file)


def _write_each(blocks: Iterable[bytes], file: BinaryIO) -> None:
    for block in blocks:
        file.write(block)
        file.flush()  # it may be a pipe, whose reader waits


def check_writable(path: StrPath) -> None:
    """Fail before long work, not after it, if its result has nowhere to go."""
    target, folder = Path(path), Path(path).resolve().parent
    is_stream = target.exists() and not (target.is_file() or target.is_dir())
    if target.is_dir() or not (is_stream or (folder.is_dir() and os.access(folder, os.W_OK))):
        raise error_at(path, None, "cannot write here: name a file in a folder that exists")

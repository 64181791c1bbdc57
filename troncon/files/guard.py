"""The one guard against a run that would write over something that it reads."""

import os
import stat
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from typing import IO, Any

from troncon.errors import TronconError, error_at
from troncon.files.reading import STDIN, Paths, StrPath, expand, on_open, source_name

#: A device and an inode: the same for every name of a file, and for every link to it.
_Identity = tuple[int, int]


@contextmanager
def guarding(
    output: StrPath | None,
    *inputs: Paths | None,
    is_optional: bool = False,
    may_rewrite: Callable[[str], bool] = lambda _: False,
) -> Iterator[None]:
    """Refuse an output that is one of some files and folders, or that the block opens as input.

    The files named are checked at once, before any work. Those that nobody named, such as
    included rules, are checked as they are opened. With no output, standard output is guarded,
    unless the output `is_optional`. `may_rewrite` says whether an input loses nothing by it.
    """
    written = None if output is None and is_optional else _identity(output, sys.stdout)
    if written is None:
        yield
        return
    is_spared = cache(partial(_unguarded, may_rewrite))

    def check(path: str) -> None:
        if _identity(path, sys.stdin) != written:
            return
        if _is_stream(output) or _is_stream(path) or not is_spared(path):
            raise _refusal(output, path)

    for paths in inputs:
        for path in expand(paths or ()):
            check(path)
    with on_open(check):
        yield


def _unguarded(may_rewrite: Callable[[str], bool], path: str) -> bool:
    with on_open(None):
        return may_rewrite(path)


def _is_stream(path: StrPath | None) -> bool:
    return path is None or os.fspath(path) == STDIN or os.fspath(path).startswith("/dev/")


def _identity(path: StrPath | None, standard: IO[Any] | None) -> _Identity | None:
    """None for what holds nothing to lose: a pipe, a terminal, a file that is not there yet."""
    try:
        if path is not None and path != STDIN:
            status = os.stat(path)  # noqa: PTH116
        elif standard is not None:
            status = os.fstat(standard.fileno())
        else:
            return None
    except (OSError, ValueError, AttributeError):
        return None
    # Some network drives number no file, and a name is then all that there is to go by.
    number = status.st_ino or hash(os.path.realpath(path or STDIN))
    return (status.st_dev, number) if stat.S_ISREG(status.st_mode) else None


def _refusal(output: StrPath | None, path: str) -> TronconError:
    name = source_name(path)
    if output is None or output == STDIN:
        return error_at(name, None, "standard output goes to this input: redirect it elsewhere")
    alias = "" if name == os.fspath(output) else f" ({name})"
    return error_at(output, None, f"this is also an input{alias}: give --output another name")

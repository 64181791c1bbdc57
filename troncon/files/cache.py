"""What is slow to compile, kept in the user's cache folder behind a checksum."""

import mmap
import os
import re
import sys
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from zlib import crc32

import numpy as np

from troncon.errors import TronconError, warn
from troncon.files.writing import replacing

#: Of the checksum. It goes into each name, so that two installed versions share no file.
_VERSION = 2
_CHECKSUM_BYTES = 8  # more than it needs, so that arrays after it stay aligned
_PAGE_BYTES = 4096
#: A compiled file is removed once no run has used it for this long.
UNUSED_DAYS = 30
#: The names of what we compile, and of its drafts. Nothing else in the folder is ours to remove.
_COMPILED = re.compile(
    r"\.?(?:dela-\d+|grammar|model|primer|words)-[0-9a-f]{8}\.(?:index|nfa|tables)(?:\.[0-9a-f]{8}\.part)?"
)


def cache_folder() -> Path:
    if chosen := os.environ.get("TRONCON_CACHE"):
        return Path(chosen)
    if sys.platform == "linux" and "HOME" in os.environ and "XDG_CACHE_HOME" not in os.environ:
        return Path.home() / ".cache" / "troncon"
    import platformdirs  # slow to import, and so spared the commonest case

    return Path(platformdirs.user_cache_dir("troncon"))


def fingerprint(data: bytes, modules: Iterable[str]) -> str:
    """A name that changes with some input, and with the files of ours that compile it."""
    package = Path(__file__).parents[1]
    code = b"".join((package / name).read_bytes() for name in modules)
    return f"{crc32(code, crc32(data, _VERSION)):08x}"


def is_cached(path: Path) -> bool:
    """Unlike `Path.exists`, this does not fail in a folder that is closed to us."""
    return os.access(path, os.R_OK)


def cached(path: Path, compile: Callable[[], bytes]) -> memoryview:
    """The memory-mapped contents of a file, which is first compiled if it is absent or damaged."""
    if (found := _mapped(path)) is not None:
        _note_use(path)
        return found
    data = compile()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as out:
            out.writelines([_checksum(data), data])
    except (OSError, TronconError):
        # Windows keeps a file that another run has just compiled and mapped.
        if _mapped(path) is None:
            _warn_unwritable(path.parent)
    _remove_unused(path.parent)
    return memoryview(data)


def _mapped(path: Path) -> memoryview | None:
    with suppress(OSError, ValueError), path.open("rb") as file:
        mapping = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        with memoryview(mapping) as whole:
            if whole[:_CHECKSUM_BYTES] == _checksum(whole[_CHECKSUM_BYTES:]):
                return whole[_CHECKSUM_BYTES:]
        mapping.close()  # Windows cannot replace a file while it is mapped
    return None


def _note_use(path: Path) -> None:
    """Many disks keep no time of access, so the time of change stands for it, to a day."""
    with suppress(OSError):
        if _days_unused(path) > 1:
            os.utime(path)
            _remove_unused(path.parent)


def _remove_unused(folder: Path) -> None:
    """Another installed version may still use its own files, so only age tells."""
    with suppress(OSError):
        for path in folder.iterdir():
            with suppress(OSError):
                if _COMPILED.fullmatch(path.name) and _days_unused(path) > UNUSED_DAYS:
                    path.unlink()


def _days_unused(path: Path) -> float:
    return (time.time() - path.stat().st_mtime) / 86_400


@cache
def _warn_unwritable(folder: Path) -> None:
    warn(
        f"{folder}: cannot write the cache here, so each run is slow to start: "
        "set TRONCON_CACHE to a folder that you can write to"
    )


def _checksum(data: bytes | memoryview) -> bytes:
    """A CRC of the sum of each page, which takes a fraction of the time of a CRC of all bytes."""
    pages = len(data) // _PAGE_BYTES
    words = np.frombuffer(data, np.uint64, pages * _PAGE_BYTES // 8)
    sums = words.reshape(pages, _PAGE_BYTES // 8).sum(axis=1)
    return crc32(data[words.nbytes :], crc32(sums.data, 1)).to_bytes(_CHECKSUM_BYTES, "little")

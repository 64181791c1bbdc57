"""What is slow to compile, kept in the user's cache folder behind a checksum."""

import mmap
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path
from zlib import crc32

import platformdirs

from troncon.errors import TronconError, warn
from troncon.files.writing import replacing

_CHECKSUM_BYTES = 8  # more than it needs, so that arrays after it stay aligned


def cache_folder() -> Path:
    return Path(os.environ.get("TRONCON_CACHE") or platformdirs.user_cache_dir("troncon"))


def fingerprint(data: bytes, modules: Iterable[str]) -> str:
    """A name that changes with some input, and with the files of ours that compile it."""
    package = Path(__file__).parents[1]
    return f"{crc32(data + b''.join((package / name).read_bytes() for name in modules)):08x}"


def cached(path: Path, compile: Callable[[], bytes]) -> memoryview:
    """The memory-mapped contents of a file, which is first compiled if it is absent or damaged."""
    with suppress(OSError, ValueError), path.open("rb") as file:
        whole = memoryview(mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ))
        if whole[:_CHECKSUM_BYTES] == _checksum(whole[_CHECKSUM_BYTES:]):
            return whole[_CHECKSUM_BYTES:]
    data = compile()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with replacing(path) as out:
            out.writelines([_checksum(data), data])
    except (OSError, TronconError):
        _warn_unwritable(path.parent)
    return memoryview(data)


@cache
def _warn_unwritable(folder: Path) -> None:
    warn(
        f"{folder}: cannot write the cache here, so each run is slow to start: "
        "set TRONCON_CACHE to a folder that you can write to"
    )


def _checksum(data: bytes | memoryview) -> bytes:
    return crc32(data, 1).to_bytes(_CHECKSUM_BYTES, "little")

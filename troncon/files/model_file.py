"""The file of a trained model: a zip of a JSON header and some weights, with no pickle."""

import io
import json
import zlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from troncon.errors import TronconError, error_at
from troncon.files.bundle import packed, unpacked
from troncon.files.cache import cache_folder, cached, fingerprint
from troncon.files.reading import StrPath, on_read, read_bytes, source_name
from troncon.files.writing import replacing

MAX_BYTES = 1 << 29  # unpacked

M = TypeVar("M")
Header = Mapping[str, Any]
#: Gives the bytes of a member of the zip, from its name.
Members = Callable[[str], memoryview]

_DAMAGE = (
    zlib.error,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
    KeyError,
    TypeError,
    OverflowError,
)
_PACKAGE = Path(__file__).parents[1]


@dataclass(frozen=True)
class ModelFile:
    """How one kind of model is stored."""

    format: str
    version: int
    header_name: str
    #: For messages: what such a model is called, and the command that makes one.
    kind: str
    command: str
    #: Whether the header is written with JSON's escapes for all but ASCII.
    is_ascii: bool = False

    def save(self, path: StrPath, fields: Header, members: Mapping[str, bytes]) -> None:
        import zipfile  # slow to import

        header = {"format": self.format, "version": self.version, **fields}
        text = json.dumps(header, indent=1, ensure_ascii=self.is_ascii)
        with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            for name, data in {self.header_name: text.encode(), **members}.items():
                # A bare ZipInfo has a fixed date, so the same weights give the same bytes.
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)

    def load(self, path: StrPath, build: Callable[[Header, Members], M]) -> M:
        """What `build` makes of a file. It may raise ValueError to say what is damaged."""
        data, source = _contents(path), source_name(path)
        try:
            members = _shipped(data) if Path(path).is_relative_to(_PACKAGE) else _unpacked(data)
            return build(self._header(members, source), members.__getitem__)
        except TronconError:
            raise
        except _DAMAGE as error:
            problem = f"not a {self.kind} model, or a damaged one ({error})"
            remedy = f"copy it again, or make a new one with {self.command}"
            raise error_at(source, None, f"{problem}: {remedy}") from None

    def _header(self, members: Mapping[str, memoryview], source: str) -> Header:
        if self.header_name not in members:
            raise ValueError(f"it holds no {self.header_name}")
        header: Header = json.loads(bytes(members[self.header_name]))
        if header["format"] != self.format:
            raise ValueError(f"its format is {header['format']}")
        if header["version"] > self.version:
            found = f"{self.kind} format {header['version']}"
            problem = f"{found} is newer than this Tronçon's {self.version}"
            raise error_at(source, None, f"{problem}: upgrade Tronçon")
        return header


def _unpacked(data: bytes) -> dict[str, memoryview]:
    import zipfile  # slow to import

    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
                raise ValueError(f"over {MAX_BYTES:,} bytes once unpacked")
            return {name: memoryview(archive.read(name)) for name in archive.namelist()}
    except zipfile.BadZipFile as error:
        raise ValueError(error) from None


def _shipped(data: bytes) -> dict[str, memoryview]:
    """Our own models are unpacked once, into the cache."""
    name = f"model-{fingerprint(data, ['files/model_file.py', 'files/bundle.py'])}.tables"

    def compile() -> bytes:
        return packed({name: np.frombuffer(one, np.uint8) for name, one in _unpacked(data).items()})

    arrays = unpacked(cached(cache_folder() / name, compile))
    return {name: one.data for name, one in arrays.items()}


def _contents(path: StrPath) -> bytes:
    """A model may be loaded while text is being read, and is no part of that progress."""
    token = on_read.set(None)
    try:
        return b"".join(read_bytes(path))
    finally:
        on_read.reset(token)

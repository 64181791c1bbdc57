"""A trained ranker, and its file: a zip of a JSON header and NumPy arrays, with no pickle."""

import io
import json
import zipfile
import zlib
from dataclasses import dataclass
from math import isfinite
from pathlib import Path
from typing import Any

import numpy as np

from troncon.chunker.ranker.features import Templates, check_templates
from troncon.chunker.ranker.weights import Table, Weights
from troncon.errors import TronconError, error_at
from troncon.files.reading import StrPath
from troncon.files.writing import replacing

FORMAT, VERSION = "troncon-ranker", 1
MAX_BYTES = 1 << 29  # unpacked

_HEADER = "header.json"
_REMEDY = "copy it again, or make a new one with troncon train"


@dataclass(frozen=True)
class Model:
    labels: tuple[str, ...]
    templates: Templates
    #: Small integers, so that scores are exact and a path never depends on rounding.
    weights: Weights
    #: What one unit of score is worth in log probability.
    scale: float
    #: The data that it was trained on, and whom that data credits.
    credits: str = ""

    def save(self, path: StrPath) -> None:
        header = {"format": FORMAT, "version": VERSION, "labels": self.labels, "scale": self.scale}
        header |= {"templates": self.templates._asdict(), "credits": self.credits}
        members = {_HEADER: json.dumps(header, indent=1, ensure_ascii=False).encode()}
        for name, table in self.weights._asdict().items():
            np.save(buffer := io.BytesIO(), table, allow_pickle=False)
            members[f"{name}.npy"] = buffer.getvalue()
        with replacing(path) as file, zipfile.ZipFile(file, "w") as archive:
            for name, data in members.items():
                # A bare ZipInfo has a fixed date, so the same weights give the same bytes.
                archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)

    @classmethod
    def load(cls, path: StrPath) -> "Model":
        try:
            data = Path(path).read_bytes()
        except OSError as error:
            raise error_at(path, None, f"{error.strerror}: check the path".lower()) from None
        try:
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                return _read(archive, path)
        except TronconError:
            raise
        except _DAMAGE as error:
            problem = f"not a ranker model, or a damaged one ({error})"
            raise error_at(path, None, f"{problem}: {_REMEDY}") from None


_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError)
_DAMAGE += (ValueError, KeyError, TypeError, OverflowError)  # type: ignore[assignment]


def _read(archive: zipfile.ZipFile, path: StrPath) -> Model:
    if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
        raise ValueError(f"over {MAX_BYTES:,} bytes once unpacked")
    header: dict[str, Any] = json.loads(archive.read(_HEADER))
    if header["format"] != FORMAT:
        raise ValueError(f"its format is {header['format']}")
    if header["version"] > VERSION:
        problem = f"model format {header['version']} is newer than this Tronçon's {VERSION}"
        raise error_at(path, None, f"{problem}: upgrade Tronçon")
    labels, scale = tuple(map(str, header["labels"])), float(header["scale"])
    templates = Templates(**header["templates"])
    check_templates(templates)
    weights = Weights(*(_table(archive.read(f"{name}.npy")) for name in Weights._fields))
    widths = [table.shape[1] for table in weights]
    if widths != [2 * widths[2], 1, widths[2]] or widths[2] <= len(labels):
        raise ValueError("its tables do not fit its labels")
    if not (isfinite(scale) and scale > 0):
        raise ValueError("its scale is not a positive number")
    return Model(labels, templates, weights, scale, str(header.get("credits", "")))


def _table(data: bytes) -> Table:
    """Read an array without trusting its header with an allocation."""
    stream = io.BytesIO(data)
    np.lib.format.read_magic(stream)
    shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    if dtype != np.int8 or len(shape) != 2 or shape[0] < 2 or shape[0].bit_count() != 1:
        raise ValueError("a table has the wrong type or shape")
    return np.frombuffer(data, np.int8, offset=stream.tell()).reshape(shape)

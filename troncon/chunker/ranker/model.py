"""A trained ranker, and what its file holds: labels, templates and NumPy arrays."""

import io
from dataclasses import dataclass
from math import isfinite

import numpy as np

from troncon.chunker.ranker.templates import Templates, check_templates
from troncon.chunker.ranker.weights import Table, Weights
from troncon.files.model_file import Header, Members, ModelFile
from troncon.files.reading import StrPath

_FILE = ModelFile("troncon-ranker", 2, "header.json", "ranker", "troncon train")
_LONGEST_HEADER = 1 << 14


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
        header = {"labels": self.labels, "scale": self.scale}
        header |= {"templates": self.templates._asdict(), "credits": self.credits}
        members = {}
        for name, table in self.weights._asdict().items():
            np.save(buffer := io.BytesIO(), table, allow_pickle=False)
            members[f"{name}.npy"] = buffer.getvalue()
        _FILE.save(path, header, members)

    @classmethod
    def load(cls, path: StrPath) -> "Model":
        return _FILE.load(path, _read)


def _read(header: Header, member: Members) -> Model:
    labels, scale = tuple(map(str, header["labels"])), float(header["scale"])
    templates = Templates(**header["templates"])
    check_templates(templates)
    position, chunk, link = (_table(member(f"{name}.npy")) for name in Weights._fields[:3])
    # Format 1 has no decisions.
    decision = _table(member("decision.npy")) if header["version"] > 1 else np.zeros_like(link[:2])
    weights = Weights(position, chunk, link, decision)
    widths = [table.shape[1] for table in weights]
    if widths != [2 * widths[2], 1, widths[2], widths[2]] or widths[2] <= len(labels):
        raise ValueError("its tables do not fit its labels")
    if not (isfinite(scale) and scale > 0):
        raise ValueError("its scale is not a positive number")
    return Model(labels, templates, weights, scale, str(header.get("credits", "")))


def _table(data: memoryview) -> Table:
    """Read an array without trusting its header with an allocation."""
    stream = io.BytesIO(data[:_LONGEST_HEADER])
    np.lib.format.read_magic(stream)
    shape, _, dtype = np.lib.format.read_array_header_1_0(stream)
    if dtype != np.int8 or len(shape) != 2 or shape[0] < 2 or shape[0].bit_count() != 1:
        raise ValueError("a table has the wrong type or shape")
    return np.frombuffer(data, np.int8, offset=stream.tell()).reshape(shape)

"""Making chunks by the million, where files are read and votes are counted."""

from dataclasses import field, fields, make_dataclass
from typing import Any

from troncon.documents.chunk import Chunk

# A frozen class sets each field through a call. This one has the same slots, and sets them at once.
_Thawed: Any = make_dataclass(
    "_Thawed",
    [(one.name, one.type, field(default=one.default)) for one in fields(Chunk)],
    bases=Chunk.__bases__,
    slots=True,
)


def new_chunk(*values: object) -> Chunk:
    """`Chunk(*values)`, in a third of the time."""
    chunk: Chunk = _Thawed(*values)
    chunk.__class__ = Chunk
    return chunk

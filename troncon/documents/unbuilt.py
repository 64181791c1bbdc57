"""Chunks that most callers never look at, kept as plain values until one does."""

from collections.abc import Iterable, Sequence
from itertools import starmap
from typing import Any, overload

from troncon.arrays import cached_property
from troncon.documents.chunk import Chunk


class UnbuiltChunks(Sequence[Chunk]):
    """Every pickled sentence carries those of its paths, and objects would take far longer."""

    def __init__(self, fields: Iterable[tuple[Any, ...]]) -> None:
        self._fields = list(fields)

    def __reduce__(self) -> tuple[Any, ...]:
        return UnbuiltChunks, (self._fields,)

    @cached_property
    def _chunks(self) -> list[Chunk]:
        return list(starmap(Chunk, self._fields))

    def __len__(self) -> int:
        return len(self._fields)

    @overload
    def __getitem__(self, index: int) -> Chunk: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Chunk]: ...
    def __getitem__(self, index: int | slice) -> Chunk | Sequence[Chunk]:
        return self._chunks[index]

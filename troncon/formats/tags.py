"""Chunks as one tag per token: written as IOB2, and read in any of the usual schemes."""

import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from troncon.documents.tokens import Token
from troncon.errors import warn
from troncon.formats.building import LABEL, Malformed, read_label

_TAG = re.compile(rf"([BIESLU])[-_]({LABEL})", re.IGNORECASE)
_IOBES = {"L": "E", "U": "S"}  # BILOU's names for the same things


class Tag(NamedTuple):
    prefix: str  # one of B, I, E, S and O
    label: str


OUTSIDE = Tag("O", "")


def write_tags(tokens: Iterable[Token]) -> Iterator[str]:
    previous = None
    for token in tokens:
        chunk = token.chunk
        yield "O" if chunk is None else f"{'I' if chunk is previous else 'B'}-{chunk.label}"
        previous = chunk


@lru_cache(maxsize=1024)
def read_tag(tag: str) -> Tag:
    if tag in ("O", "o"):
        return OUTSIDE
    match = _TAG.fullmatch(tag)
    if match is None or not match[1].isascii():
        raise Malformed(f"{tag[:40]!r} is not a chunk tag: write B-LABEL, I-LABEL or O")
    prefix = match[1].upper()
    return Tag(_IOBES.get(prefix, prefix), read_label(match[2]))


class TagReader:
    """Finds chunks as conlleval does, and counts those that no B- or S- tag opens."""

    def __init__(self, source: str) -> None:
        self._source = source
        self._repairs = 0
        self._first_repair: int | None = None

    def runs(self, tags: Iterable[tuple[Tag, int | None]]) -> list[tuple[int, int, str]]:
        """From each tag and its line, each chunk's first token, last token and label."""
        runs: list[tuple[int, int, str]] = []
        open_label = None
        for index, ((prefix, label), line) in enumerate(tags):
            if prefix in "IE" and label == open_label:
                runs[-1] = runs[-1][0], index, label
            elif prefix != "O":
                runs.append((index, index, label))
                if prefix in "IE":
                    self._repairs += 1
                    self._first_repair = self._first_repair or line
            open_label = label if prefix in "BI" else None
        return runs

    def report(self) -> None:
        if self._repairs:
            count = f"{self._repairs:,} chunk{'s' * (self._repairs > 1)}"
            first = f"the first on line {self._first_repair}"
            warn(f"{self._source}: repaired {count} opened by I- or E-, {first}")

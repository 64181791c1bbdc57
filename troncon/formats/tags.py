"""Chunks as one tag per token, read in any of the usual schemes."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from troncon.errors import error_at
from troncon.formats.building import LABEL, Malformed, read_label
from troncon.formats.remarks import Remarks

_TAG = re.compile(rf"([BIESLU])[-_]({LABEL})", re.IGNORECASE)
_IOBES = {"L": "E", "U": "S"}  # BILOU's names for the same things
_REPAIRED = "repaired {count} chunk{s} opened by I- or E-, the first on line {line}"
_LEFT_OUT = "--strict leaves out {count} chunk{s} opened by I-, the first on line {line}"


class Tag(NamedTuple):
    prefix: str  # one of B, I, E, S and O
    label: str


OUTSIDE = Tag("O", "")


@lru_cache(maxsize=1024)
def read_tag(tag: str) -> Tag:
    if tag in ("O", "o", "0"):
        return OUTSIDE
    match = _TAG.fullmatch(tag)
    if match is None or not match[1].isascii():
        raise Malformed(f"{tag[:40]!r} is not a chunk tag: write B-LABEL, I-LABEL or O")
    prefix = match[1].upper()
    return Tag(_IOBES.get(prefix, prefix), read_label(match[2]))


def label_of(cell: str) -> str | None:
    """The label of a chunk tag, empty for `O`; or None if this is no chunk tag."""
    try:
        return read_tag(cell).label
    except Malformed:
        return None


class TagReader:
    """Finds chunks as conlleval does, and counts those that no B- or S- tag opens.

    If it `is_strict`, the tags are IOB2, and such chunks are left out, as seqeval leaves them.
    """

    def __init__(self, remarks: Remarks, is_strict: bool = False) -> None:
        self._remarks, self._is_strict = remarks, is_strict

    def runs(self, tags: Iterable[tuple[Tag, int | None]]) -> list[tuple[int, int, str]]:
        """From each tag and its line, each chunk's first token, last token and label."""
        runs: list[tuple[int, int, str]] = []
        open_label, is_kept = None, True
        for index, ((prefix, label), line) in enumerate(tags):
            if self._is_strict and prefix in "ES":
                problem = "--strict scores IOB2, which has only B-, I- and O"
                raise error_at(self._remarks.source, line, f"{problem}: leave it out")
            if prefix in "IE" and label == open_label:
                if is_kept:
                    runs[-1] = runs[-1][0], index, label
            elif prefix != "O":
                if prefix in "IE":
                    self._remarks.count(_LEFT_OUT if self._is_strict else _REPAIRED, line)
                if is_kept := prefix in "BS" or not self._is_strict:
                    runs.append((index, index, label))
            open_label = label if prefix in "BI" else None
        return runs

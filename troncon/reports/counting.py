"""Numbers of things and lists of files, in words."""

from collections.abc import Sequence
from pathlib import Path

_SOURCES = 3


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def corpus(sources: Sequence[str]) -> str:
    names = ", ".join(Path(source).name for source in sources[:_SOURCES]) or "A text"
    more = len(sources) - _SOURCES
    return f"{names} and {counted(more, 'more file')}" if more > 0 else names

"""Tables for the terminal."""

from collections.abc import Iterator


def aligned(rows: list[list[str]]) -> Iterator[str]:
    """The lines of a table: its first column flush left, and the others flush right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for name, *cells in rows:
        yield "  ".join([name.ljust(widths[0]), *map(str.rjust, cells, widths[1:])]).rstrip()

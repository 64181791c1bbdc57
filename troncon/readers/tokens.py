"""Text that is already cut into sentences and tokens, in either of the two usual layouts.

One has a token on each line, which may hold spaces, and a blank line after each sentence. The other
has a sentence on each line, with spaces between its tokens, or tabs if some hold spaces.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice

from troncon.documents.origin import Origin
from troncon.errors import warn
from troncon.readers import plain
from troncon.readers.blocks import Block
from troncon.readers.source import Source

_SAMPLE = 1000
#: Between two tokens, where French has no space.
_GLUED = re.compile(
    r"\n(?:(?<=[^\W\d]['’]\n)|(?<=[(\[{]\n)|(?=(?:[,)\]}]|[.…]+)(?:\n|$)|-[^\W\d]))"
)


def read(source: Source) -> Iterator[Block]:
    lines = map(str.strip, source.text_lines())
    head = list(islice(lines, _SAMPLE))
    is_vertical = not source.lines and _is_vertical(head)
    if is_vertical and any("\t" in line for line in head):
        warn(f"{source.name}: read the first column as tokens; for a sentence a line, add --lines")
    offset = 0
    for tokens in (_vertical if is_vertical else _horizontal)(chain(head, lines)):
        text = _GLUED.sub("", "\n".join(tokens)).replace("\n", " ")
        yield Block(text, {}, offset, origin=Origin(tokens))
        offset += len(text) + 1


def _is_vertical(head: list[str]) -> bool:
    """Most lines are then one word; or, with a tag or two after it, all have the same columns."""
    filled = [line for line in head if line]
    tabs = {line.count("\t") for line in filled}
    if tabs != {0} and (
        len(tabs) > 1 or len(filled) < 2 or filled[0].endswith(("\t.", "\t!", "\t?"))
    ):
        return False
    return 2 * sum(" " not in line.partition("\t")[0] for line in filled) > len(filled)


def _vertical(lines: Iterable[str]) -> Iterator[list[str]]:
    for is_filled, run in groupby(lines, bool):
        if is_filled:  # one token too many is enough for the sentence to be refused
            yield [line.partition("\t")[0] for line in islice(run, plain.MAX_SENTENCE + 1)]


def _horizontal(lines: Iterable[str]) -> Iterator[list[str]]:
    for line in filter(None, lines):
        yield list(filter(None, map(str.strip, line.split("\t" if "\t" in line else " "))))

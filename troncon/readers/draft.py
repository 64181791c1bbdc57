"""Gathering the text of a file with markup into blocks, without losing its place in the file."""

import re
from functools import lru_cache
from html import unescape

from troncon.lexicon.sentences import BY_PUNCTUATION
from troncon.readers import plain
from troncon.readers.blocks import Block, Notes, Stretches
from troncon.readers.places import Piece
from troncon.readers.source import Source

#: Stands for a line break that a reader would see. Any other is only a space.
LINE_BREAK = "\x1e"

_SLICE = 1 << 16
_SPACES = re.compile("  +")
_ENTITY = re.compile(r"&(?:#[0-9]{1,9}|#[xX][0-9a-fA-F]{1,8}|[a-zA-Z][a-zA-Z0-9]{1,31});?")
_decoded = lru_cache(maxsize=4096)(unescape)


class Draft:
    """The block under way. Those that are finished wait in `blocks`."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._size = 0
        self.pieces: list[Piece] = []
        self.blocks: list[Block] = []
        self.notes: Notes = {}
        self.stretches: Stretches | None = None

    def add(self, text: str, start: int, end: int | None = None) -> None:
        """Text that is at `start` in the file; or, with `end`, that stands for what is there."""
        if len(text) > _SLICE and end is None:
            for at in range(0, len(text), _SLICE):
                self.add(text[at : at + _SLICE], start + at)
        elif self.pieces or text.strip():
            self.pieces.append((text, start, start + len(text) if end is None else end))
            self._size += len(text)
            if self._size > plain.MAX_SENTENCE - 2 * _SLICE:
                self._spill()

    def add_escaped(self, text: str, start: int) -> None:
        """Text that may hold the entities of HTML."""
        done = 0
        for entity in _ENTITY.finditer(text) if "&" in text else ():
            self.add(text[done : entity.start()], start + done)
            self.add(_decoded(entity[0]), start + entity.start(), start + entity.end())
            done = entity.end()
        self.add(text[done:], start + done)

    def add_space(self, space: str = " ") -> None:
        """Whitespace that markup stands for."""
        self.add(space, -1, -1)

    def drop(self, count: int) -> None:
        """Take back the last characters."""
        while count > 0 and self.pieces:
            text, start, end = self.pieces.pop()
            if len(text) > count:
                self.pieces.append((text[:-count], start, end - count * (end - start == len(text))))
            count -= len(text)

    def end(self) -> None:
        """End the block, and with it the sentence."""
        if self.pieces:
            if text := _tidied("".join([piece[0] for piece in self.pieces])):
                self.blocks.append(Block(text, self.notes, 0, self.pieces, self.stretches))
            self.pieces, self._size = [], 0

    def take(self) -> list[Block]:
        blocks, self.blocks = self.blocks, []
        return blocks

    def _spill(self) -> None:
        """End a very long block at its last sure sentence end, and go on with the rest."""
        raw = "".join([piece[0] for piece in self.pieces])
        cut = BY_PUNCTUATION.last_sure_start(raw) or raw.rfind(LINE_BREAK) + 1
        if not cut:
            raise plain.too_long(self._source.name, None)
        rest, left = [], len(raw) - cut
        while left > 0:
            text, start, end = self.pieces.pop()
            if len(text) > left and end - start == len(text):
                self.pieces.append((text[:-left], start, end - left))
                text, start = text[-left:], end - left
            rest.append((text, start, end))
            left -= len(text)
        self.end()
        self.pieces, self._size = rest[::-1], len(raw) - cut


def _tidied(raw: str) -> str:
    """As a browser shows it: a run of spaces and line ends is one space."""
    text = raw.replace("\n", " ").replace("\r", " ").replace("\t", " ").replace("\f", " ").strip()
    if "  " in text:
        text = _SPACES.sub(" ", text)
    if LINE_BREAK in text:
        text = "\n".join(line.strip(" ") for line in text.split(LINE_BREAK))
    return text

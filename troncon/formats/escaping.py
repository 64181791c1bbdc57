"""Escaping the texts of a whole batch at once, while keeping track of their offsets."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Ints, bounds_of, cached_property, code_points, lengths_of, text_of
from troncon.documents.document import Sentence
from troncon.documents.passages import texts_of
from troncon.formats.cells import Cells, pool_of, utf8

_KEPT, _BLANKED, _ESCAPED = range(3)
_BRACKETS = dict(zip(("LRB", "RRB", "LSB", "RSB", "LCB", "RCB"), "()[]{}", strict=True))
_ESCAPED_BRACKET = re.compile(r"([-#])([LR][RSC]B)\1", re.IGNORECASE | re.ASCII)


def unescape_brackets(form: str) -> str:
    """A treebank's word as a text has it: `substance-LRB-s-RRB-` is *substance(s)*."""
    return _ESCAPED_BRACKET.sub(lambda match: _BRACKETS[match[2].upper()], form)


@dataclass(frozen=True)
class Page:
    """Escaped sentences, each followed by a line feed."""

    text: str
    _bounds: Ints  # of the sentences, before escaping
    _escaped: Ints  # where the escaped characters stood
    _growth: Ints  # what the first n escapes add to the length

    @classmethod
    def unescaped(cls, text: str, bounds: Ints) -> "Page":
        return cls(text, bounds, bounds[:0], np.zeros(1, np.int64))

    def place(self, sentence: Ints, offset: Ints) -> Ints:
        """Where offsets in some sentences fall in `text`."""
        return self.moved(self._bounds[sentence] + offset)

    def moved(self, position: Ints) -> Ints:
        """The same for places in the sentences end to end, each with its line feed."""
        if not self._growth[-1]:
            return position
        return position + self._growth[np.searchsorted(self._escaped, position)]

    def cells(self, sentence: Ints, start: Ints, end: Ints) -> Cells:
        """Some spans of some sentences."""
        return self.cut(self.place(sentence, start), self.place(sentence, end))

    def lines(self) -> Cells:
        """Each sentence, without its line feed."""
        bounds = self.moved(self._bounds)
        return self.cut(bounds[:-1], bounds[1:] - 1)

    def cut(self, start: Ints, end: Ints) -> Cells:
        """Some spans of `text`."""
        pool, places = self._encoded
        first = places[start]
        return Cells(pool, first, places[end] - first)

    @cached_property
    def _encoded(self) -> tuple[NDArray[np.uint8], Ints]:
        """The text's bytes, and the first of each character."""
        pool = pool_of(utf8(self.text))
        return pool, np.flatnonzero(pool.view(np.int8) >= -0x40)


class Escaper:
    """Replaces some characters, each by one character or more."""

    def __init__(self, escapes: Mapping[str, str]) -> None:
        self._escapes = escapes
        # One more entry stands for every higher code point.
        self._fate = np.full(max(map(ord, escapes)) + 2, _KEPT, np.uint8)
        for character, escape in escapes.items():
            self._fate[ord(character)] = _BLANKED if escape == " " else _ESCAPED

    def page(self, sentences: Sequence[Sentence]) -> Page:
        texts = texts_of(sentences)
        bounds = bounds_of(lengths_of(texts) + 1)
        text = "\n".join([*texts, ""])
        points = code_points(text)
        fate = self._fate.take(points, mode="clip")
        fate[bounds[1:] - 1] = _KEPT
        changed = np.flatnonzero(fate != _KEPT)
        is_blanked = fate[changed] == _BLANKED
        if is_blanked.any():  # line breaks, which can be many
            points = points.copy()
            points[changed[is_blanked]] = ord(" ")
            text = text_of(points)
        escaped = changed[~is_blanked]
        places = escaped.tolist()
        pieces = [""] * (2 * len(places) + 1)
        pieces[::2] = [text[a + 1 : b] for a, b in zip([-1, *places], [*places, None], strict=True)]
        pieces[1::2] = [self._escapes[text[place]] for place in places]
        growth = bounds_of(lengths_of(pieces[1::2]) - 1)
        return Page("".join(pieces), bounds, escaped, growth)

"""Escaping the texts of a whole batch at once, while keeping track of their offsets."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from troncon.arrays import Ints, bounds_of, code_points, lengths_of, text_of
from troncon.documents.document import Sentence
from troncon.documents.passages import texts_of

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

    def place(self, sentence: Ints, offset: Ints) -> Ints:
        """Where offsets in some sentences fall in `text`."""
        position: Ints = self._bounds[sentence] + offset
        if self._growth[-1]:
            position += self._growth[np.searchsorted(self._escaped, position)]
        return position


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
        if len(blanked := np.flatnonzero(fate == _BLANKED)):  # line breaks, which can be many
            points = points.copy()
            points[blanked] = ord(" ")
            text = text_of(points)
        escaped = np.flatnonzero(fate == _ESCAPED)
        places = escaped.tolist()
        pieces = [""] * (2 * len(places) + 1)
        pieces[::2] = [text[a + 1 : b] for a, b in zip([-1, *places], [*places, None], strict=True)]
        pieces[1::2] = [self._escapes[text[place]] for place in places]
        growth = bounds_of(lengths_of(pieces[1::2]) - 1)
        return Page("".join(pieces), bounds, escaped, growth)

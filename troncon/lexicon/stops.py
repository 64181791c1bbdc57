"""Sorting all the marks of a long text at once, so that the rules of `sentences` see only a few.

Whatever is settled here, those rules would settle in the same way.
"""

from string import ascii_letters, ascii_lowercase, ascii_uppercase
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, code_points, places_in
from troncon.lexicon import abbreviations

_Bytes = NDArray[np.uint8]

_SMALL = ascii_lowercase + "".join(map(chr, range(ord("à"), ord("ö") + 1)))
_SPACES = " \t\xa0\u2009\u202f"
# A character's shape is one byte: its own for most, and under `_MARKS` if it may end a sentence.
_STOP, _BANG, _OTHER_STOP, _BREAK, _COLON, _RARE, _MARKS = range(1, 8)
_DASH, _UNKNOWN = ord("~"), ord("#")
_MARGIN = 8
_MASKS = np.array([(1 << 8 * length) - 1 for length in range(6)], np.uint64)
_IN_LOWER_CASE = np.uint64(0x2020202020)


def _shapes() -> _Bytes:
    """That of each code point. The last stands for every higher one, emoji included."""
    table = np.full(0x2B52, _UNKNOWN, np.uint8)
    own = code_points(f"{ascii_letters}{_SMALL}ÀÉ«()'-")
    table[own], table[0x2600:] = own, _RARE
    others = {".": _STOP, "!": _BANG, "?…": _OTHER_STOP, "\r\n": _BREAK, ":;": _COLON}
    others |= {"\f\u2029": _RARE, _SPACES: ord(" "), "—–": _DASH, "’": ord("'")}
    for characters, shape in others.items():
        table[code_points(characters)] = shape
    return table


def _among(characters: str) -> Bools:
    """For each shape, whether it is that of one of some characters."""
    table = np.zeros(256, bool)
    table[_SHAPES[code_points(characters)]] = True
    return table


_SHAPES = _shapes()
_IS_SMALL, _IS_LETTER, _IS_SPACE = _among(_SMALL), _among(_SMALL + ascii_uppercase), _among(" \n")
_OPENS_SENTENCE, _FOLLOWS_STOP = (
    _among(f"{ascii_uppercase}ÀÉ«—"),
    _among(f"{_SMALL}{ascii_uppercase}ÀÉ«—(-"),
)
_BEFORE_WORD, _OPENS_MOUTH = _among(" \n('-"), _among("-()DPp")
_ABBREVIATIONS = np.sort(
    np.array([int.from_bytes(word.encode("latin-1")) for word in abbreviations.ALL], np.uint64)
)


class Marks(NamedTuple):
    #: Where some sentences surely end, and where the next start.
    ends: Ints
    starts: Ints
    #: The places that are left to the rules.
    doubtful: Ints
    #: Which of those are a `!` before a small letter, and so end nothing but chat.
    are_exclaimed: Bools


class _Around:
    """What stands around each mark of a text."""

    def __init__(self, text: str) -> None:
        padding = "#" * _MARGIN
        self._shapes = _SHAPES.take(code_points(f"{padding}{text}{padding}"), mode="clip")
        self.places = (self._shapes[_MARGIN:] < _MARKS).nonzero()[0]
        self._near = [self._shapes[_MARGIN + shift :].take(self.places) for shift in range(-2, 3)]

    def __getitem__(self, distance: int) -> _Bytes:
        return self._near[2 + distance]

    def next_word(self, ends: Ints) -> tuple[Ints, _Bytes]:
        """Past one to three spaces: the place, and its shape."""
        shapes, place = self._shapes[_MARGIN:], ends.copy()
        for _ in range(3):
            place += _IS_SPACE.take(shapes.take(place))
        return place, np.where(place > ends, shapes.take(place), _UNKNOWN)

    def follows_plain_word(self) -> Bools:
        """One of two letters or more, that is no abbreviation."""
        eights = np.ndarray(len(self._shapes) - 7, ">u8", self._shapes, strides=(1,))
        before = eights[self.places].astype("<u8")  # the nearest character is the lowest byte
        others = (~_IS_SMALL).take(before.view(np.uint8)).view("<u8")
        small = np.minimum(np.bitwise_count(~others & (others - 1)) >> 3, 5)
        last = self.places + (_MARGIN - 1)
        length = small + _IS_LETTER.take(self._shapes.take(last - small))
        word = (before | _IN_LOWER_CASE) & _MASKS.take(length, mode="clip")
        is_whole = (length >= 2) & _BEFORE_WORD.take(self._shapes.take(last - length))
        is_plain: Bools = (length >= 6) | is_whole & ~places_in(_ABBREVIATIONS, word)[1]
        return is_plain


def marks_of(text: str) -> Marks:
    at = _Around(text)
    is_stop, follows_letter = at[0] == _STOP, _IS_LETTER.take(at[-1])
    is_dots = is_stop & follows_letter & (at[1] == _STOP) & (at[2] == _STOP)
    is_cry = (at[0] == _BANG) | (at[0] == _OTHER_STOP)
    is_cry &= follows_letter | (at[-1] == ord(" ")) & _IS_LETTER.take(at[-2])
    ends = at.places + 1 + 2 * is_dots
    starts, following = at.next_word(ends)
    is_sure = is_stop & ~is_dots & _FOLLOWS_STOP.take(following) & at.follows_plain_word()
    is_sure |= (is_dots | is_cry) & _OPENS_SENTENCE.take(following)
    goes_on = _IS_SMALL.take(following)
    is_settled = is_sure | is_dots & goes_on
    # A mark is idle, too, among the dots or the spaces of one that is settled.
    reach = np.maximum.accumulate(np.where(is_sure, starts, ends) * is_settled)
    is_doubtful = (at.places >= reach) & ~_are_idle(at, following)
    is_exclaimed = is_cry & (at[0] == _BANG) & goes_on
    return Marks(ends[is_sure], starts[is_sure], at.places[is_doubtful], is_exclaimed[is_doubtful])


def _are_idle(at: _Around, following: _Bytes) -> Bools:
    """The stop of *M. Dupont*, a colon that opens no smiley, a break in the middle of prose."""
    is_title = (at[0] == _STOP) & (at[-1] == ord("M")) & (at[-2] == ord(" "))
    are_idle: Bools = is_title & _IS_LETTER.take(following)
    are_idle |= (at[0] == _COLON) & ~_OPENS_MOUTH.take(at[1])
    are_idle |= (at[0] == _BREAK) & _IS_SMALL.take(at[1]) & (at[2] != ord(")"))
    return are_idle

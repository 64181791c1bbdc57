"""What a document says of a sentence beyond its text: its tokens, its tree, or its places."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from troncon.arrays import Bools, Ints, bounds_of, code_points, lengths_of
from troncon.documents.word import SentenceWords

#: All that `str.isspace` accepts.
_SPACES = "\t\n\v\f\r\x1c\x1d\x1e\x1f \x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000"
#: The last entry stands for every higher code point.
_IS_VISIBLE = np.ones(0x3002, bool)
_IS_VISIBLE[code_points(_SPACES)] = _IS_VISIBLE[0x2000:0x200B] = False


@dataclass(frozen=True, slots=True)
class Origin:
    """A sentence with no more to it than its text has none."""

    #: The user's own tokens, which spell the text, whitespace aside. No chunk may cut one.
    tokens: Sequence[str] | None = None
    #: The sentence's lines in its CoNLL-U file, without the blank one after them.
    tree: str | None = None
    #: For each character, where it starts and ends in its file; -1 for whitespace that is not
    #: there as such. It is dropped once the chunks have their `source_span`.
    places: Ints | None = None
    #: The words that its file gave it.
    words: SentenceWords | None = None


def is_visible(points: NDArray[np.uint32]) -> Bools:
    return _IS_VISIBLE.take(points, mode="clip")


def spell(text: str, forms: Sequence[str]) -> tuple[Ints, Ints]:
    """Where each of some forms starts and ends in a text that they spell, whitespace aside."""
    visible = np.flatnonzero(is_visible(code_points(text)))
    shown = bounds_of(is_visible(code_points("".join(forms))).astype(np.int64))
    bounds = shown[bounds_of(lengths_of(forms))]
    start = np.append(visible, len(text))[bounds[:-1]]
    return start, np.maximum(start, np.append(0, visible + 1)[bounds[1:]])


def source_spans(
    places: Sequence[Ints | None], offsets: Sequence[int], sentence: Ints, start: Ints, end: Ints
) -> Ints:
    """Where some spans of some sentences stand in their files, as rows of a start and an end.

    A row is -1 where the file has the very same text at the sentence's offset plus `start`.
    """
    spans = np.full((len(start), 2), -1, np.int64)
    known = [np.empty((0, 2), np.int64) if one is None else one for one in places]
    lengths, table = lengths_of(known), np.concatenate(known)
    bounds = bounds_of(lengths)
    expected = np.arange(len(table)) + np.repeat(np.array(offsets) - bounds[:-1], lengths)
    moved = bounds_of((table[:, 0] != expected) | (table[:, 1] != expected + 1))
    rows = np.flatnonzero(lengths[sentence])
    first, last = start[rows] + bounds[sentence[rows]], end[rows] + bounds[sentence[rows]]
    is_moved = moved[last] > moved[first]
    spans[rows[is_moved]] = np.column_stack([table[first, 0], table[last - 1, 1]])[is_moved]
    return spans


def inner_places(text: str, tokens: Sequence[str]) -> set[int]:
    """The places of a sentence at which a chunk would cut one of its given tokens."""
    start, end = spell(text, tokens)
    return set(chain.from_iterable(map(range, (start + 1).tolist(), end.tolist())))

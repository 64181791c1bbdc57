"""Where each character of a text that was taken out of markup stands in its file."""

from collections.abc import Sequence

import numpy as np

from troncon.arrays import Ints, code_points, lengths_of, spread
from troncon.documents.origin import is_visible

#: Some text, and the start and end of what it stands for in the file. If it has that length, it
#: is there letter for letter; if not, as with an entity, each letter stands for the whole.
Piece = tuple[str, int, int]


def places_of(text: str, pieces: Sequence[Piece]) -> Ints:
    """The `Origin.places` of a text that differs from its pieces in whitespace only.

    Its nth visible character is thus the nth of the pieces, however spaces were tidied.
    """
    texts, starts, ends = zip(*pieces, strict=True)
    lengths, first, last = lengths_of(texts), np.array(starts), np.array(ends)
    piece, start = spread(first, lengths)
    is_literal = (last - first == lengths)[piece]
    start, end = (
        np.where(is_literal, start, first[piece]),
        np.where(is_literal, start + 1, last[piece]),
    )

    ours, theirs = code_points(text), code_points("".join(texts))
    shown = np.flatnonzero(is_visible(ours))
    # Whitespace is looked for at the same distance from the last visible character.
    shift = np.zeros(len(ours), np.int64)
    shift[shown] = np.diff(np.flatnonzero(is_visible(theirs)) - shown, prepend=0)
    twin = (np.arange(len(ours)) + shift.cumsum()).clip(max=len(theirs) - 1)
    places = np.column_stack([start[twin], end[twin]])
    places[theirs[twin] != ours] = -1
    return places

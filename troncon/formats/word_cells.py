"""The cells of words, each spelled once however many words have it."""

from collections.abc import Callable, Sequence

from troncon.arrays import renumbered
from troncon.documents.words import Words
from troncon.formats.cells import Cells, strings


def table_cells(table: Sequence[str], escape: Callable[[str], str]) -> Cells:
    """A cell for each item of a table, such as the lemmas. Letters need no escape."""
    return strings([item if item.isalpha() else escape(item) for item in table])


def tag_cells(words: Words, spell: Callable[[str, str], str]) -> Cells:
    """A cell for each word, from its part of speech and its features."""
    examples, which = renumbered(words.features * len(words.pos_names) + words.pos)
    tags = zip(words.pos[examples].tolist(), words.features[examples].tolist(), strict=True)
    return strings([spell(words.pos_names[p], words.feature_sets[f]) for p, f in tags])[which]

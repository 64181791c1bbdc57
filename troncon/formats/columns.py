"""What the writers that work on arrays share: a table of strings, filled a column at a time."""

from collections.abc import Callable, Sequence

import numpy as np

from troncon.arrays import Floats, Ints, changes
from troncon.documents.words import Words
from troncon.formats.escaping import Page


def picked(choices: Sequence[str], indices: Ints) -> list[str]:
    strings: list[str] = np.array(choices, object)[indices].tolist()
    return strings


def numbers(template: str, values: Ints) -> list[str]:
    """Each small number in a template, which is filled once per value. -1 gives nothing."""
    choices = np.full(values.max(initial=0) + 2, "", object)
    used = np.flatnonzero(np.bincount(values + 1)[1:])
    choices[used] = [template % value for value in used.tolist()]
    strings: list[str] = choices[values].tolist()
    return strings


def decimals(spell: Callable[[float], str], values: Floats) -> list[str]:
    """Each number as it is spelled, which is slow and so done once per value. NaN gives nothing."""
    bits = values.astype(np.float64).view(np.int64)
    order = np.argsort(bits)
    is_new, which = changes(bits[order]), np.empty_like(order)
    which[order] = np.cumsum(is_new) - 1
    return picked(
        [spell(one) if one == one else "" for one in values[order[is_new]].tolist()], which
    )


def texts(page: Page, sentence: Ints, start: Ints, end: Ints) -> list[str]:
    text, starts, ends = page.text, page.place(sentence, start), page.place(sentence, end)
    return [text[a:b] for a, b in zip(starts.tolist(), ends.tolist(), strict=True)]


def tag_cells(words: Words, cell: Callable[[str, str], str]) -> list[str]:
    """A cell for each word, made once for each part of speech and set of features."""
    tags = words.features * len(words.pos_names) + words.pos
    choices = np.full(tags.max(initial=0) + 1, "", object)
    for tag in np.flatnonzero(np.bincount(tags)).tolist():
        features, pos = divmod(tag, len(words.pos_names))
        choices[tag] = cell(words.pos_names[pos], words.feature_sets[features])
    strings: list[str] = choices[tags].tolist()
    return strings


def interleaved(columns: Sequence[list[str]]) -> list[str]:
    """The cells of some columns, row after row."""
    cells = [""] * (len(columns) * len(columns[0]))
    for index, column in enumerate(columns):
        cells[index :: len(columns)] = column
    return cells

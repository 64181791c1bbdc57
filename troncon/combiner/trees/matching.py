"""Which words of two layers are the same word, and which only share some text."""

from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from troncon.combiner.trees.parses import TreeWord


class Stretch(NamedTuple):
    """Words that overlap one another and no others: their numbers in each of two layers."""

    ours: list[int]
    theirs: list[int]


def same_words(ours: Sequence[TreeWord], theirs: Sequence[TreeWord]) -> dict[int, int]:
    """Our number for each of their words that we have too, by the rule of CoNLL 2018.

    Words are the same if their spans are; in and under a range, if their forms are.
    """
    same: dict[int, int] = {}
    for stretch in stretches(ours, theirs):
        here = [ours[number - 1] for number in stretch.ours]
        there = [theirs[number - 1] for number in stretch.theirs]
        if len(here) == len(there) == 1 and here[0][1:4] == there[0][1:4]:
            pairs = [(0, 0)]
        else:
            by_form = any(word.in_range for word in here + there)
            pairs = _common(_keys(here, by_form), _keys(there, by_form))
        same.update((stretch.theirs[j], stretch.ours[i]) for i, j in pairs)
    return same


def stretches(ours: Sequence[TreeWord], theirs: Sequence[TreeWord]) -> Iterator[Stretch]:
    placed = sorted(
        (word.start, word.end, side, number)
        for side, words in enumerate([ours, theirs])
        for number, word in enumerate(words, 1)
    )
    stretch, span = Stretch([], []), (-1, -1)
    for start, end, side, number in placed:
        # Words with no skeleton, such as `_`, overlap nothing but can have the same span.
        if start >= span[1] and (start, end) != span:
            if any(stretch):
                yield stretch
            stretch, span = Stretch([], []), (start, end)
        stretch[side].append(number)
        span = span[0], max(span[1], end)
    if any(stretch):
        yield stretch


def _keys(words: Sequence[TreeWord], by_form: bool) -> list[object]:
    return [word.form if by_form else (word.start, word.end) for word in words]


def _common(ours: Sequence[object], theirs: Sequence[object]) -> list[tuple[int, int]]:
    blocks = SequenceMatcher(None, ours, theirs, autojunk=False).get_matching_blocks()
    return [(i + step, j + step) for i, j, size in blocks for step in range(size)]

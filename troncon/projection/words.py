"""What projection rules see of a parsed sentence.

A set of words is an integer with one bit per word, so one operation tests a whole sentence.
"""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from troncon.lexicon.spelling import plain

#: The tag of the two imaginary words that stand before and after every sentence.
EDGE = "EDGE"


class ForeignSentence(NamedTuple):
    """A sentence as another tool analysed it. Each sequence has one element per word."""

    text: str
    spans: Sequence[tuple[int, int]]
    #: The values of each attribute, several of them joined by `|`. There is always a `form`.
    columns: Mapping[str, Sequence[str]]
    #: The position of each word's governor, or -1. Empty if the analysis has no dependencies.
    heads: Sequence[int] = ()


class WordTable:
    """The words of a sentence between its two edges, as rules have rewritten them so far."""

    def __init__(self, analysis: ForeignSentence) -> None:
        self.forms = ["", *analysis.columns["form"], ""]
        self.everyone = (1 << len(self.forms)) - 1
        self.edges = 1 | 1 << (len(self.forms) - 1)
        #: The answers of the tests that were asked, until what they read is rewritten.
        self.answers: dict[Any, int] = {}
        self._analysis = analysis
        self._values: dict[str, dict[str, int]] = {}

    def values(self, attribute: str) -> dict[str, int]:
        """The words that have each value of an attribute."""
        if attribute not in self._values:
            found = self._values[attribute] = {EDGE: self.edges} if attribute == "tag" else {}
            for position, cell in enumerate(self._analysis.columns.get(attribute, ()), 1):
                for value in cell.split("|") if "|" in cell[1:] else (cell,):
                    found[value] = found.get(value, 0) | 1 << position
        return self._values[attribute]

    def assign(self, words: int, attribute: str, value: str) -> None:
        values = self.values(attribute)
        for old in values:
            values[old] &= ~words
        values[value] = values.get(value, 0) | words

    def governors_of(self, words: int) -> int:
        heads = self._analysis.heads
        governors = {heads[p - 1] for p in members(words & ~self.edges)} if heads else set()
        return sum(1 << (head + 1) for head in governors if head >= 0)

    def dependents_of(self, words: int) -> int:
        heads = enumerate(self._analysis.heads, 1)
        return sum(1 << p for p, head in heads if head >= 0 and words >> (head + 1) & 1)


def members(positions: int) -> Iterator[int]:
    """The positions in a set, lowest first."""
    while positions:
        lowest = positions & -positions
        yield lowest.bit_length() - 1
        positions ^= lowest


@lru_cache(maxsize=1 << 16)
def lookup_form(form: str) -> str:
    """A form as rules spell it: in lower case, with straight apostrophes and no space or `_`."""
    return "".join(plain(form).lower().replace("_", " ").split()) or form


def spelling_columns(forms: Sequence[str]) -> dict[str, Sequence[str]]:
    """The attributes that come from the text alone."""
    return {"form": list(map(lookup_form, forms)), "shape": list(map(_shape, forms))}


@lru_cache(maxsize=1 << 16)
def _shape(form: str) -> str:
    first = next(filter(str.isalnum, form), "")
    if first.isalpha():
        return "capital" if first.isupper() else "lower"
    return "number" if first else "sign"

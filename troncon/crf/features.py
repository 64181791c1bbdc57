"""Features, named by templates that each model carries with it, and the presets that choose them.

A template is some terms, such as `word:-1 category:0`: a trait, and an offset from the token.
"""

from collections.abc import Collection, Sequence
from functools import cache
from typing import NamedTuple

from troncon.crf.traits import Described

REACH = 4

_PADDING = ["\n"] * REACH  # no token holds a line break


class Preset(NamedTuple):
    with_lexicon: Sequence[str]
    with_tags: Sequence[str]
    l1: float
    l2: float
    iterations: int


def _window(trait: str, reach: int) -> list[str]:
    return [f"{trait}:{offset}" for offset in range(-reach, reach + 1)]


def _runs(trait: str, length: int, reach: int) -> list[str]:
    """Each run of `length` neighbours within the window."""
    terms = _window(trait, reach)
    return [" ".join(terms[i : i + length]) for i in range(len(terms) - length + 1)]


# The paper also conditions pairs of labels on categories. CRFsuite weighs each pair only once.
_PAPER = [*_window("form", 2), *_window("category", 2)]
_SPELLING = [
    *_window("word", 2),
    *_runs("word", 2, 1),
    *("suffix2:0", "suffix3:0", "suffix3:-1", "shape:0", "shape:-1 shape:0 shape:1"),
]
_CATEGORIES = [
    *_window("category", 2),
    *("word:-1 category:0", "category:-1 word:0", "word:0 category:1"),
]
_READINGS = [
    *_window("readings", 1),
    *_runs("kind", 2, 2),
    *_runs("kind", 3, 2),
    *("category:-1 category:0", "category:0 category:1", "lemma:0"),
    *("unit:0", "unit:1", "unit:0 kind:0"),
    *("anchor:0 kind:0", "verb:0 kind:0", "inflection:-1 inflection:0 category:0"),
]

PRESETS = {
    "default": Preset(
        [*_SPELLING, *_CATEGORIES, *_READINGS],
        [*_SPELLING, *_CATEGORIES, *_runs("category", 2, 2), *_runs("category", 3, 2)],
        l1=0.2,
        l2=0.1,
        iterations=50,
    ),
    "paper": Preset(_PAPER, _PAPER, l1=0.5, l2=0.0, iterations=100),
}
#: For the tagger that goes with a chunker trained on given tags.
TAGGER = Preset(
    [
        *_window("word", 1),
        *_window("readings", 1),
        *_runs("kind", 2, 1),
        *("suffix3:0", "shape:0", "unit:0", "anchor:0 kind:0", "verb:0 kind:0"),
    ],
    with_tags=(),
    l1=0.05,
    l2=0.1,
    iterations=40,
)


def extract(templates: Sequence[str], described: Described) -> list[tuple[str, ...]]:
    """For each token, one feature per template."""
    size = len(described.spans)
    padded = {name: [*_PADDING, *values, *_PADDING] for name, values in described.traits.items()}
    columns = []
    for number, template in enumerate(templates):
        terms = [padded[trait][first : first + size] for trait, first in _terms(template)]
        columns.append(map("|".join, zip([str(number)] * size, *terms, strict=True)))
    return list(zip(*columns, strict=True))


@cache
def _terms(template: str) -> list[tuple[str, int]]:
    """Each trait, and where its values start once they are padded."""
    terms = (term.partition(":") for term in template.split())
    return [(trait, REACH + int(offset)) for trait, _, offset in terms]


def check_templates(templates: Sequence[str], traits: Collection[str]) -> None:
    """Raise ValueError unless there are templates, and this version can compute every term."""
    known = {term for trait in traits for term in _window(trait, REACH)}
    if not templates:
        raise ValueError("it has no features")
    if unknown := set(" ".join(templates).split()) - known:
        raise ValueError(f"unknown feature {min(unknown)}")

"""What the model may know of a word's surroundings, the chunks of the best path included."""

from collections.abc import Mapping, Sequence
from functools import cache

import numpy as np

from troncon.arrays import Bools, Ints, cached_property, spread
from troncon.chunker.lattice import Lattice
from troncon.chunker.ranker.traits import Codes, code
from troncon.documents.words import POS
from troncon.grammars.grammar import Grammar
from troncon.lexicon.vocabulary import BOUNDARY

_ODD = np.uint32(0x9E3779B1)
_ALL_POS = (1 << len(POS)) - 1
_AGREEMENT = 0b1111111 << len(POS)  # the attributes of gender, number and person


def _pos(*names: str) -> int:
    return sum(1 << POS.index(name) for name in names)


class Context:
    """Traits by name, one element per token, and the places that a token may look at.

    A template such as `word:0 allowed:1` joins the trait before each colon, read at the place
    after it. A place is an offset, or one of the names in `_places`.
    """

    def __init__(
        self, path: Lattice, grammar: Grammar, traits: Mapping[str, Codes], attributes: Ints
    ) -> None:
        """`attributes` are those of all the candidates that the path leaves to each token."""
        size = len(path.tokens)
        chunk, position = spread(path.start, path.end - path.start)
        self._first, self._head, self._last = (np.arange(size) for _ in range(3))
        self._first[position], self._last[position] = path.start[chunk], path.end[chunk] - 1
        self._head[position] = path.head_end[chunk] - 1
        label, rule = np.zeros((2, size), np.uint32)
        label[position] = _codes(grammar.labels)[path.label[chunk]]
        rule[position] = _codes([one.name for one in grammar.rules])[path.rule[chunk]]
        here = np.arange(size)
        within = (here == self._first) + 2 * (np.sign(here - self._head) + 1)
        self._allowed = attributes & _ALL_POS
        self._is_outside = label == 0
        self._of_ranker = traits
        self._traits = {
            "allowed": self._allowed.astype(np.uint32),
            "agreement": (attributes & _AGREEMENT).astype(np.uint32),
            "attributes": attributes.astype(np.uint32),
            "role": label + within.astype(np.uint32),
            "rule": rule + within.astype(np.uint32),
            "group": np.where(self._is_outside, traits["kind"], label),
        }
        self._boundaries, self._sentence = path.tokens.boundaries, path.tokens.sentence
        self._is_boundary = path.tokens.type == BOUNDARY

    def hashes(self, templates: Sequence[str], tokens: Ints) -> Codes:
        """A row for each template, with a column for each of some tokens."""
        sentence = self._sentence[tokens] - self._is_boundary[tokens]
        low, high = self._boundaries[sentence], self._boundaries[sentence + 1]

        @cache
        def at(place: str) -> Ints:
            within: Ints = np.minimum(np.maximum(self._places(place, tokens), low), high)
            return within

        @cache
        def values(term: str) -> Codes:
            trait, _, place = term.partition(":")
            return (self._traits if trait in self._traits else self._of_ranker)[trait].take(
                at(place)
            )

        hashes = np.empty((len(templates), len(tokens)), np.uint32)
        for row, template in zip(hashes, templates, strict=True):
            mixing = np.array([code(template)], np.uint32)
            for term in template.split():
                mixing = mixed(mixing, values(term))
            row[:] = mixing
        return hashes

    def _places(self, name: str, tokens: Ints) -> Ints:
        match name:
            case "first":
                return self._first[tokens]
            case "head":
                return self._head[tokens]
            case "before":  # the head of the previous chunk, or the token outside
                return self._head[self._first[tokens] - 1]
            case "after":
                return self._head[self._last[tokens] + 1]
            case "next":  # the first token after the chunk
                return self._last[tokens] + 1
            case "ahead" | "behind" | "noun" | "link":
                return self._distant[name][tokens]
        return tokens + int(name)

    @cached_property
    def _distant(self) -> dict[str, Ints]:
        """The places that take a pass over all the tokens."""
        allowed, is_weighty = self._allowed, self._is_weighty()
        return {
            "ahead": _following(is_weighty),  # past adverbs and clitics: "a-t-il bien dormi"
            "behind": _preceding(is_weighty),
            "noun": _preceding(allowed & _pos("NOUN", "PROPN") != 0),
            "link": _preceding(allowed & _pos("SCONJ", "CCONJ") != 0),  # what opens the clause
        }

    def _is_weighty(self) -> Bools:
        is_clitic = (self._allowed == _pos("PRON")) & (self._head != np.arange(len(self._head)))
        is_weighty: Bools = (self._allowed != _pos("ADV")) & ~is_clitic
        return is_weighty


def mixed(hashes: Codes, values: Codes) -> Codes:
    """The high bits of the result are the well-mixed ones."""
    return (hashes ^ (hashes >> 15) ^ values) * _ODD


def _codes(names: Sequence[str]) -> Codes:
    return np.array([code(name) for name in names], np.uint32)


def _preceding(where: Bools) -> Ints:
    """For each token, the nearest one before it where something holds, or else the first."""
    return np.append(0, np.maximum.accumulate(np.arange(len(where)) * where)[:-1])


def _following(where: Bools) -> Ints:
    return len(where) - 1 - _preceding(where[::-1])[::-1]

"""A compiled pattern, and how it spells the tests that a grammar does not have.

A chunk is tested as a word is. Its category is its label in brackets, and its features are those
of its head. `prep=` and `in=` become features, such as `prep=de` and `in=GN`.
"""

from dataclasses import dataclass

from troncon.grammars.nfa import Nfa
from troncon.grammars.syntax import Source, Test
from troncon.lexicon.spelling import plain
from troncon.lexicon.tokenizer import joined, token_spans

#: The keys of facts.
CATEGORY, FORM, LEMMA, PREPOSITION, INSIDE = "category=", "form=", "lemma=", "prep=", "in="
#: The features that a word has from its place: in its chunk, or in a fixed expression.
HEAD, FIRST, IDIOM = PLACES = "head", "first", "idiom"


@dataclass(frozen=True)
class Query:
    source: Source
    nfa: Nfa

    @property
    def kinds(self) -> list[str]:
        """The label of each rule."""
        return [rule.label for rule in self.nfa.rules]


def chunk_category(label: str) -> str:
    return f"[{label}]"


def is_of_chunk(test: Test) -> bool:
    return any(category.startswith("[") for category in test.categories)


def forms_in(text: str) -> list[str]:
    """The tokens of some words, spelled as those of a corpus are for look-up."""
    return [plain(joined(text)[start:end]) for start, end in token_spans(text)]

"""A chunked sentence as an NLTK tree."""

from itertools import groupby
from typing import TYPE_CHECKING

from troncon.documents.chunk import ChunkedText
from troncon.documents.tokens import refusal, tokens_of
from troncon.errors import import_extra

if TYPE_CHECKING:
    from nltk import Tree


def tree_of(sentence: ChunkedText) -> "Tree":
    if sentence.is_ambiguous:
        remedy = "convert each of its paths(), or chunk in mode best"
        raise refusal(sentence, f"has overlapping chunks, which a tree cannot hold: {remedy}")
    nltk = import_extra("nltk", "nltk")
    tree = nltk.Tree("S", [])
    for chunk, tokens in groupby(tokens_of(sentence, "a tree"), key=lambda token: token.chunk):
        forms = [token.form for token in tokens]
        tree.extend([nltk.Tree(chunk.label, forms)] if chunk else forms)
    return tree

"""Universal Dependencies analyses, from CoNLL-U or from spaCy, as rules see them."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from troncon.files import conllu
from troncon.formats import Opened, tagsets
from troncon.projection.words import ForeignSentence, lookup_form, spelling_columns

if TYPE_CHECKING:
    from spacy.tokens import Doc

TAGS = tagsets.UD


def parse(opened: Opened) -> Iterator[ForeignSentence]:
    return map(from_tree, opened.trees())


def from_tree(tree: conllu.Tree) -> ForeignSentence:
    words, heads = words_of(tree)
    return _analysis(
        tree.text,
        [(word.start, word.end) for word in words],
        heads,
        [(word.lemma, word.upos, word.xpos, word.feats, word.deprel) for word in words],
    )._replace(tree=tree)


def words_of(tree: conllu.Tree) -> tuple[list[conllu.Row], list[int]]:
    """The words that rules see, and the position of each one's governor, or -1.

    A contraction is one word to the rules, as it is to spaCy: *du* has the facts of *de*.
    """
    words: list[conllu.Row] = []
    positions: dict[str, int] = {}
    end = 0
    for word in tree.words:
        if word.start < word.end:
            if end <= word.start:
                words.append(word)
                end = word.end
            positions[word.id.lstrip("0")] = len(words) - 1
    return words, [positions.get(word.head.lstrip("0"), -1) for word in words]


def from_spacy(doc: "Doc") -> ForeignSentence:
    tokens = [token for token in doc if not token.is_space]
    positions = {token.i: position for position, token in enumerate(tokens)}
    return _analysis(
        doc.text,
        [(token.idx, token.idx + len(token)) for token in tokens],
        [-1 if token.head == token else positions.get(token.head.i, -1) for token in tokens],
        [(t.lemma_, t.pos_, t.tag_, str(t.morph), t.dep_) for t in tokens],
    )


def _analysis(
    text: str,
    spans: Sequence[tuple[int, int]],
    heads: Sequence[int],
    rows: Sequence[tuple[str, str, str, str, str]],
) -> ForeignSentence:
    lemmas, tags, xpos, features, relations = zip(*rows, strict=True) if rows else [()] * 5
    columns = spelling_columns([text[start:end] for start, end in spans]) | {
        "lemma": list(map(lookup_form, lemmas)),
        "tag": list(map(str.upper, tags)),
        "xpos": xpos,
        "feature": features,
        "rel": list(map(str.lower, relations)),
        "side": ["left" if position < head else "right" for position, head in enumerate(heads)],
    }
    return ForeignSentence(text, spans, columns, heads)

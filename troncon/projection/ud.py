"""Universal Dependencies analyses, from CoNLL-U or from spaCy, as rules see them."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from troncon.files import conllu
from troncon.formats import Opened, tagsets
from troncon.projection import tidy_trees
from troncon.projection.tidy_trees import TidyTree
from troncon.projection.words import ForeignSentence

if TYPE_CHECKING:
    from spacy.tokens import Doc

TAGS = tagsets.UD


def parse(opened: Opened) -> Iterator[ForeignSentence]:
    if not opened.only_votes:
        return map(from_tree, opened.trees())
    trees = tidy_trees.trees(opened)
    return (_from_tidy(one) if isinstance(one, TidyTree) else from_tree(one) for one in trees)


def _from_tidy(tree: TidyTree) -> ForeignSentence:
    forms, lemmas, tags, xpos, features, _, relations = (
        tree.cells[column :: conllu.COLUMNS] for column in range(1, 8)
    )
    facts = lemmas, tags, xpos, features, relations
    return ForeignSentence(tree.text, tree.spans, _columns(forms, facts), tree.heads)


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
    facts = list(zip(*rows, strict=True)) if rows else [()] * 5
    forms = [text[start:end] for start, end in spans]
    return ForeignSentence(text, spans, _columns(forms, facts), heads)


def _columns(forms: Sequence[str], facts: Sequence[Sequence[str]]) -> dict[str, Sequence[str]]:
    lemmas, tags, xpos, features, relations = facts
    return {
        "form": forms,
        "lemma": lemmas,
        "tag": tags if "".join(tags).isupper() else list(map(str.upper, tags)),
        "xpos": xpos,
        "feature": features,
        "rel": relations,
    }

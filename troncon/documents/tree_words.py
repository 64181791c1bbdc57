"""The words that a file of CoNLL-U gives its sentences."""

from troncon.documents.word import SentenceWords, Word
from troncon.files import conllu


def words_of_tree(tree: conllu.Tree) -> list[Word]:
    """A contraction is one word, which counts as its first: *du* is `ADP`."""
    words: dict[tuple[int, int], Word] = {}
    for row in tree.words:
        text, features = tree.text[row.start : row.end], conllu.parse_pairs(row.feats)
        word = Word(row.start, row.end, text, row.lemma, row.upos, features)
        if text:
            words.setdefault((row.start, row.end), word)
    return list(words.values())


def stored_words(lines: str, text: str) -> SentenceWords | None:
    """None unless the tree is still that of the text, and has lemmas and parts of speech."""
    (tree,) = conllu.parse(lines.split("\n"), "a sentence's tree")
    words = words_of_tree(tree)
    is_whole = all(word.pos != "_" for word in words) and any(word.lemma != "_" for word in words)
    return SentenceWords(tuple(words), {}) if is_whole and tree.text == text else None

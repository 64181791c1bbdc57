"""Parts of speech and lemmas beside spaCy's, and the memory of `--words`.

python -m benchmarks.words [accuracy] [memory]

Its speed is in `benchmarks.corpus`, so that spaCy reads the novels only once.
"""

import sys
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import troncon
from benchmarks.common import NOVELS, TRONCON, gsd_halves, measure, print_table
from troncon.documents.tree_words import words_of_tree
from troncon.documents.word import Word
from troncon.files import conllu

CONTENT = ("NOUN", "VERB", "ADJ")


class Accuracy(NamedTuple):
    """Percentages of the treebank's words. A word is right only if its span is."""

    #: Punctuation aside.
    pos: float
    #: Of nouns, verbs and adjectives, case aside.
    lemma: float
    #: Of the same words: every feature of inflection that the treebank gives.
    features: float


def pairs(
    gold: Iterable[Sequence[Word]], found: Iterable[Iterable[Word]]
) -> Iterator[tuple[Word, Word | None]]:
    for wanted, words in zip(gold, found, strict=True):
        by_span = {(word.start, word.end): word for word in words}
        yield from ((word, by_span.get((word.start, word.end))) for word in wanted)


def accuracy(gold: Iterable[Sequence[Word]], found: Iterable[Iterable[Word]]) -> Accuracy:
    pos, lemmas, features = [], [], []
    for wanted, word in pairs(gold, found):
        if wanted.pos != "PUNCT":
            pos.append(word is not None and word.pos == wanted.pos)
        if wanted.pos in CONTENT:
            lemmas.append(word is not None and word.lemma.lower() == wanted.lemma.lower())
            features.append(word is not None and _inflection(wanted) <= _inflection(word))
    return Accuracy(*(100 * sum(right) / len(right) for right in (pos, lemmas, features)))


def _inflection(word: Word) -> set[tuple[str, str]]:
    names = ("Gender", "Number", "Person", "Mood", "Tense", "VerbForm")
    return {(name, value) for name, value in word.features.items() if name in names}


def our_words(texts: Sequence[str]) -> Iterator[Sequence[Word]]:
    for document in troncon.Chunker().pipe(texts, lines=True):
        (sentence,) = document
        yield sentence.words


def spacy_words(texts: Sequence[str]) -> Iterator[list[Word]]:
    import spacy

    for doc in spacy.load("fr_core_news_md", exclude=["ner"]).pipe(texts):
        yield [
            Word(t.idx, t.idx + len(t), t.text, t.lemma_, t.pos_, t.morph.to_dict()) for t in doc
        ]


def against_spacy() -> None:
    trees = list(conllu.read(gsd_halves()[1]))
    texts, gold = [tree.text for tree in trees], [words_of_tree(tree) for tree in trees]
    found = {"Tronçon": our_words(texts), "spaCy `fr_core_news_md`": spacy_words(texts)}
    header = [f"{sum(map(len, gold)):,} words", "Part of speech", "Lemma", "Features"]
    print_table(header, ([name, *accuracy(gold, words)] for name, words in found.items()))


def memory() -> None:
    usage = measure([*TRONCON, "chunk", NOVELS / "text", "--words", "--format", "jsonl"])
    print(f"All the novels, `--words --format jsonl`: {usage.peak_megabytes:.0f} MB")


if __name__ == "__main__":
    parts = {"accuracy": against_spacy, "memory": memory}
    for name in sys.argv[1:] or parts:
        parts[name]()

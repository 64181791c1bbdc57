"""The time and memory of combining three files of novels, beside spaCy's small French parser.

python -m benchmarks.combiner_scale [WORDS…]
"""

import sys
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import accumulate, takewhile, tee
from pathlib import Path
from typing import Any

from benchmarks.common import NOVELS, TRONCON, measure, print_table, scratch
from benchmarks.speed import SPACY
from troncon.api.jobs import chunk_files
from troncon.files import conllu
from troncon.files.writing import write_text
from troncon.projection.sources import Reader
from troncon.readers.inputs import sentences_of_files

SIZES = (100_000, 1_000_000)
#: spaCy is timed on this many words, less what it takes to start.
PEER_WORDS = 30_000
METHODS = ("peas", "auto")

_FTB_TAGS = {"NOUN": "NC", "PROPN": "NPP", "ADP": "P", "PRON": "PRO", "CCONJ": "CC", "SCONJ": "CS"}
_FTB_TAGS |= {"DET": "DET", "NUM": "DET", "ADJ": "ADJ", "ADV": "ADV", "PUNCT": "PONCT"}


def made(name: str, pieces: Iterable[str]) -> Path:
    if not (path := scratch(name)).exists():
        write_text(pieces, path)
    return path


def text_of(words: int) -> Path:
    """The first sentences of the novels, one on each line."""
    tokens, copy = tee(one.text.split() for one in sentences_of_files(NOVELS / "text"))
    counts = takewhile(lambda count: count <= words, accumulate(map(len, copy)))
    lines = (" ".join(line) + "\n" for _, line in zip(counts, tokens, strict=False))
    return made(f"voters-{words}.txt", lines)


@cache
def _spacy() -> Any:
    import spacy

    return spacy.load("fr_core_news_sm", exclude=["ner", "lemmatizer"])


def _trees(text: Path) -> Iterator[str]:
    for doc in _spacy().pipe(text.read_text("utf-8").splitlines(), batch_size=128):
        rows = [
            conllu.Row(
                *(str(one.i + 1), one.text, one.lower_, one.pos_, "_", str(one.morph) or "_"),
                *("0" if one.head == one else str(one.head.i + 1), one.dep_, "_"),
                "_" if one.whitespace_ else "SpaceAfter=No",
            )
            for one in doc
        ]
        yield str(conllu.Tree([f"# text = {doc.text}"], rows))


def _as_sem(trees: Path) -> Iterator[str]:
    """The same parse in SEM's columns, which have no text but their tokens."""
    chunked = Reader(projection="ud_to_ftb").read(trees)
    for tree, sentence in zip(conllu.read(trees), chunked, strict=True):
        for word in tree.words:
            around = (one for one in sentence.chunks if one.start <= word.start < one.end)
            tags = [f"{'B' if one.start == word.start else 'I'}-{one.label}" for one in around]
            yield f"{word.form}\t{_ftb_tag(word)}\t{tags[0] if tags else 'O'}\n"
        yield "\n"


def _ftb_tag(word: conllu.Row) -> str:
    if word.upos in ("VERB", "AUX"):
        return "VINF" if "=Inf" in word.feats else "VPP" if "=Part" in word.feats else "V"
    return _FTB_TAGS.get(word.upos, "ET")


def voters(words: int) -> list[Path]:
    """Three formats and two tokenisations. Two of the files have to be projected."""
    text = text_of(words)
    trees = made(f"voters-{words}-sm.conllu", _trees(text))
    if not (best := scratch(f"voters-{words}-best.jsonl")).exists():
        chunk_files(text, best, format="jsonl", lines=True)
    return [trees, made(f"voters-{words}-sem.conll", _as_sem(trees)), best]


def spacy_seconds_a_word() -> float:
    runs = (measure([sys.executable, "-c", SPACY, text_of(size)]) for size in (0, PEER_WORDS))
    idle, busy = (run.cpu_seconds for run in runs)
    return (busy - idle) / PEER_WORDS


def main() -> None:
    rows, rate = [], spacy_seconds_a_word()
    for words in map(int, sys.argv[1:] or SIZES):
        options = ["--format=jsonl", *(f"--voter={path}" for path in voters(words))]
        peer = rate * words
        for method in METHODS:
            seconds, _, megabytes = measure([*TRONCON, "combine", f"--method={method}", *options])
            rows.append([f"{words:,}", method, seconds, peer, peer / seconds, megabytes])
    header = ["Words in each file", "Method", "CPU seconds", "spaCy's", "Times spaCy", "Peak MB"]
    print_table(header, rows)


if __name__ == "__main__":
    main()

"""Errors of `best` on three decisions that a treebank settles, on the second half of GSD `dev`.

python -m benchmarks.decisions [MODEL...]

With no argument, it measures the shipped model.
"""

import sys
from collections import Counter
from collections.abc import Iterator, Sequence

from benchmarks.common import gsd_halves, print_table
from troncon.chunker.pipeline import Pipeline
from troncon.documents.chunk import Chunk
from troncon.documents.document import Sentence
from troncon.files import conllu

VERB, QUE, DE = DECISIONS = ("Verb or noun", "*que*", "*du*, *des*")


def judged(tree: conllu.Tree, chunks: Sequence[Chunk]) -> Iterator[tuple[str, conllu.Row, bool]]:
    """Each decision of a sentence: its kind, its token, and whether the chunks get it wrong."""
    for token, (word, *_) in tree.tokens:
        chunk = next((c for c in chunks if c.start <= token.start < c.end), None)
        label, form = chunk.label if chunk else None, token.form.lower().replace("’", "'")
        if "VerbForm=Fin" in word.feats or word.upos == "NOUN":
            yield VERB, token, (label in ("NV", "PV")) == (word.upos == "NOUN")
        elif form in ("que", "qu'") and word.upos in ("SCONJ", "PRON"):
            yield QUE, token, (label == "GN") == (word.upos == "SCONJ")
        elif form in ("du", "des") and word.upos in ("DET", "ADP"):
            is_article = word.upos == "DET" or word.deprel == "det"
            opens = chunk is not None and chunk.start == token.start
            yield DE, token, opens and label == ("GP" if is_article else "GN")


def count(pipeline: Pipeline, trees: Sequence[conllu.Tree]) -> tuple[Counter[str], Counter[str]]:
    """How many decisions of each kind there are, and how many are wrong."""
    found = pipeline.run([Sentence(tree.text) for tree in trees], "best")
    outcomes = [
        (kind, is_wrong)
        for tree, sentence in zip(trees, found, strict=True)
        for kind, _, is_wrong in judged(tree, sentence.chunks)
    ]
    return Counter(kind for kind, _ in outcomes), Counter(kind for kind, bad in outcomes if bad)


def main() -> None:
    trees = list(conllu.read(gsd_halves()[1]))
    rows = {}
    for model in sys.argv[1:] or [None]:
        rows["Decisions"], rows[f"Errors of {model or '`best`'}"] = count(
            Pipeline.load(model=model), trees
        )
    print_table(
        ["", *DECISIONS, "All"],
        ([name, *(row[kind] for kind in DECISIONS), row.total()] for name, row in rows.items()),
    )


if __name__ == "__main__":
    main()

"""Train the baseline of `benchmarks.decisions`: a ranker that sees only a window of words.

    python -m training.baseline FILE

It learns from the shipped ranker's gold, treebanks and teacher's labels, with the default settings,
and has no counts, clauses, everyday sentences or disguises.
"""

import sys

from training import drafts, easy
from troncon.chunker.pipeline import Pipeline
from troncon.learning.ranker import Corpus, Settings, train_ranker


def main() -> None:
    labelled = easy.labelled()
    taught = Corpus([*labelled, *easy.in_capitals(labelled[::10])], easy.TEACHER_WEIGHT)
    corpora = [drafts.gold(), taught, drafts.treebanks()]
    train_ranker(Pipeline.load(), corpora, Settings(templates=drafts.WINDOW)).model.save(
        sys.argv[1]
    )


if __name__ == "__main__":
    main()

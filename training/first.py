"""The first ranker, which knows nothing of the counts: it reads the raw text that they come from.

It has only a window of words for features, and learns from EASY `train` and the treebanks.
"""

from functools import cache

import troncon
from benchmarks.common import EASY, fitting_treebanks
from training.raw_text import FOLDER
from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.features import Templates, listed
from troncon.evaluation.gold import read_gold
from troncon.learning.ranker import Corpus, Settings, train_ranker

TREEBANK_WEIGHT = 0.25
WINDOW = Templates(
    position=listed(
        """word:-1, word:0, word:1, tags:-1, tags:0, suffix:0, word:-1 word:0, word:0 word:1,
        kind:-1 kind:0, kind:0 kind:1, kind:-2 kind:-1 kind:0, kind:-1 kind:0 kind:1,
        word:-1 kind:0, kind:-1 word:0, shape:-1 shape:0 shape:1,
        anchor_lemma:0 kind:0, anchor_kind:0 lemma:0, verb_lemma:0 kind:0,
        negation:0 kind:0, verb_before:0 verb_after:0 kind:0,
        anchor_inflection:0 inflection:0 tags:0, unit_ahead:0 unit_across:0,
        starting:0 ending:0 kind:0, starting:-1 ending:0 starting:0 starting:1"""
    ),
    chunk=listed(
        """rule length optimal, rule tags:head, word:head, lemma:head kind:first, suffix:head rule,
        kinds, word:first word:head, word:before_head tags:head rule, kind:before rule kind:after,
        kind:first inflection:head anchor_kind:first, inflection:head inflection:after tags:after,
        kind:first shape:head kind:after"""
    ),
    link=listed("rule optimal, kind:first, word:first, tags:head"),
)


@cache
def first_pipeline() -> Pipeline:
    path, pipeline = FOLDER / "first.model", Pipeline.load()
    if not path.exists():
        corpora = [
            Corpus(list(read_gold(EASY / "train"))),
            Corpus(list(troncon.read(fitting_treebanks())), TREEBANK_WEIGHT),
        ]
        FOLDER.mkdir(parents=True, exist_ok=True)
        train_ranker(pipeline, corpora, Settings(templates=WINDOW)).model.save(path)
    return Pipeline.load(model=path)

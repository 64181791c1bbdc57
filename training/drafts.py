"""Two rankers that learn with no teacher, and read the raw text on the way to the shipped one.

The first has only a window of words for features: the counts of `training.usage` come from its
chunks. The second has every feature, and finds the sentences worth labelling or disguising.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import troncon
from benchmarks.common import EASY, fitting_treebanks
from training.raw_text import FOLDER
from troncon.chunker.pipeline import Pipeline
from troncon.chunker.ranker.templates import TEMPLATES, Templates, listed
from troncon.evaluation.gold import read_gold
from troncon.learning.ranker import Corpus, Settings, train_ranker

EVERYDAY = Path(__file__).with_name("everyday")
TREEBANK_WEIGHT, EVERYDAY_WEIGHT = 0.25, 0.9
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


def gold() -> Corpus:
    return Corpus(list(read_gold(EASY / "train")))


def treebanks() -> Corpus:
    return Corpus(list(troncon.read(fitting_treebanks())), TREEBANK_WEIGHT)


def everyday() -> Corpus:
    """Short sentences of our own, each with a hard decision. They are model-labelled."""
    return Corpus(list(troncon.read(sorted(EVERYDAY.glob("*.brackets")))), EVERYDAY_WEIGHT)


@cache
def first_pipeline() -> Pipeline:
    return _draft("first", WINDOW, gold, treebanks)


@cache
def second_pipeline() -> Pipeline:
    return _draft("second", TEMPLATES, gold, treebanks, everyday)


def _draft(name: str, templates: Templates, *corpora: Callable[[], Corpus]) -> Pipeline:
    path = FOLDER / f"{name}.model"
    if not path.exists():
        FOLDER.mkdir(parents=True, exist_ok=True)
        settings = Settings(templates=templates)
        train_ranker(Pipeline.load(), [read() for read in corpora], settings).model.save(path)
    return Pipeline.load(model=path)

"""Rebuild the models of the schemes `np` and `ftb`, from the treebanks' train files.

    python -m training.schemes [SCHEME...]

The gold is derived from Universal Dependencies trees: it is not the French Treebank.
"""

import sys
from dataclasses import replace

from benchmarks.common import UD
from training.as_typed import respelled
from troncon.chunker.pipeline import MODELS, Pipeline
from troncon.chunker.ranker.templates import TEMPLATES
from troncon.learning.gold import SCHEME_RULES, GoldReader
from troncon.learning.ranker import Corpus, Settings, train_ranker

TREEBANKS = ["sequoia", "rhapsodie", "parisstories"]
#: One sentence in this many is also learned as people type it.
RESPELLED = 6
CREDITS = (
    "Trained on chunks derived by rule from the train files of three Universal Dependencies "
    "treebanks. Sequoia (LGPL-LR): Marie Candito, Djamé Seddah, Guy Perrier, Bruno Guillaume. "
    "Rhapsodie (CC BY-SA 4.0): Kim Gerdes, Sylvain Kahane, Mariam Nakhlé, Chunxiao Yan, "
    "Aline Etienne, Marine Courtin. ParisStories (CC BY-SA 4.0): Kim Gerdes, Sylvain Kahane, "
    "Menel Mahamdi."
)
# Unlike the six groups, these chunks go on after their head.
AFTER_THE_HEAD = ["inflection:head inflection:last tags:last", "kind:last kind:after rule"]
SETTINGS = Settings(
    rate=0.1,
    dropout=0.3,
    bits=15,
    runs=3,
    templates=TEMPLATES._replace(chunk=[*TEMPLATES.chunk, *AFTER_THE_HEAD]),
)


def rebuild(scheme: str) -> None:
    files = [UD / name / f"fr_{name}-ud-train.conllu" for name in TREEBANKS]
    gold = GoldReader(scheme).read(files)
    corpora = [Corpus(gold), Corpus(list(respelled(gold[::RESPELLED])), 0.5)]
    trained = train_ranker(Pipeline.load(scheme=scheme), corpora, SETTINGS)
    path = MODELS / f"{scheme}.model"
    replace(trained.model, credits=CREDITS).save(path)
    chunks = sum(len(sentence.chunks) for sentence in gold)
    reached = 1 - len(trained.unreachable) / chunks
    size = path.stat().st_size / 1000
    print(f"{scheme}: {chunks:,} chunks, {reached:.1%} in the grammar's reach; {size:.0f} KB")


if __name__ == "__main__":
    for name in sys.argv[1:] or SCHEME_RULES:
        rebuild(name)

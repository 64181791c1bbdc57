"""`learned` over `best`, the CRF, spaCy and SEM; and with the teacher as one more voter.

python -m benchmarks.stacking

It needs the teacher and its labels, which `python -m training.easy` leaves in the cache.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from zlib import crc32

import troncon
from benchmarks.combiner import voters_on
from benchmarks.common import EASY, print_table, scratch
from benchmarks.crf import lexicon_crf
from training import easy
from troncon.chunker.pipeline import MODELS, Pipeline
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import read_gold, stem
from troncon.evaluation.scoring import score
from troncon.learning.ranker import Corpus, Settings, train_ranker

#: Trains on the first sentences, and chunks the second.
Trainer = Callable[[Sequence[Sentence], Sequence[Sentence]], Iterable[Sentence]]

FOLDS = [("general",), ("litteraire",), ("mail", "oral", "questions")]


def best(gold: Sequence[Sentence], text: Sequence[Sentence]) -> Iterable[Sentence]:
    pipeline = Pipeline.load()
    model = train_ranker(pipeline, [Corpus(gold), *easy.silver()], Settings()).model
    return Pipeline(replace(pipeline.resources, model=model)).run(text, "best")


def crf(gold: Sequence[Sentence], text: Sequence[Sentence]) -> Iterable[Sentence]:
    return lexicon_crf(gold, "default").chunk(text)


def cross_fitted(trainer: Trainer, gold: Sequence[Sentence]) -> list[Sentence]:
    """Each genre of the gold, chunked by a model that was trained on the others."""
    key = crc32((MODELS / "easy.model").read_bytes())
    path = scratch(f"cross-fitted-{trainer.__name__}-{key:08x}.jsonl")
    if not path.exists():
        found = {}
        for prefixes in FOLDS:
            held = {i: s for i, s in enumerate(gold) if stem(s.source or "").startswith(prefixes)}
            rest = [sentence for i, sentence in enumerate(gold) if i not in held]
            found |= dict(zip(held, trainer(rest, list(held.values())), strict=True))
        troncon.write((found[i] for i in range(len(gold))), path, format="jsonl")
    return list(troncon.read(path))


def main() -> None:
    train, dev = (list(read_gold(EASY / split)) for split in ("train", "dev"))
    (text := scratch("easy-dev.txt")).write_text("\n".join(s.text for s in dev), "utf-8")
    on_train, on_dev = (
        {name: voters[name] for name in ("md", "sem")}
        for voters in (voters_on("train"), voters_on("dev"))
    )
    on_train |= {"best": cross_fitted(best, train), "crf": cross_fitted(crf, train)}
    on_dev |= {"best": list(Pipeline.load().run(dev, "best")), "crf": list(crf(train, dev))}
    # The teacher has seen all of train, so it is rated as if it were `best`.
    on_train["teacher"] = on_train["best"]
    on_dev["teacher"] = list(troncon.read(easy.teacher_labels(text)))

    systems = dict(on_dev)
    for names in ["best", "crf", "md", "sem"], list(on_dev):
        rates = troncon.calibrate(EASY / "train", {name: on_train[name] for name in names})
        voters = {name: on_dev[name] for name in names}
        bare = [Sentence(sentence.text) for sentence in dev]
        combined = troncon.combine(voters, text=bare, lines=True, method="learned", rates=rates)
        systems[f"`learned` over {', '.join(sorted(names))}"] = list(combined)
    scores = {name: score(align(dev, sentences)) for name, sentences in systems.items()}
    print_table(
        ["On `dev`", "Precision", "Recall", "F"],
        ([name, 100 * s.precision, 100 * s.recall, 100 * s.f] for name, s in scores.items()),
    )


if __name__ == "__main__":
    main()

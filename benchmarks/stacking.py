"""`learned` over `best`, the CRF, spaCy and SEM; and with the teacher as one more voter.

python -m benchmarks.stacking

It needs the teacher and its labels, which `python -m training.easy` leaves in the cache.
"""

import troncon
from benchmarks.combiner import voters_on
from benchmarks.common import EASY, print_table, scratch
from training import easy
from training.held_out import crf, cross_fitted, likeliest, taught_ranker
from troncon.chunker.pipeline import Pipeline
from troncon.documents.document import Sentence
from troncon.evaluation.alignment import align
from troncon.evaluation.gold import read_gold
from troncon.evaluation.scoring import score


def main() -> None:
    train, dev = (list(read_gold(EASY / split)) for split in ("train", "dev"))
    (text := scratch("easy-dev.txt")).write_text("\n".join(s.text for s in dev), "utf-8")
    on_train, on_dev = (
        {name: voters[name] for name in ("md", "sem")}
        for voters in (voters_on("train"), voters_on("dev"))
    )
    on_train |= {"best": likeliest(cross_fitted(taught_ranker)), "crf": cross_fitted(crf)}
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

"""Fit the priors of `combine --method auto` on EASY `train`.

    python -m training.auto

Each panel of voters is weighed without gold, as it would be for a user, and the priors are those
whose probabilities then come closest to the gold. The first run trains the held-out models, in
four CPU minutes. It needs the teacher's labels, left by `python -m training.easy`.
"""

import json
import random
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

import numpy as np

import troncon
from benchmarks.auto import random_chunks, without_confidences
from benchmarks.common import SHARED
from benchmarks.parses import spacy_folder
from training import held_out, least_squares
from troncon.arrays import Bools, Floats
from troncon.chunker.pipeline import Pipeline
from troncon.combiner import calibration
from troncon.combiner.ballot import Ballot
from troncon.combiner.methods import method_named
from troncon.combiner.methods.auto import priors
from troncon.combiner.methods.auto.estimation import estimate
from troncon.combiner.methods.auto.evidence import Evidence
from troncon.combiner.methods.auto.priors import Priors
from troncon.combiner.methods.auto.weights import Weights
from troncon.documents.batch import Batch
from troncon.documents.chunk import Chunk
from troncon.evaluation.alignment import align

Chunks = Sequence[Sequence[Chunk]]
#: For the odds of each ranker, or for none, the panels that vote beside them.
Panels = Sequence[tuple[Batch | None, Sequence[str]]]

USUAL = ["crf", "md", "sem", "sm"]
PANELS = ["md", "md sm", "md sem", "crf", "crf md sem sm", "peer", "spoilt", "md noise"]
PANELS += ["near-expert", "md near-expert sm", "crf md near-expert sem"]
#: It has the best ranker's chunks, so it votes only beside a lesser one.
EXPERT_PANELS = ["expert", "expert md sm"]
UNRANKED_PANELS = ["md sm", "md sem", "crf md", "crf md sem", "md sem sm", "crf md sem sm"]
START = {"chance": 0.2, "weight": 0.6, "confidence": 0.2, "unranked": 1.0, "overlap": 0.2}
START |= {"restraint": 0.5}
RANKED = Priors(error=0.07, label_errors={}, pieces=1, likeness=0.5, steepness=1, **START)
#: By agreement alone, voters seem more alike, and the good are harder to tell from the poor.
UNRANKED = replace(RANKED, chance=0.5, weight=0.8, steepness=0.25)


class Case(NamedTuple):
    evidence: Evidence
    is_right: Bools


def voters() -> dict[str, Chunks]:
    """`train` has no voter as good as the ranker, nor any bad one, so some are made."""
    folders = {size: spacy_folder(size, "train") for size in ("sm", "md")}
    given = {
        n: troncon.read(f) for n, f in (folders | {"sem": SHARED / "voters/sem/train"}).items()
    }
    given["crf"] = held_out.cross_fitted(held_out.crf)
    given["lattice"] = Pipeline.load().run(held_out.gold(), "optimal")
    found = {n: [one.chunks for one in align(held_out.gold(), own)] for n, own in given.items()}
    chance = random.Random(0)
    noise = [list(random_chunks(one.text, chance)) for one in held_out.gold()]
    taught = held_out.likeliest(held_out.cross_fitted(held_out.taught_ranker))
    expert = [one.chunks for one in without_confidences(taught)]

    def mixed(*sources: Chunks) -> Chunks:
        return list(map(chance.choice, zip(*sources, strict=True)))

    return found | {
        "peer": learned(found, ["md", "lattice"]),
        "expert": expert,
        # Like a tagger, it has chunks that the lattice lacks, and some of them are right.
        "near-expert": mixed(expert, expert, found["md"], [one.chunks for one in held_out.gold()]),
        "spoilt": mixed(found["md"], found["md"], found["md"], noise),
        "noise": noise,
    }


def learned(chunks: Mapping[str, Chunks], names: list[str]) -> Chunks:
    """What `learned` makes of some voters in each genre, with rates from the other genres."""
    gold, found = held_out.gold(), {}
    ballots = [Ballot.of(s.text, {n: chunks[n][i] for n in names}) for i, s in enumerate(gold)]
    for held in held_out.folds():
        lessons = ((ballots[i], one.chunks) for i, one in enumerate(gold) if i not in held)
        elect = method_named("learned", calibration.fit(lessons, "train"), {})
        found |= {i: [Chunk(c.start, c.end, c.label, "") for c in elect(ballots[i])] for i in held}
    return [found[i] for i in range(len(gold))]


def case(chunks: Mapping[str, Chunks], names: list[str], lattice: Batch | None) -> Case:
    gold = held_out.gold()
    ballots = [Ballot.of(s.text, {n: chunks[n][i] for n in names}) for i, s in enumerate(gold)]
    evidence = Evidence.of(ballots, names, lattice)
    right = {(i, c.start, c.end, c.label) for i, one in enumerate(gold) for c in one.chunks}
    labels = map(evidence.labels.__getitem__, evidence.label)
    rows = zip(evidence.sentence, evidence.start, evidence.end, labels, strict=True)
    return Case(evidence, np.array([row in right for row in rows]))


def usual_voter(evidence: Evidence, believed: Priors) -> Priors:
    """What the voters have in common, as it is seen without gold."""
    seen = estimate(evidence, believed)
    *by_label, overall = np.exp(np.log(seen.wrong).mean(axis=1)).tolist()
    factors = {label: round(e / overall, 2) for label, e in zip(seen.labels, by_label, strict=True)}
    likeness = seen.likeness[~np.eye(len(evidence.voters), dtype=bool)].mean()
    return replace(
        believed,
        error=round(overall, 3),
        label_errors=factors,
        pieces=round(float(seen.pieces.mean()), 2),
        likeness=round(float(likeness), 2),
    )


def improved(cases: Sequence[Case], believed: Priors) -> Priors:
    seen = [estimate(one.evidence, believed) for one in cases]

    def errors(numbers: dict[str, float]) -> Floats:
        tried = replace(believed, **numbers)
        pairs = zip(seen, cases, strict=True)
        return np.concatenate(
            [Weights(r, tried).probabilities(e) - right for r, (e, right) in pairs]
        )

    start = {name: getattr(believed, name) for name in START}
    return replace(believed, **least_squares.fitted(errors, start, steps=3))


def fit(chunks: Mapping[str, Chunks], panels: Panels, believed: Priors) -> Priors:
    cases = [case(chunks, one.split(), lattice) for lattice, own in panels for one in own]
    everyone = case(chunks, USUAL, panels[0][0]).evidence
    for _ in range(2):
        believed = improved(cases, usual_voter(everyone, believed))
    return believed


def main() -> None:
    chunks = voters()
    # A voter is worth less beside a better ranker, so usual ones vote beside one like ours.
    rankers = held_out.taught_ranker, held_out.treebank_ranker
    best, lesser = (Batch.of(held_out.cross_fitted(one)) for one in rankers)
    panels = [(best, PANELS), (lesser, EXPERT_PANELS)]
    content = {
        "format": "troncon-auto-priors",
        "version": 1,
        "ranked": asdict(fit(chunks, panels, RANKED)),
        "unranked": asdict(fit(chunks, [(None, UNRANKED_PANELS)], UNRANKED)),
    }
    priors.FILE.write_text(json.dumps(content, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()

"""Fit the priors of `combine --method auto` on EASY `train`.

    python -m training.auto

Each panel of voters is weighed without gold, as it would be for a user, and the priors are those
whose probabilities then come closest to the gold. The first run trains the held-out models, in
three CPU minutes.
"""

import json
import random
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import NamedTuple

import numpy as np

import troncon
from benchmarks.auto import random_chunks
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

USUAL = ["crf", "md", "sem", "sm"]
PANELS = ["md", "md sm", "md sem", "crf", "sem", "md sem sm", "crf md sem sm"]
PANELS += ["peer", "tagger-peer", "tagger-peer md sm", "spoilt", "noise", "md noise"]
UNRANKED_PANELS = ["md sm", "md sem", "crf md", "crf md sem", "md sem sm", "crf md sem sm"]
START = {"chance": 0.2, "weight": 0.8, "confidence": 0.2, "unranked": 1.5, "overlap": 0.2}
#: Two, so that no prior is fitted to the quirks of one.
RANKERS = held_out.treebank_ranker, held_out.gold_ranker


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
    spoilt = [
        chance.choice([own, own, own, bad]) for own, bad in zip(found["md"], noise, strict=True)
    ]
    return found | {
        "peer": learned(found, ["md", "lattice"]),
        "tagger-peer": learned(found, ["crf", "sem", "lattice"]),
        "noise": noise,
        "spoilt": spoilt,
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


def fit(chunks: Mapping[str, Chunks], panels: list[str], lattices: list) -> Priors:
    cases = [case(chunks, panel.split(), lattice) for lattice in lattices for panel in panels]
    everyone = case(chunks, USUAL, lattices[0]).evidence
    believed = Priors(error=0.07, label_errors={}, pieces=1, likeness=0.5, **START)
    if lattices[0] is None:  # likeness runs higher, and a fit that starts too low stops short
        believed = replace(believed, chance=0.5)
    for _ in range(2):
        believed = improved(cases, usual_voter(everyone, believed))
    return believed


def main() -> None:
    chunks = voters()
    lattices = [Batch.of(held_out.cross_fitted(one)) for one in RANKERS]
    content = {
        "format": "troncon-auto-priors",
        "version": 1,
        "ranked": asdict(fit(chunks, PANELS, lattices)),
        "unranked": asdict(fit(chunks, UNRANKED_PANELS, [None])),
    }
    priors.FILE.write_text(json.dumps(content, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()

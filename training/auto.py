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
from benchmarks.common import SHARED
from benchmarks.parses import spacy_folder
from training import held_out, least_squares
from troncon.arrays import Bools, Floats
from troncon.combiner.ballot import Ballot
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
PANELS = ["md", "md sm", "md sem", "crf sem sm", "crf", "sem", "md sem sm", "crf md sem sm", "peer"]
UNRANKED_PANELS = ["md sm", "md sem", "crf md", "crf md sem", "md sem sm", "crf md sem sm"]
START = {"chance": 0.3, "weight": 0.5, "confidence": 0.2, "unranked": 0.5, "overlap": 0.2}
#: A panel votes on one sentence in this many, and the next panel on others.
STRIDE = 3


class Case(NamedTuple):
    evidence: Evidence
    is_right: Bools


def voters() -> dict[str, Chunks]:
    """`peer` stands for a voter as good as the ranker, which `train` lacks: it has each sentence
    from the gold or from another voter, at random."""
    folders = {size: spacy_folder(size, "train") for size in ("sm", "md")}
    given = {
        n: troncon.read(f) for n, f in (folders | {"sem": SHARED / "voters/sem/train"}).items()
    }
    given |= {"crf": held_out.cross_fitted(held_out.crf), "gold": held_out.gold()}
    found = {n: [one.chunks for one in align(held_out.gold(), own)] for n, own in given.items()}
    picker = random.Random(0)
    rows = zip(found["gold"], found["md"], found["crf"], strict=True)
    found["peer"] = [[replace(c, confidence=None) for c in picker.choice(row)] for row in rows]
    return found


def case(
    chunks: Mapping[str, Chunks], names: list[str], lattice: Sequence | None, turn: int
) -> Case:
    gold = held_out.gold()
    numbers = range(turn % STRIDE, len(gold), STRIDE)
    ballots = [Ballot.of(gold[i].text, {name: chunks[name][i] for name in names}) for i in numbers]
    batch = Batch.of(lattice[i] for i in numbers) if lattice else None
    evidence = Evidence.of(ballots, names, batch)
    right = {(n, c.start, c.end, c.label) for n, i in enumerate(numbers) for c in gold[i].chunks}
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
    return replace(believed, **least_squares.fitted(errors, start, steps=2))


def fit(chunks: Mapping[str, Chunks], panels: list[str], lattices: list) -> Priors:
    pairs = [(panel.split(), lattice) for lattice in lattices for panel in panels]
    cases = [case(chunks, *pair, turn + turn // len(panels)) for turn, pair in enumerate(pairs)]
    everyone = case(chunks, USUAL, lattices[0], 0).evidence
    believed = Priors(error=0.07, label_errors={}, pieces=1, likeness=0.5, **START)
    for _ in range(2):
        believed = improved(cases, usual_voter(everyone, believed))
    return believed


def main() -> None:
    chunks = voters()
    # Two rankers, so that no prior is fitted to the quirks of one.
    lattices = [held_out.cross_fitted(r) for r in (held_out.treebank_ranker, held_out.gold_ranker)]
    content = {
        "format": "troncon-auto-priors",
        "version": 1,
        "ranked": asdict(fit(chunks, PANELS, lattices)),
        "unranked": asdict(fit(chunks, UNRANKED_PANELS, [None])),
    }
    priors.FILE.write_text(json.dumps(content, indent=1) + "\n", "utf-8")


if __name__ == "__main__":
    main()

"""What `auto` believes before it has seen a text. `python -m training.auto` fits it."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import numpy as np

from troncon.arrays import Floats

FILE = Path(__file__).with_name("priors.json")


@dataclass(frozen=True)
class Priors:
    #: How often a usual voter goes against what is sure.
    error: float
    #: By how much that is multiplied for each label.
    label_errors: Mapping[str, float]
    #: What a usual voter's vote is worth, from 0 to 1, where it cuts up a chunk of the ranker.
    pieces: float
    #: How alike the departures of two usual voters are.
    likeness: float
    #: The likeness up to which two voters count in full.
    chance: float
    #: The weight, in log-odds, of a voter that errs once in ten.
    weight: float
    #: The power of a voter's strength that its weight follows.
    steepness: float
    #: The power of its excess that its weight is divided by.
    restraint: float
    #: By what part a vote shrinks for each unit of log-odds under its voter's usual confidence.
    confidence: float
    #: How much more a vote counts for a chunk that the ranker has not judged.
    unranked: float
    #: Voters and ranker read the same words, so their sum overstates: it is divided by one plus
    #: this much of the voters' total weight.
    overlap: float

    def difficulties(self, labels: Sequence[str]) -> Floats:
        """`label_errors` as a column, with a last row for all labels together."""
        return np.array([*(self.label_errors.get(label, 1.0) for label in labels), 1.0])[:, None]


@cache
def shipped(*, is_ranked: bool) -> Priors:
    """The priors for a vote that has the ranker's odds, or for one that has not."""
    return Priors(**json.loads(FILE.read_text("utf-8"))["ranked" if is_ranked else "unranked"])

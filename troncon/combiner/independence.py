"""How much each voter adds to the others, where some of them err together."""

import numpy as np

from troncon.arrays import Bools, Floats

_ROUNDS = 200


def likeness(distances: Floats, from_witness: Floats, prior: float, count: float) -> Floats:
    """For each two voters, how far they depart from a witness in the same ways: from 0 to 1.

    It is the cosine of their departures, found from the number of decisions on which each two
    differ. `count` imagined departures, alike by `prior`, steady it on a short text.
    """
    shared = (from_witness[:, None] + from_witness - distances) / 2
    cosines = (shared + count * prior) / (np.sqrt(np.outer(from_witness, from_witness)) + count)
    np.fill_diagonal(cosines, 1)
    alike: Floats = cosines.clip(0, 1)
    return alike


def likeness_among(
    distances: Floats, prior: float, count: float, witnesses: Bools | bool = True
) -> Floats:
    """The same with no witness: each two voters are as alike as any third finds them, at least.

    A third tells nothing of two voters if it is much like one of them, or is not among `witnesses`.
    """
    views = np.stack([likeness(distances, row, prior, count) for row in distances])
    nearest = np.minimum(distances[:, :, None], distances[:, None, :])
    views[2 * nearest <= distances] = views[np.logical_not(witnesses)] = np.nan
    alike: Floats = np.nan_to_num(np.fmin.reduce(views), nan=prior)
    np.fill_diagonal(alike, 1)
    return alike


def redundancy(alike: Floats, chance: float) -> Floats:
    """Likeness beyond that which any two voters owe to the text's being hard."""
    beyond: Floats = ((alike - chance) / max(1 - chance, 0.01)).clip(min=0)
    np.fill_diagonal(beyond, 1)
    return beyond


def shares(redundant: Floats, strengths: Floats) -> Floats:
    """The part of each voter's strength that is its own, from 0 to 1.

    Weights solve `redundant @ weights = strengths`, as in a linear discriminant, and none is
    negative. So copies share the weight of one, and a voter that is a worse copy has none.
    """
    weights = strengths
    for _ in range(_ROUNDS):
        weights = weights * strengths / (redundant @ weights).clip(min=1e-12)
    own: Floats = weights / strengths.clip(min=1e-12)
    return own

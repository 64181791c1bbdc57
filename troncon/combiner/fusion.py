"""Brunet-Manquat's formulas, for any kind of information that voters give."""

from collections.abc import Iterable
from math import fsum

from troncon.errors import TronconError

DEFAULT_BETA = 1.0
#: The correction coefficient of the papers' worked example.
DEFAULT_CORRECTION = 0.4


def f_measure(right: int, proposed: int, expected: int, beta: float = DEFAULT_BETA) -> float:
    """A voter's rate. A `beta` of 1 weighs precision and recall alike; 0 is precision alone."""
    return (1 + beta**2) * right / (beta**2 * expected + proposed) if right else 0.0


def normalised(supporting: Iterable[float], able: int) -> float:
    """The rates of the voters that give some information, over the number that could give it."""
    # An exact sum, so that the order of the voters cannot break a tie.
    return fsum(supporting) / able


def corrected(
    supporting: Iterable[float], contradicting: Iterable[float], able: int, correction: float
) -> float:
    """`normalised`, less a share of the rates of the voters that contradict the information."""
    return (fsum(supporting) - correction * fsum(contradicting)) / able


def check_coefficients(beta: float, correction: float) -> None:
    for name, value in ("beta", beta), ("correction", correction):
        if not 0 <= value <= 1:
            raise TronconError(f"{name} is {value}: give a number from 0 to 1")

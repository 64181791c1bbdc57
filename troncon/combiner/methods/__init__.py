"""The ways of choosing among the candidates of a ballot."""

from collections.abc import Callable, Mapping
from functools import partial

from troncon.combiner.ballot import Ballot, Elected
from troncon.combiner.methods import learned, peas, weighted
from troncon.combiner.rates import RATED_METHODS, Rates
from troncon.errors import TronconError

AUTO, DEFAULT_METHOD = "auto", "peas"
METHODS = (AUTO, DEFAULT_METHOD, *RATED_METHODS)

Method = Callable[[Ballot], Elected]
#: Is told what `auto` found: for each voter, its weight for each kind of decision.
OnWeights = Callable[[Mapping[str, Mapping[str, float]]], object]


def method_named(name: str, rates: Rates | None, trust: Mapping[str, str]) -> Method:
    """A method other than `auto`, ready to vote. `trust` overrides that of the rates."""
    if name not in METHODS:
        raise TronconError(f"unknown method {name!r}: use one of {', '.join(METHODS)}")
    trusted = {**(rates.trusted if rates else {}), **trust}
    if name == "peas":
        return partial(peas.elect, trusted=trusted)
    if rates is None:
        raise TronconError(
            f"the method {name} needs rates: make them with "
            "troncon calibrate GOLD --voter VOTER… --output FILE, then add --rates FILE; "
            "or use --method auto, which needs no gold"
        )
    threshold = rates.thresholds[name]
    if name == "learned":
        return partial(learned.elect, weights=rates.weights, threshold=threshold)
    correction = rates.correction if name == "corrected" else None
    return partial(
        weighted.elect,
        rates=rates.voters,
        correction=correction,
        trusted=trusted,
        threshold=threshold,
    )

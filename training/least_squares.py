"""Fitting a handful of numbers to lower a sum of squared errors."""

from collections.abc import Callable, Mapping

import numpy as np

from troncon.arrays import Floats

_NUDGE, _DAMPING = 1e-3, 1e-2


def fitted(
    errors: Callable[[dict[str, float]], Floats], start: Mapping[str, float], steps: int
) -> dict[str, float]:
    """Named numbers, from 0 to ten times their start, found by the steps of Gauss and Newton."""

    def at(point: Floats) -> Floats:
        return errors(dict(zip(start, point.tolist(), strict=True)))

    point = np.array(list(start.values()))
    here, highest = at(point), 10 * point
    for _ in range(steps):
        slopes = np.stack(
            [(at(point + _NUDGE * way) - here) / _NUDGE for way in np.eye(len(start))]
        )
        curvature = slopes @ slopes.T
        step = np.linalg.solve(
            curvature + _DAMPING * np.diag(curvature.diagonal() + 1), slopes @ here
        )
        for length in 1, 0.5, 0.2:
            there = at(tried := (point - length * step).clip(0, highest))
            if there @ there < here @ here:
                point, here = tried, there
                break
    return dict(zip(start, point.round(3).tolist(), strict=True))

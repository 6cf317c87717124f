"""Reading values from measured and computed curves."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from endplate.analytic.core.prediction import Point

_PIECES = 8  # to a step


def first_crossing(points: Iterable[Point], x: float) -> float | None:
    """y where the curve first rises to `x`. None if it never does: nothing is extrapolated."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 < x <= x1:
            return float(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
    return None


def smoothed(points: Sequence[Point]) -> Sequence[Point]:
    """Monotone cubics through a solver's steps, since chords would cut the curve's corner."""
    x = np.array([point[0] for point in points])
    if len(x) < 3 or not (np.diff(x) > 0).all():
        return points
    from scipy.interpolate import PchipInterpolator

    dense = np.interp(np.arange(0, len(x) - 1 + 1e-9, 1 / _PIECES), np.arange(len(x)), x)
    y = PchipInterpolator(x, [point[1] for point in points])(dense)
    return list(zip(dense.tolist(), y.tolist(), strict=True))

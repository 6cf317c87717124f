"""Reading values from measured and computed curves."""

from collections.abc import Iterable
from itertools import pairwise

from analytic.prediction import Point


def first_crossing(points: Iterable[Point], x: float) -> float | None:
    """y where the curve first rises to `x`. None if it never does: nothing is extrapolated."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 < x <= x1:
            return float(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
    return None

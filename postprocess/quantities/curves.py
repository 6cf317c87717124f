"""Reading values from measured and computed curves."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

import numpy as np

from endplate.analytic.core.prediction import Point
from endplate.fe_models.solution import Floats

_PIECES = 8  # to a step


def first_crossing(points: Iterable[Point], x: float) -> float | None:
    """y where the curve first rises to `x`. None if it never does: nothing is extrapolated."""
    for (x0, y0), (x1, y1) in pairwise(points):
        if x0 < x <= x1:
            return float(y0 + (y1 - y0) * (x - x0) / (x1 - x0))
    return None


def value_when(measure: Floats, limit: float, values: Floats) -> float | None:
    """The value when a measure first reaches its limit. None if it starts there or never does."""
    if not len(measure) or measure[0] >= limit:
        return None
    return first_crossing(zip(measure, values, strict=True), limit)


def smoothed(points: Sequence[Point]) -> Sequence[Point]:
    """A solver's curve with points added between its steps."""
    if len(points) < 3:
        return points
    steps = np.array(points, dtype=np.float64)
    x, y = monotone_cubics(steps[:, 0], steps[:, 1:], curved_ends=True)
    return list(zip(x.tolist(), y[:, 0].tolist(), strict=True))


def monotone_cubics(x: Floats, y: Floats, *, curved_ends: bool = False) -> tuple[Floats, Floats]:
    """x and y[step, series] between the steps too, since chords would cut the curve's corner.

    The slopes are Fritsch and Butland's (1984). At an end it is the chord's, or with `curved_ends`
    a parabola's, as in SciPy's PCHIP. SciPy takes longer to import than a small joint to solve.
    """
    h = np.diff(x)[:, None]
    if len(x) < 3 or not (h > 0).all():
        return x, y
    chord = np.diff(y, axis=0) / h
    before, after = 2 * h[1:] + h[:-1], h[1:] + 2 * h[:-1]
    same_way = chord[:-1] * chord[1:] > 0
    spread = np.where(same_way, before * chord[1:] + after * chord[:-1], 1)
    inner = same_way * (before + after) * chord[:-1] * chord[1:] / spread
    slope = np.vstack([chord[:1], inner, chord[-1:]])
    if curved_ends:
        slope[0], slope[-1] = _end_slope(h, chord), _end_slope(h[::-1], chord[::-1])
    t = (np.arange(_PIECES) / _PIECES)[:, None, None]
    bow = t * (1 - t) * ((1 - t) * (slope[:-1] - chord) - t * (slope[1:] - chord))
    values = (y[:-1] + h * (t * chord + bow)).swapaxes(0, 1).reshape(-1, y.shape[1])
    return np.append((x[:-1, None] + h * t.ravel()).ravel(), x[-1]), np.vstack([values, y[-1]])


def _end_slope(h: Floats, chord: Floats) -> Floats:
    """Between none and three times the chord's, which keeps the cubic monotone."""
    slope = chord[0] + h[0] * (chord[0] - chord[1]) / (h[0] + h[1])
    return np.clip(slope, np.minimum(0, 3 * chord[0]), np.maximum(0, 3 * chord[0]))

"""Finds equilibrium: Newton's method, with BFGS updates between factorisations."""

import numpy as np

from fe_models.model import Model
from fe_models.solution import Floats

_TOLERANCE = 2e-7  # the work left in the residual, over the work in the model
_REFRESH = 1e3  # within this many tolerances, friction limits and normals are updated
_UPDATES = 16  # the most on one factor, which costs about as much as this many
_MOST_ITERATIONS = 150


def equilibrate(model: Model, guess: Floats, work: float, refactor: bool = True) -> Floats | None:
    """The displacement that balances the model, or None. `work` sets the scale of the tolerance."""
    u = guess
    model.aim(u)
    residual = model.residual(u)
    updates: list[tuple[Floats, Floats, float]] = []
    refreshed = False
    for _ in range(_MOST_ITERATIONS):
        if refactor:
            if not model.factor(u):
                return None
            updates.clear()
        direction = _direction(model, residual, updates)
        left = -float(np.vdot(direction, residual))
        if not left < 1e6 * work:
            return None
        length, after = _search(model, u, direction, left)
        step, change = length * direction, after - residual
        u, residual = u + step, after
        curvature = float(np.vdot(step, change))
        if curvature > 1e-3 * length * left:
            updates.append((step, change, 1 / curvature))
        refactor = len(updates) >= _UPDATES or length < 0.04 or curvature <= 0
        if not refreshed and left < _REFRESH * _TOLERANCE * work:
            refreshed = True
            model.limit_friction()
            model.aim(u)
            residual = model.residual(u)
        elif left < _TOLERANCE * work:
            return u
    return None


def _direction(
    model: Model, residual: Floats, updates: list[tuple[Floats, Floats, float]]
) -> Floats:
    """The two-loop recursion of L-BFGS, started from the factor."""
    q, shares = -residual, []
    for step, change, inverse in reversed(updates):
        shares.append(inverse * np.vdot(step, q))
        q -= shares[-1] * change
    q = model.cholesky.solve(q)
    q[model.held] = 0
    for (step, change, inverse), share in zip(updates, reversed(shares), strict=True):
        q += (share - inverse * np.vdot(change, q)) * step
    return q


def _search(model: Model, u: Floats, direction: Floats, descent: float) -> tuple[float, Floats]:
    """A step length that takes away most of the slope, and the residual there."""
    low, low_slope, high, high_slope = 0.0, -descent, 1.0, np.inf
    length = 1.0
    for attempt in range(8):
        residual = model.residual(u + length * direction)
        slope = float(np.vdot(direction, residual))
        if abs(slope) <= 0.8 * descent or (slope < 0 and length == 1) or attempt == 7:
            break
        if slope < 0:
            low, low_slope = length, slope
        else:
            high, high_slope = length, slope if np.isfinite(slope) else np.inf
        share = low_slope / (low_slope - high_slope)
        length = low + (high - low) * min(max(share, 0.2), 0.8)
    return length, residual

"""Finds equilibrium: Newton's method, with BFGS updates between factorisations."""

import numpy as np

from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.solution import Floats

_TOLERANCE = 2e-7  # the work left in the residual, over the work in the model
_MOMENT_TOLERANCE = 1e-3  # the moment left in the residual, over the applied moment
_REFRESH = 3e3  # within this many tolerances, friction limits and normals are updated
_NEARLY = 30  # within this many, a new factor would not pay for itself
MAX_BFGS_UPDATES = 16  # iterations on one factor, which costs about as much as that many
MIN_LINE_SEARCH = 0.04  # a line search that ends below this shows that the factor is out of date
DIVERGENCE_RATIO = 300  # so does a rise of the residual's work by this much in one iteration
MAX_ITERATIONS = 150


class Newton:
    """Keeps its factor and updates from one step to the next while they serve."""

    def __init__(self, model: Model) -> None:
        self._model = model
        self._updates: list[tuple[Floats, Floats, float]] = []
        self._stale = True
        self.tolerance_scale = 1.0  # scales the tolerance

    def discard_factor(self) -> None:
        self._stale = True

    def equilibrate(self, guess: Floats, work: float) -> Floats | None:
        """The displacement that balances the model, or None. `work` scales the tolerance."""
        model, u, tolerance = self._model, guess, self.tolerance_scale * _TOLERANCE * work
        model.update_directions(u)
        residual = model.residual(u)
        refactor = self._stale or len(self._updates) >= 0.6 * MAX_BFGS_UPDATES
        refreshed, self._stale, left = False, True, np.inf
        for _ in range(MAX_ITERATIONS):
            if refactor:
                if not model.factor(u):
                    return None
                self._updates.clear()
            direction = self._direction(residual)
            before, left = left, -float(np.vdot(direction, residual))
            if not refactor and left > DIVERGENCE_RATIO * max(before, _REFRESH * tolerance):
                refactor = True
                continue
            if not left < 1e6 * work:
                return None
            length, after = _search(model, u, direction, left)
            step, change = length * direction, after - residual
            u, residual = u + step, after
            curvature = float(np.vdot(step, change))
            useful = curvature > 1e-3 * length * left
            if useful:
                self._updates.append((step, change, 1 / curvature))
            most_updates = (
                MAX_BFGS_UPDATES if left > _NEARLY * tolerance else 2.5 * MAX_BFGS_UPDATES
            )
            refactor = len(self._updates) >= most_updates or length < MIN_LINE_SEARCH or not useful
            if not refreshed and left < _REFRESH * _TOLERANCE * work:
                refreshed = True
                model.limit_friction()
                model.update_directions(u)
                residual = model.residual(u)
            elif left < tolerance and (
                left < 1e-3 * _TOLERANCE * work or self._moments_balance(residual)
            ):
                self._stale = False
                return u
        return None

    def _moments_balance(self, residual: Floats) -> bool:
        """Beside a large axial force or pretension, the work tolerance may miss a small moment."""
        actuator, (_, y, z) = self._model.actuator, self._model.points.T
        if actuator.load is None or not actuator.controls_displacement:
            return True
        turning = z @ residual[:, 1] - (y - actuator.section.centroid) @ residual[:, 2]
        return bool(
            abs(turning)
            < _MOMENT_TOLERANCE * max(abs(actuator.force), abs(actuator.converged_force))
        )

    def _direction(self, residual: Floats) -> Floats:
        """The two-loop recursion of L-BFGS, started from the factor."""
        q, shares = -residual, []
        for step, change, inverse in reversed(self._updates):
            shares.append(inverse * np.vdot(step, q))
            q -= shares[-1] * change
        q = self._model.cholesky.solve(q)
        q[self._model.fixed_dofs] = 0
        for (step, change, inverse), share in zip(self._updates, reversed(shares), strict=True):
            q += (share - inverse * np.vdot(change, q)) * step
        return q


def _search(model: Model, u: Floats, direction: Floats, descent: float) -> tuple[float, Floats]:
    """A step length that takes away most of the slope, and the residual there."""
    low, low_slope, high, high_slope = 0.0, -descent, 1.0, np.inf
    length = 1.0
    for attempt in range(12):
        residual = model.residual(u + length * direction)
        slope = float(np.vdot(direction, residual))
        if abs(slope) <= 0.8 * descent or (slope < 0 and length == 1) or attempt == 11:
            break
        if slope < 0:
            low, low_slope = length, slope
        else:
            high, high_slope = length, slope if np.isfinite(slope) else np.inf
        share = low_slope / (low_slope - high_slope)
        length = low + (high - low) * min(max(share, 0.2), 0.8)
    return length, residual

"""The named moments and the initial stiffness, read from an FE curve."""

from dataclasses import dataclass

import numpy as np

from endplate.fe_models.solution import Floats, Solution

PLASTIC_STRAIN_LIMIT = 0.05  # EN 1993-1-5, C.8
_KNEE_SOFTENING = 8.0

DEFINITIONS = {
    "knee": "where the initial and hardening tangents meet",
    "plastic_strain": "5% equivalent plastic strain in the plate or column flange, "
    "averaged over one plate thickness",
    "bolt_yield": "the first bolt reaches its yield load",
    "ultimate": "the highest moment up to bolt fracture, the strain limit or the rotation limit",
}


@dataclass(frozen=True)
class NamedMoments:
    """N mm and N mm/rad. None means not reached."""

    knee: float | None
    plastic_strain: float | None
    bolt_yield: float | None
    ultimate: float | None
    initial_stiffness: float | None


def named_moments(solution: Solution, bolt_yield_load: float) -> NamedMoments:
    """For a cyclic run, those of the same joint loaded one way."""
    solution = solution.cycling.monotonic if solution.cycling else solution
    rotation, moment = solution.deformation, solution.load
    if len(moment) < 2:
        return NamedMoments(None, None, None, None, None)
    complete = solution.status == "complete"
    stiffness = _secant_stiffness(rotation, moment) if complete else None
    steps = np.column_stack([moment, solution.plate_strain, solution.bolt_force])
    rotation, steps = _between_steps(rotation, steps)
    moment, strain, bolts = steps[:, 0], steps[:, 1], steps[:, 2:].max(axis=1)
    return NamedMoments(
        knee=_knee(rotation, moment, strain, stiffness) if stiffness else None,
        plastic_strain=_first_crossing(strain, PLASTIC_STRAIN_LIMIT, moment),
        bolt_yield=_first_crossing(bolts, bolt_yield_load, moment),
        ultimate=float(solution.load.max()) if complete else None,
        initial_stiffness=stiffness,
    )


def _between_steps(x: Floats, y: Floats, pieces: int = 8) -> tuple[Floats, Floats]:
    """Monotone cubics (Fritsch and Butland 1984), since chords would cut the curve's corner.

    SciPy has them, but takes longer to import than a small joint takes to solve.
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
    t = (np.arange(pieces) / pieces)[:, None, None]
    bow = t * (1 - t) * ((1 - t) * (slope[:-1] - chord) - t * (slope[1:] - chord))
    values = (y[:-1] + h * (t * chord + bow)).swapaxes(0, 1).reshape(-1, y.shape[1])
    return np.append((x[:-1, None] + h * t.ravel()).ravel(), x[-1]), np.vstack([values, y[-1]])


def _first_crossing(measure: Floats, limit: float, moment: Floats) -> float | None:
    reached = np.flatnonzero(measure >= limit)
    if len(reached) == 0 or reached[0] == 0:
        return None
    around = slice(reached[0] - 1, reached[0] + 1)
    return float(np.interp(limit, measure[around], moment[around]))


def _secant_stiffness(rotation: Floats, moment: Floats) -> float | None:
    """At a third of the peak. The tangent at no load is no use: in a pretensioned joint it
    depends on how the faces bed in, and it falls as soon as they start to slip and part."""
    rising = slice(1, int(moment.argmax()) + 1)
    if moment.max() <= 0:
        return None
    compliance = np.interp(moment.max() / 3, moment[rising], rotation[rising] / moment[rising])
    return float(1 / compliance) if compliance > 0 else None


def _knee(rotation: Floats, moment: Floats, strain: Floats, stiffness: float) -> float | None:
    """The hardening tangent is the chord to a point past the bend, from half its rotation.

    There the secant stiffness has fallen to an eighth of the initial one and the plate has reached
    its strain limit, unless the peak comes first.
    """
    softened = _first_crossing(stiffness * rotation[1:] / moment[1:], _KNEE_SOFTENING, rotation[1:])
    strained = _first_crossing(strain, PLASTIC_STRAIN_LIMIT, rotation)
    end = min(max(softened or np.inf, strained or np.inf), rotation[moment.argmax()])
    start = end / 2
    low, high = np.interp([start, end], rotation, moment)
    slope = (high - low) / (end - start)
    if not slope < stiffness / 3:
        return None
    return float(stiffness * (low - slope * start) / (stiffness - slope))

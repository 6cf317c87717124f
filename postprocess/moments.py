"""The named moments and the initial stiffness, read from an FE curve."""

from dataclasses import dataclass

import numpy as np

from fe_models.solution import Floats, Solution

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
    rotation, moment = solution.rotation, solution.moment
    if len(moment) < 2:
        return NamedMoments(None, None, None, None, None)
    complete = solution.status == "complete"
    stiffness = _secant_stiffness(rotation, moment) if complete else None
    return NamedMoments(
        knee=_knee(rotation, moment, stiffness) if stiffness else None,
        plastic_strain=_first_crossing(solution.plate_strain, PLASTIC_STRAIN_LIMIT, moment),
        bolt_yield=_first_crossing(solution.bolt_force.max(axis=1), bolt_yield_load, moment),
        ultimate=float(moment.max()) if complete else None,
        initial_stiffness=stiffness,
    )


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


def _knee(rotation: Floats, moment: Floats, stiffness: float) -> float | None:
    """The hardening tangent is the chord that ends where the secant stiffness has fallen to an
    eighth of the initial one, or at the peak if that is sooner, and starts at half that rotation.
    """
    softened = _first_crossing(stiffness * rotation[1:] / moment[1:], _KNEE_SOFTENING, rotation[1:])
    end = min(softened or np.inf, rotation[moment.argmax()])
    start = end / 2
    low, high = np.interp([start, end], rotation, moment)
    slope = (high - low) / (end - start)
    if not slope < stiffness / 3:
        return None
    return float(stiffness * (low - slope * start) / (stiffness - slope))

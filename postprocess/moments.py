"""The named moments and the initial stiffness, read from an FE curve."""

from dataclasses import dataclass

import numpy as np

from fe_models.solution import Floats, Solution

PLASTIC_STRAIN_LIMIT = 0.05  # EN 1993-1-5, C.8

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
    stiffness = float((moment[1] - moment[0]) / (rotation[1] - rotation[0]))
    return NamedMoments(
        knee=_knee(rotation, moment, stiffness) if complete else None,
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


def _knee(rotation: Floats, moment: Floats, stiffness: float) -> float | None:
    end = rotation[moment.argmax()]
    start = end / 3
    low, high = np.interp([start, end], rotation, moment)
    slope = (high - low) / (end - start)
    if slope > stiffness / 2:
        return None
    return float(stiffness * (low - slope * start) / (stiffness - slope))

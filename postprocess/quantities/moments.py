"""The named moments and the initial stiffness, read from an FE curve."""

from dataclasses import dataclass

import numpy as np

from endplate.fe_models.solution import Floats, Solution
from endplate.postprocess.quantities.curves import monotone_cubics, value_when
from endplate.postprocess.quantities.names import BOLT_YIELD_SHIFT, YIELD_LOAD_CHANGE

PLASTIC_STRAIN_LIMIT = 0.05  # EN 1993-1-5, C.8
_KNEE_SOFTENING = 8.0


@dataclass(frozen=True)
class NamedMoments:
    """What is read from an FE curve, in N mm (N for a T-stub). None means not reached.

    Attributes:
        knee: Where the initial and hardening tangents meet.
        plastic_strain: At 5% plastic strain in the plate or column flange.
        bolt_yield: When the first bolt reaches its yield load.
        ultimate: The highest moment up to the event that ended the solve.
        initial_stiffness: The secant to a third of that, in N mm/rad (N/mm for a T-stub).
    """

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
    stiffness = secant_stiffness(rotation, moment) if complete else None
    steps = np.column_stack([moment, solution.plate_strain, solution.bolt_force])
    rotation, steps = monotone_cubics(rotation, steps)
    moment, strain, bolts = steps[:, 0], steps[:, 1], steps[:, 2:].max(axis=1)
    return NamedMoments(
        knee=_knee(rotation, moment, strain, stiffness) if stiffness else None,
        plastic_strain=value_when(strain, PLASTIC_STRAIN_LIMIT, moment),
        bolt_yield=value_when(bolts, bolt_yield_load, moment),
        ultimate=float(solution.load.max()) if complete else None,
        initial_stiffness=stiffness,
    )


def bolt_yield_range(
    solution: Solution, yield_load: float
) -> tuple[float | None, float | None] | None:
    """The moment at bolt yield with the yield load 2% lower, and 2% higher.

    The first is None if tightening alone reaches that force, and the second if nothing does. The
    whole is None if no bolt yields under the moment.
    """
    moment, lower, higher = (
        named_moments(solution, yield_load * (1 + change)).bolt_yield
        for change in (0, -YIELD_LOAD_CHANGE, YIELD_LOAD_CHANGE)
    )
    return None if moment is None else (lower, higher)


def bolt_yield_ill_defined(solution: Solution, yield_load: float) -> bool:
    """Where the bolt force is nearly flat, a small error in it is a large one in the moment."""
    moment = named_moments(solution, yield_load).bolt_yield
    return moment is not None and any(
        end is None or abs(end - moment) > BOLT_YIELD_SHIFT * abs(moment)
        for end in bolt_yield_range(solution, yield_load) or ()
    )


def secant_stiffness(rotation: Floats, moment: Floats) -> float | None:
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
    5% plastic strain, unless the peak comes first.
    """
    softened = value_when(stiffness * rotation[1:] / moment[1:], _KNEE_SOFTENING, rotation[1:])
    strained = value_when(strain, PLASTIC_STRAIN_LIMIT, rotation)
    end = min(max(softened or np.inf, strained or np.inf), rotation[moment.argmax()])
    start = end / 2
    low, high = np.interp([start, end], rotation, moment)
    slope = (high - low) / (end - start)
    if not slope < stiffness / 3:
        return None
    return float(stiffness * (low - slope * start) / (stiffness - slope))

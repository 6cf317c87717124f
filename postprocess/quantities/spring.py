"""The FE curve as a multilinear spring for frame programs."""

import numpy as np

from endplate.fe_models.solution import Floats, Solution
from endplate.postprocess.quantities.moments import secant_stiffness

TOLERANCE = 0.01  # of the ultimate moment


def spring_points(solution: Solution) -> Floats | None:
    """[point, (rotation, moment)] from the origin to the ultimate moment.

    The first branch is the secant to a third of that moment, which is the initial stiffness.
    From there the spring keeps within TOLERANCE of the curve. None for an unfinished solve, whose
    last point would pass for a capacity, and for a curve that turns back.
    """
    if solution.status != "complete" or len(solution.load) < 2:
        return None
    peak = int(solution.load.argmax())
    stiffness = secant_stiffness(solution.deformation, solution.load) if peak else None
    if stiffness is None or np.any(np.diff(solution.deformation) <= 0):
        return None
    rotation, moment = solution.deformation[1 : peak + 1], solution.load[1 : peak + 1]
    third = moment[-1] / 3
    first = third / stiffness
    beyond = (moment > third) & (rotation > first)
    rotation, moment = np.append(first, rotation[beyond]), np.append(third, moment[beyond])
    kept = [0, len(moment) - 1]
    while True:
        misfit = np.abs(moment - np.interp(rotation, rotation[kept], moment[kept]))
        if misfit.max() <= TOLERANCE * moment[-1]:
            return np.vstack([(0.0, 0.0), np.column_stack([rotation[kept], moment[kept]])])
        kept = sorted([*kept, int(misfit.argmax())])

"""The FE curve as a multilinear spring for frame programs."""

import numpy as np

from fe_models.solution import Floats, Solution

TOLERANCE = 0.01  # of the ultimate moment


def spring_points(solution: Solution) -> Floats | None:
    """[point, (rotation, moment)] from the origin to the ultimate moment, within TOLERANCE.

    None for an unfinished solve, whose last point would pass for a capacity, and for a curve
    that turns back.
    """
    if solution.status != "complete" or len(solution.moment) < 2:
        return None
    peak = int(solution.moment.argmax())
    if peak == 0 or np.any(np.diff(solution.rotation) <= 0):
        return None
    # Tightening the bolts turns the beam a little; a spring starts from that state.
    rotation = solution.rotation[: peak + 1] - solution.rotation[0]
    moment = np.concatenate([[0.0], solution.moment[1 : peak + 1]])
    kept = sorted({0, 1, peak})  # the first step carries the initial stiffness
    while True:
        misfit = np.abs(moment - np.interp(rotation, rotation[kept], moment[kept]))
        if misfit.max() <= TOLERANCE * moment[peak]:
            return np.column_stack([rotation[kept], moment[kept]])
        kept = sorted([*kept, int(misfit.argmax())])

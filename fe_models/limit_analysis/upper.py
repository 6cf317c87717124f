"""The upper bound: the mechanism that takes the least plastic work."""

from dataclasses import dataclass
from math import inf, sqrt
from typing import Any

import numpy as np

from endplate.fe_models.limit_analysis.bernstein import DEGREE
from endplate.fe_models.limit_analysis.conic import Program, blocks
from endplate.fe_models.limit_analysis.criteria import HINGE, POINT_STRENGTH, dissipation
from endplate.fe_models.limit_analysis.operators import Operators
from endplate.fe_models.limit_analysis.result import Criterion
from endplate.fe_models.solution import Floats


@dataclass(frozen=True)
class Mechanism:
    deflection: Floats  # Bernstein coefficients
    cell_work: Floats
    hinge_work: Floats  # for each row of `kinks`
    pull_work: Floats  # in each bolt's stretch, or in the spike at its point

    @property
    def load(self) -> float:
        return float(self.cell_work.sum() + self.hinge_work.sum() + self.pull_work.sum())


def least_mechanism(on: Operators, criterion: Criterion) -> Mechanism:
    """The work is found afresh from the optimiser's field, once that has been made admissible.
    So it is an upper bound whatever the optimiser's tolerance."""
    strength, pulls = pull_strength(on, criterion), on.pulls
    deflection = on.prescribed.copy()
    deflection[on.free] = _optimise(on, criterion, strength)
    if on.slab.uniform_load:
        deflection /= (pulls.means @ deflection)[0]
    else:
        deflection = np.minimum(deflection, on.lift)
    if strength < inf:
        stretch = np.maximum(pulls.targets - pulls.means @ deflection, 0)
        pull_work = strength * pulls.shares * stretch
    else:
        pull_work = np.zeros(len(pulls.targets))
        if not on.slab.uniform_load:
            deflection[pulls.means.indices] = on.lift[pulls.means.indices]
    curvatures = (on.curvatures @ deflection).reshape(len(on.areas), -1, 3)
    hinge_work = HINGE[criterion] * np.abs(on.kinks @ deflection) / DEGREE
    cell_work = dissipation(criterion, curvatures).mean(axis=1)
    return Mechanism(deflection, cell_work, hinge_work, pull_work)


def pull_strength(on: Operators, criterion: Criterion) -> float:
    """The force at which the plate can lift at a bolt.

    By von Mises a point pulls through the plate in a spike, w ~ log r, that no mesh can hold, so
    the spike's work is added in closed form. Johansen's cone is one that the mesh does hold.
    """
    slab = on.slab
    if criterion == "von_mises" and slab.bolts and not slab.hole_radius:
        return min(slab.bolt_strength, POINT_STRENGTH[criterion])
    return slab.bolt_strength


def _optimise(on: Operators, criterion: Criterion, strength: float) -> Floats:
    slab, pulls = on.slab, on.pulls
    points, yielding = on.curvatures.shape[0] // 3, strength < inf
    # A bolt that cannot stretch is a prescribed deflection, which suits the optimiser better.
    free, known = on.free.copy(), on.prescribed.copy()
    if slab.bolts and not yielding:
        free[pulls.means.indices], known[pulls.means.indices] = False, on.lift[pulls.means.indices]
    deflection, bending, hinging, stretch = blocks(
        int(free.sum()), points, on.kinks.shape[0], len(pulls.targets) * yielding
    )

    def applied(matrix: Any) -> tuple[Any, Floats]:
        return matrix[:, free] @ deflection, matrix @ known

    program = Program()
    total, skew, twist = (applied(on.curvatures[i::3]) for i in range(3))
    limited = [(hinging, applied(on.kinks))]
    if criterion == "johansen":
        limited.append((bending, total))
        program.cone((bending, 0.0), skew, twist)
    else:
        eased = [(matrix / sqrt(3), constant / sqrt(3)) for matrix, constant in (skew, twist)]
        program.cone((bending, 0.0), total, *eased)
    for bound, (matrix, constant) in limited:
        program.positive((bound - matrix, -constant))
        program.positive((bound + matrix, constant))
    cost = bending.T @ np.full(points, len(on.areas) / points)
    cost += hinging.T @ np.full(hinging.shape[0], HINGE[criterion] / DEGREE)

    pulled, _ = applied(pulls.means)
    if slab.uniform_load:
        program.zero((pulled, -pulls.targets))
    else:
        program.positive((-deflection, on.lift[free]))
    if yielding:
        program.positive((pulled + stretch, -pulls.targets))
        program.positive((stretch, 0.0))
        cost += stretch.T @ (strength * pulls.shares)
    known[free] = deflection @ program.minimise(cost)
    return known[on.free]

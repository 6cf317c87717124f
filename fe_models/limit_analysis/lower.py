"""The lower bound: the moments that carry the most load without yielding.

They are of the Hellan-Herrmann-Johnson kind, one degree below the deflection, with the normal
moment continuous. What such a field leaves out of balance is a pressure in each cell, a line load
on each edge and a force at each vertex, with just as many unknowns as the deflection has. So
virtual work on the mesh's deflections makes it balance exactly, not merely on average.
"""

from dataclasses import dataclass
from math import inf, sqrt
from typing import Any

import numpy as np
from scipy import sparse

from endplate.fe_models.limit_analysis.bernstein import DEGREE, indices, mean_products, on_side
from endplate.fe_models.limit_analysis.conic import NoBound, Program, blocks
from endplate.fe_models.limit_analysis.criteria import utilisation
from endplate.fe_models.limit_analysis.operators import Operators
from endplate.fe_models.limit_analysis.result import Criterion
from endplate.fe_models.solution import Floats

_IMBALANCE = 1e-4  # the most that all the unbalanced forces may be, over the load


@dataclass(frozen=True)
class Equilibrium:
    load: float
    # The moments as what they do work on: the rows of `curvatures`, and those of `kinks`.
    on_curvatures: Floats
    on_kinks: Floats
    pull_forces: Floats
    contact: Floats  # the support's forces, on each coefficient of the deflection


def strongest_field(on: Operators, criterion: Criterion) -> Equilibrium:
    """The optimiser's field is checked for balance, and scaled to lie within the yield surface."""
    pulls, strength = on.pulls, on.slab.bolt_strength
    coefficients = _moment_coefficients(on)
    touching = _contact_loads(on)
    # A rim that is held takes whatever force it needs, as a wall does.
    pulling = np.flatnonzero(pulls.means @ on.free)
    moment, pull, contact = blocks(coefficients.shape[1], len(pulling), touching.shape[0])
    moments = coefficients @ moment
    cells, hinges = len(on.areas), on.kinks.shape[0]
    in_cell = np.kron(mean_products(DEGREE - 2, DEGREE - 1), np.eye(3))
    on_curvatures = sparse.kron(sparse.identity(cells), in_cell, "csr") @ moments
    on_edge = mean_products(DEGREE - 1, DEGREE - 1, corners=2)
    on_kinks = sparse.kron(sparse.identity(hinges // DEGREE), on_edge, "csr") @ moment[:hinges]
    applied = pulls.means[pulling].T @ pull - touching.T @ contact
    reactions = (on.curvatures.T @ on_curvatures + on.kinks.T @ on_kinks - applied).tocsr()
    work = reactions.T @ on.prescribed + applied.T @ on.lift

    program = Program()
    program.zero((reactions[on.free], 0.0))
    program.positive((sparse.vstack([pull, contact]), 0.0))
    if strength < inf:
        program.positive((-pull, strength * pulls.shares[pulling]))
    mean, skew, twist = (moments[i::3] for i in range(3))
    if criterion == "johansen":
        for sign in (1, -1):
            program.cone((sign * mean, 1.0), (skew, 0.0), (twist, 0.0))
    else:
        program.cone((0 * mean, 1.0), (mean, 0.0), (sqrt(3) * skew, 0.0), (sqrt(3) * twist, 0.0))
    found = program.minimise(-work)

    found[moment.shape[0] :] = np.maximum(found[moment.shape[0] :], 0)
    found /= max(
        1.0,
        utilisation(criterion, (moments @ found).reshape(-1, 3)).max(),
        (pull @ found / (strength * pulls.shares[pulling])).max(initial=0.0),
    )
    load, imbalance = float(work @ found), np.abs(reactions[on.free] @ found).sum()
    if not imbalance < _IMBALANCE * load:
        raise NoBound("the optimiser found no moments in equilibrium")
    forces = np.zeros(len(pulls.targets))
    forces[pulling] = pull @ found
    return Equilibrium(
        load, on_curvatures @ found, on_kinks @ found, forces, touching.T @ (contact @ found)
    )


def _moment_coefficients(on: Operators) -> Any:
    """From the unknowns to the moments' Bernstein coefficients, [cell, coefficient, component].

    Each coefficient is given by its normal moments across the cell's three sides. Those that lie on
    their own side come first, numbered as the hinges are: neighbours share them, and free edges
    have none.
    """
    cells, count = len(on.areas), len(indices(DEGREE - 1))
    inner = np.ones((cells, count, 3), bool)
    unknowns = np.empty(inner.shape, np.int64)
    for side in range(3):
        inner[:, on_side(DEGREE - 1, side), side] = False
        unknowns[:, on_side(DEGREE - 1, side), side] = on.hinges[:, side]
    unknowns[inner] = on.kinks.shape[0] + np.arange(inner.sum())
    x, y = on.normals[..., 0], on.normals[..., 1]
    components = np.linalg.inv(np.stack([x * x + y * y, x * x - y * y, 2 * x * y], axis=2))
    rows, columns, entries = np.broadcast_arrays(
        np.arange(inner.size).reshape(cells, count, 3, 1), unknowns[:, :, None], components[:, None]
    )
    used = columns >= 0
    return sparse.csr_matrix((entries[used], (rows[used], columns[used])))


def _contact_loads(on: Operators) -> Any:
    """[load, dof]: the support may push at any vertex, and evenly along any edge."""
    loads = sparse.vstack([on.vertex_values(), on.edge_means()], "csr")
    if on.slab.uniform_load:
        return loads[:0]
    useful = loads @ on.free > 0
    if not on.slab.hole_radius:  # under a bolt it would only cancel the bolt's own force
        useful &= loads @ np.asarray(on.pulls.means.sum(axis=0)).ravel() < 1
    return loads[useful]

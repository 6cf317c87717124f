"""A mechanism as plain geometry, for drawing."""

import numpy as np

from endplate.fe_models.limit_analysis.bernstein import DEGREE, indices, values
from endplate.fe_models.limit_analysis.operators import Operators
from endplate.fe_models.limit_analysis.result import Criterion, Folds
from endplate.fe_models.limit_analysis.upper import Mechanism, pull_strength
from endplate.fe_models.solution import Floats

_DIVISIONS = 3  # of each cell's sides, to follow its curved surface


def folds_of(on: Operators, criterion: Criterion, mechanism: Mechanism) -> Folds:
    corners, total = on.mesh.corners, mechanism.load
    cells, sides = np.nonzero(on.hinges[..., 0] >= 0)
    _, once = np.unique(on.hinges[cells, sides, 0] // DEGREE, return_index=True)
    hinges = corners[cells[once, None], (sides[once, None] + np.array([1, 2])) % 3]
    lengths = np.linalg.norm(hinges[:, 1] - hinges[:, 0], axis=1)

    bolts = np.array(on.slab.bolts).reshape(-1, 2)
    shares = mechanism.pull_work[: len(bolts)] / total
    spiked = pull_strength(on, criterion) < on.slab.bolt_strength
    folds = Folds(
        triangles=corners,
        bending=mechanism.cell_work / on.areas / total,
        hinges=hinges,
        hinging=mechanism.hinge_work.reshape(-1, DEGREE).sum(axis=1) / lengths / total,
        surface=_surface(corners, mechanism.deflection[on.mesh.dofs]),
        stretch=np.c_[bolts, shares * (not spiked)],
        spikes=np.c_[bolts, shares * spiked],
    )
    for array in vars(folds).values():
        array.setflags(write=False)
    return folds


def _surface(corners: Floats, coefficients: Floats) -> Floats:
    upright = [np.array(index) + np.eye(3) for index in indices(_DIVISIONS - 1)]
    inverted = [np.array(index) + 1 - np.eye(3) for index in indices(_DIVISIONS - 2)]
    spots = np.vstack([*upright, *inverted]) / _DIVISIONS
    return np.dstack([spots @ corners, coefficients @ values(DEGREE, spots).T]).reshape(-1, 3, 3)

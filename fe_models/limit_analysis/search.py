"""Brackets a plate's collapse load, refining the mesh where the two bounds disagree."""

from collections.abc import Callable

import numpy as np

from endplate.connection.joint import Joint, TStub
from endplate.fe_models.limit_analysis.conic import NoBound
from endplate.fe_models.limit_analysis.first_mesh import first_mesh
from endplate.fe_models.limit_analysis.folds import folds_of
from endplate.fe_models.limit_analysis.idealise import plastic_moment, slab_of
from endplate.fe_models.limit_analysis.lower import Equilibrium, strongest_field
from endplate.fe_models.limit_analysis.operators import Operators
from endplate.fe_models.limit_analysis.result import DEFAULT_GAP, Bounds, Criterion, Idealisation
from endplate.fe_models.limit_analysis.slab import Slab
from endplate.fe_models.limit_analysis.triangulation import Triangulation
from endplate.fe_models.limit_analysis.upper import Mechanism, least_mechanism
from endplate.fe_models.solution import Floats, Ints

MOST_CELLS = 8000
_MOST_MESHES = 12
_REFINED_SHARE = 0.6  # of the gap: the cells that hold this much of it are divided


def collapse(
    subject: Joint | TStub,
    criterion: Criterion,
    counted: Idealisation,
    gap: float = DEFAULT_GAP,
    on_mesh: Callable[[int], None] | None = None,
) -> Bounds:
    """Bounds on a joint's moment or a T-stub's force."""
    slab = slab_of(subject, counted)
    found, scale = bracket(slab, criterion, gap, on_mesh), plastic_moment(subject)
    return Bounds(scale * found.lower, scale * found.upper, found.folds)


def bracket(
    slab: Slab, criterion: Criterion, gap: float, on_mesh: Callable[[int], None] | None = None
) -> Bounds:
    """Bounds for the whole plate, both halves, with a plastic moment of 1.

    They are further apart than `gap` only if the mesh has grown to its limit. `on_mesh` is called
    with the number of cells before each solve.
    """
    mesh, lower = Triangulation.of(*first_mesh(slab)), 0.0
    for _ in range(_MOST_MESHES):
        if on_mesh:
            on_mesh(len(mesh.corners))
        on = Operators(slab, mesh)
        mechanism, field = least_mechanism(on, criterion), strongest_field(on, criterion)
        lower = max(lower, field.load)
        if lower > mechanism.load * (1 + 1e-4):
            raise NoBound("the lower bound came out above the upper bound")
        if mechanism.load <= lower * (1 + gap):
            break
        mesh = mesh.refined(_worst(_gaps(on, criterion, mechanism, field)))
        if len(mesh.corners) > MOST_CELLS:
            break
    scale = 2 * slab.lever
    upper = mechanism.load
    return Bounds(scale * min(lower, upper), scale * upper, folds_of(on, criterion, mechanism))


def _gaps(on: Operators, criterion: Criterion, mechanism: Mechanism, field: Equilibrium) -> Floats:
    """Each cell's part of the gap: the mechanism's plastic work, less what the moments do on it."""
    deflection, pulls, dofs = mechanism.deflection, on.pulls, on.mesh.dofs
    bending = (field.on_curvatures * (on.curvatures @ deflection)).reshape(len(dofs), -1)
    hinging = on.to_cells(mechanism.hinge_work - field.on_kinks * (on.kinks @ deflection))
    stretch = pulls.targets - pulls.means @ deflection
    at_dofs = field.contact * (on.lift - deflection)
    at_dofs += pulls.means.T @ (mechanism.pull_work - field.pull_forces * stretch)
    shared = (at_dofs / np.bincount(dofs.ravel()))[dofs].sum(axis=1)
    return mechanism.cell_work - bending.sum(axis=1) + hinging + shared


def _worst(gaps: Floats) -> Ints:
    order = np.argsort(-gaps)
    held = np.cumsum(np.maximum(gaps[order], 0))
    return order[: np.searchsorted(held, _REFINED_SHARE * held[-1]) + 1]

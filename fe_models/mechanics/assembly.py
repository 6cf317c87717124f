"""The solid in DOLFINx: its mesh, function space and forms. Every DOLFINx call is here."""

import os
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from endplate.fe_models.mechanics import element
from endplate.fe_models.mechanics.cholesky import Elements
from endplate.fe_models.mechanics.compiled import address, aligned_zeros, call, thread_count
from endplate.fe_models.mechanics.materials import Material, kernel_row
from endplate.fe_models.meshing.signal_handlers import handlers_kept
from endplate.fe_models.solution import Floats, Ints

_loading = threading.Lock()
# For UCX, which MPI loads. One process needs no network transport, and probing an RDMA card can
# crash start-up. And UCX would take SIGHUP as the sign to start logging on standard output.
_UCX_SETTINGS = {"UCX_TLS": "self,sm", "UCX_DEBUG_SIGNO": "0"}

# The `Cell` and `Output` of kernels/solid.c.
_CELL = np.dtype([
    ("displacement", "f8", (20, 3)), ("material", "f8"), ("unused", "f8", 3),
    ("volume", "f8", 8), ("inverse_jacobian", "f8", (3, 3, 8)),
    ("equivalent", "f8", 8), ("tensors", "f8", (18, 8)),
])  # fmt: skip
_OUTPUT = np.dtype([
    ("force", "f8", (20, 3)), ("unused", "f8", 4), ("von_mises", "f8", 8),
    ("dissipated", "f8", 8), ("stored", "f8", 8), ("net_plastic", "f8", 8), ("axial", "f8", 8),
    ("mean_stress", "f8", 8),
])  # fmt: skip


@dataclass(frozen=True)
class CellState:
    """A converged state. The last axis of the scalars is the Gauss point."""

    force: Floats  # [cell, node, xyz], internal
    plastic_strain: Floats  # accumulated
    von_mises: Floats
    dissipated: Floats  # plastic work in the last step
    stored: Floats
    net_plastic_strain: Floats  # less than the accumulated one once the flow has reversed
    axial_strain: Floats  # total, along z
    mean_stress: Floats  # tension positive
    axial_plastic_strain: Floats


class Solid:
    """Isoparametric quadratic bricks, with their plastic history."""

    def __init__(
        self,
        vertices: Floats,
        hexahedra: Ints,
        materials: Sequence[Material],
        cell_material: Ints,
        small_strain: bool = False,
        bulges: Floats | None = None,
    ) -> None:
        self._dolfinx = dolfinx = load_dolfinx()
        geometry, brick, derivatives = _elements()
        comm = import_module("mpi4py.MPI").COMM_SELF
        domain = import_module("ufl").Mesh(geometry)
        mesh = dolfinx.mesh.create_mesh(comm, hexahedra, domain, vertices)
        space = dolfinx.fem.functionspace(mesh, brick)
        order = np.argsort(mesh.topology.original_cell_index).astype(np.int32)

        self.cells: Ints = space.dofmap.list[order].astype(np.int64)
        corners = vertices[hexahedra]
        self.points: Floats = np.empty((self.cells.max() + 1, 3))
        middles = corners[:, element.EDGES].mean(axis=2)
        if bulges is not None:
            for edges in element.PLAN_EDGES:
                middles[:, edges, :2] += bulges
        self.points[self.cells] = np.hstack([corners, middles])
        self.gauss_points: Floats = element.shapes(element.GAUSS_POINTS) @ self.points[self.cells]

        jacobian = np.einsum("jqn,cni->cqij", derivatives, self.points[self.cells], optimize=True)
        self.volumes: Floats = np.linalg.det(jacobian) / 8
        if not (self.volumes > 0).all():
            raise RuntimeError("the mesh has an inverted cell")
        self._records = aligned_zeros(len(hexahedra), _CELL)
        self._records["material"] = cell_material
        self._records["volume"] = self.volumes
        self._records["inverse_jacobian"] = np.linalg.inv(jacobian).transpose(0, 2, 3, 1)
        constants = np.concatenate([
            [small_strain, *[0] * 7],
            derivatives.transpose(2, 0, 1).ravel(),
            np.pad(derivatives, ((0, 0), (0, 0), (0, 4))).ravel(),
            *map(kernel_row, materials),
        ])  # fmt: skip
        self._constants = aligned_zeros(len(constants), float)
        self._constants[:] = constants
        self._forces = np.zeros((len(hexahedra), 60))
        self._threads = thread_count()
        self._key = dolfinx.fem.IntegralType.cell, 0

        def form(kernel: str, rank: int) -> Any:
            integrals = {self._key[0]: [(0, address(kernel), order, np.empty(0, np.int8))]}
            spaces = [space._cpp_object] * rank
            made = dolfinx.cpp.fem.Form_float64(
                spaces, integrals, [], [], False, [], mesh=mesh._cpp_object
            )
            return dolfinx.fem.Form(made)

        self._residual, self._tangent = form("cell_residual", 1), form("cell_tangent", 2)

    def internal_force(self, displacement: Floats) -> Floats:
        cells = len(self.cells), self._records, self._constants, self.cells
        call("cell_forces", *cells, displacement, self._forces, self._threads)
        force = np.zeros(displacement.size)
        self._dolfinx.cpp.fem.assemble_vector(
            force, self._residual._cpp_object, self._constants, {self._key: self._forces}
        )
        return force.reshape(-1, 3)

    def elements(self, displacement: Floats, stress_stiffening: bool = True) -> Elements:
        """The cells, to be factored at this displacement."""
        self._records["displacement"] = displacement.take(self.cells, axis=0)
        self._constants[1] = stress_stiffening
        return Elements("cell_stiffness", self.cells, self._records, self._constants)

    def tangent(self, displacement: Floats) -> Any:
        """The same stiffness in double precision, as a SciPy matrix."""
        records = self.elements(displacement).records.view(float).reshape(len(self.cells), -1)
        matrix = self._dolfinx.fem.create_matrix(self._tangent)
        self._dolfinx.cpp.fem.assemble_matrix(
            matrix._cpp_object, self._tangent._cpp_object, self._constants, {self._key: records}, []
        )
        return matrix.to_scipy().tocsr(copy=True)

    def buckling_matrices(self, cells: Ints) -> tuple[Floats, Floats]:
        """At the converged state: the material's stiffness, and what the stresses take from it."""
        material, softening = np.empty((len(cells), 60, 60)), np.empty((len(cells), 20, 20))
        solid = self._records, self._constants
        call("buckling_matrices", len(cells), cells, *solid, material, softening)
        return material, softening

    def advance(self, displacement: Floats) -> CellState:
        """Accept a converged displacement. Nothing else changes the history."""
        self._records["displacement"] = displacement.take(self.cells, axis=0)
        out = np.empty(len(self._records), _OUTPUT)
        call("advance_cells", len(out), self._records, self._constants, out, self._threads)
        strain = self._records["equivalent"].copy()
        axial = self._records["tensors"][:, 2].copy()
        rest = ("von_mises", "dissipated", "stored", "net_plastic", "axial", "mean_stress")
        values = out["force"], strain, *(out[name] for name in rest), axial
        return CellState(*values)

    @property
    def history(self) -> Floats:
        return np.hstack([self._records["equivalent"][:, None], self._records["tensors"]])

    @history.setter
    def history(self, values: Floats) -> None:
        self._records["equivalent"], self._records["tensors"] = values[:, 0], values[:, 1:]


@cache
def load_dolfinx() -> Any:
    with _loading, handlers_kept():
        added = {name: value for name, value in _UCX_SETTINGS.items() if name not in os.environ}
        os.environ.update(added)
        try:
            if find_spec("dolfinx_solver"):
                import_module("dolfinx_solver")
            if find_spec("petsc4py"):
                # PETSc's own handlers would turn a closed pipe or a kill into an MPI abort.
                import_module("petsc4py").init(["endplate", "-no_signal_handler"])
            return import_module("dolfinx")
        finally:
            for name in added:  # or the user's own MPI jobs would inherit them
                os.environ.pop(name, None)


@cache
def _elements() -> tuple[Any, Any, Floats]:
    """The geometry, the brick, and its derivatives at the Gauss points [axis, point, node].

    Basix's serendipity space is given nodal unknowns, in place of its edge moments.
    """
    basix, basix_ufl = import_module("basix"), import_module("basix.ufl")
    hexahedron = basix.CellType.hexahedron
    serendipity = basix.create_element(
        basix.ElementFamily.serendipity,
        hexahedron,
        2,
        basix.LagrangeVariant.legendre,
        basix.DPCVariant.legendre,
    )
    nodes = [node[None].copy() for node in element.NODES]
    one, none, nowhere = np.ones((1, 1, 1, 1)), np.zeros((0, 1, 0, 1)), np.zeros((0, 3))
    scalar = basix_ufl.custom_element(
        hexahedron,
        [],
        np.array(serendipity.wcoeffs),
        [nodes[:8], nodes[8:], [nowhere] * 6, [nowhere]],
        [[one] * 8, [one] * 12, [none] * 6, [none]],
        0,
        basix.MapType.identity,
        basix.SobolevSpace.H1,
        False,
        1,
        2,
    )
    return (
        basix_ufl.element("Lagrange", "hexahedron", 1, shape=(3,)),
        basix_ufl.blocked_element(scalar, shape=(3,)),
        scalar.tabulate(1, element.GAUSS_POINTS)[1:],
    )

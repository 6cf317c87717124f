"""The solid in DOLFINx: its mesh, function space and forms. Every DOLFINx call is here."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import numpy as np

from endplate.fe_models.mechanics import element
from endplate.fe_models.mechanics.compiled import address, call
from endplate.fe_models.mechanics.materials import Material, kernel_row
from endplate.fe_models.solution import Floats, Ints

# The `Cell` and `Output` of kernels/solid.c.
_CELL = np.dtype([
    ("displacement", "f8", (20, 3)), ("material", "f8"), ("small_strain", "f8"),
    ("unused", "f8", 2), ("volume", "f8", 8), ("gradient", "f8", (20, 3, 8)),
    ("equivalent", "f8", 8), ("tensors", "f8", (18, 8)),
])  # fmt: skip
_OUTPUT = np.dtype([
    ("force", "f8", (20, 3)), ("unused", "f8", 4), ("von_mises", "f8", 8),
    ("dissipated", "f8", 8), ("stored", "f8", 8), ("net_plastic", "f8", 8), ("axial", "f8", 8),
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


class Solid:
    """Quadratic bricks on straight-sided cells, with their plastic history."""

    def __init__(
        self,
        vertices: Floats,
        hexahedra: Ints,
        materials: Sequence[Material],
        cell_material: Ints,
        small_strain: bool = False,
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
        self.points[self.cells] = np.hstack([corners, corners[:, element.EDGES].mean(axis=2)])

        jacobian = np.einsum("jqn,cni->cqij", derivatives, self.points[self.cells], optimize=True)
        self.volumes: Floats = np.linalg.det(jacobian) / 8
        if not (self.volumes > 0).all():
            raise RuntimeError("the mesh has an inverted cell")
        self._records = np.zeros(len(hexahedra), _CELL)
        self._records["material"] = cell_material
        self._records["small_strain"] = small_strain
        self._records["volume"] = self.volumes
        gradients = derivatives.transpose(1, 2, 0) @ np.linalg.inv(jacobian)
        self._records["gradient"] = gradients.transpose(0, 2, 3, 1)
        self._constants = np.concatenate([kernel_row(material) for material in materials])

        cell = dolfinx.fem.IntegralType.cell
        self._coefficients = {(cell, 0): self._records.view(float).reshape(len(hexahedra), -1)}

        def form(kernel: str, rank: int) -> Any:
            integrals = {cell: [(0, address(kernel), order, np.empty(0, np.int8))]}
            spaces = [space._cpp_object] * rank
            made = dolfinx.cpp.fem.Form_float64(
                spaces, integrals, [], [], False, [], mesh=mesh._cpp_object
            )
            return dolfinx.fem.Form(made)

        self._residual, self._tangent = form("cell_residual", 1), form("cell_tangent", 2)
        self._matrix = dolfinx.fem.create_matrix(self._tangent)
        self.rows: Ints = np.repeat(np.arange(len(self.points)), np.diff(self._matrix.indptr))
        self.columns: Ints = self._matrix.indices.astype(np.int64)

    def internal_force(self, displacement: Floats) -> Floats:
        self._records["displacement"] = displacement.take(self.cells, axis=0)
        force = np.zeros(displacement.size)
        self._dolfinx.cpp.fem.assemble_vector(
            force, self._residual._cpp_object, self._constants, self._coefficients
        )
        return force.reshape(-1, 3)

    def tangent(self, displacement: Floats) -> Floats:
        """The 3 x 3 blocks at (rows, columns). The next call overwrites them."""
        self._records["displacement"] = displacement.take(self.cells, axis=0)
        self._matrix.data[:] = 0
        self._dolfinx.cpp.fem.assemble_matrix(
            self._matrix._cpp_object,
            self._tangent._cpp_object,
            self._constants,
            self._coefficients,
            [],
        )
        return np.asarray(self._matrix.data).reshape(-1, 3, 3)

    def advance(self, displacement: Floats) -> CellState:
        """Accept a converged displacement. Nothing else changes the history."""
        self._records["displacement"] = displacement.take(self.cells, axis=0)
        out = np.empty(len(self._records), _OUTPUT)
        call("advance_cells", len(out), self._records, self._constants, out)
        strain = self._records["equivalent"].copy()
        rest = ("von_mises", "dissipated", "stored", "net_plastic", "axial")
        return CellState(out["force"], strain, *(out[name] for name in rest))

    @property
    def history(self) -> Floats:
        return np.hstack([self._records["equivalent"][:, None], self._records["tensors"]])

    @history.setter
    def history(self, values: Floats) -> None:
        self._records["equivalent"], self._records["tensors"] = values[:, 0], values[:, 1:]


@cache
def load_dolfinx() -> Any:
    # One process needs no network transport, and probing an RDMA card can crash start-up.
    os.environ.setdefault("UCX_TLS", "self,sm")
    if find_spec("dolfinx_solver"):
        import_module("dolfinx_solver")
    if find_spec("petsc4py"):
        # PETSc's own handlers would turn a closed pipe or a kill into an MPI abort.
        import_module("petsc4py").init(["endplate", "-no_signal_handler"])
    return import_module("dolfinx")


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

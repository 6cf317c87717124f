"""A slab on a mesh, as the sparse matrices that both bounds use.

All act on the Bernstein coefficients of a continuous deflection, which may kink at any edge.
"""

from dataclasses import dataclass
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import sparse

from endplate.fe_models.limit_analysis.bernstein import DEGREE, derivative, indices, on_side
from endplate.fe_models.limit_analysis.first_mesh import hole_corner_radius
from endplate.fe_models.limit_analysis.slab import Slab
from endplate.fe_models.limit_analysis.triangulation import Triangulation
from endplate.fe_models.meshing.geometry import Rectangle
from endplate.fe_models.solution import Floats, Ints

_COINCIDENT = 1e-6  # mm


@dataclass(frozen=True)
class Pulls:
    """Each bolt, or the uniform load: it does work on one mean of the deflection."""

    means: Any  # [pull, dof]
    targets: Floats  # the mean at which it has not stretched
    shares: Floats  # a half for a bolt on the plane of symmetry


class Operators:
    def __init__(self, slab: Slab, mesh: Triangulation) -> None:
        self.slab, self.mesh = slab, mesh
        start, end = np.roll(mesh.corners, -1, axis=1), np.roll(mesh.corners, -2, axis=1)
        along = end - start
        twice_area = along[:, 0, 0] * along[:, 1, 1] - along[:, 0, 1] * along[:, 1, 0]
        gradients = along[..., ::-1] * (-1, 1) / twice_area[:, None, None]
        self.areas: Floats = np.abs(twice_area) / 2
        self._lengths = np.linalg.norm(along, axis=2)
        self.normals: Floats = -gradients / np.linalg.norm(gradients, axis=2, keepdims=True)
        self._side_dofs = mesh.dofs[:, [on_side(DEGREE, side) for side in range(3)]]
        self._middles = (start + end) / 2
        self._outer = np.bincount(mesh.edges.ravel())[mesh.edges] == 1

        walled = self._outer & _within(slab.walls, self._middles)
        mirrored = self._outer & (np.abs(self._middles[..., 0]) < _COINCIDENT)
        # [cell, side, coefficient]: the row of `kinks`, or -1 on an edge that takes no moment.
        self.hinges: Ints = self._number_hinges(~self._outer | walled | mirrored)
        # Curvature times area, [cell, coefficient, component]; rotation times length, [hinge].
        self.curvatures = self._curvatures(gradients)
        self.kinks = self._kinks(gradients)

        self.lift: Floats = slab.lift(mesh.places[:, 1])
        self.prescribed: Floats = np.zeros(len(mesh.places))
        self.free: NDArray[np.bool_] = np.ones(len(mesh.places), bool)
        supported = self._outer & _within(slab.simple_supports, self._middles)
        self.free[self._side_dofs[walled | supported]] = False
        self.pulls = self._uniform_load() if slab.uniform_load else self._bolts()

    def edge_means(self) -> Any:
        """[edge, dof]"""
        _, first = np.unique(self.mesh.edges, return_index=True)
        dofs = self._side_dofs.reshape(-1, DEGREE + 1)[first]
        return self._matrix(np.arange(len(dofs))[:, None], dofs, 1 / (DEGREE + 1))

    def vertex_values(self) -> Any:
        """[vertex, dof]"""
        dofs = np.unique(self._side_dofs[..., 0])
        return self._matrix(np.arange(len(dofs)), dofs, 1.0)

    def to_cells(self, at_hinges: Floats) -> Floats:
        """Share a quantity of the hinges between the cells on either side."""
        shared = at_hinges / np.bincount(self.hinges[self.hinges >= 0])
        return np.append(shared, 0.0)[self.hinges].sum(axis=(1, 2))

    def _number_hinges(self, hinged: NDArray[np.bool_]) -> Ints:
        # Two neighbours must count the same way along the edge that they share.
        forwards = self._side_dofs[..., :1] < self._side_dofs[..., -1:]
        position = np.where(forwards, np.arange(DEGREE), np.arange(DEGREE)[::-1])
        numbers = np.full(position.shape, -1)
        edges = np.unique(self.mesh.edges[hinged], return_inverse=True)[1]
        numbers[hinged] = DEGREE * edges[:, None] + position[hinged]
        return numbers

    def _curvatures(self, gradients: Floats) -> Any:
        twice = np.einsum("iab,jbd->ijad", derivative(DEGREE - 1), derivative(DEGREE))
        (xx, xy), (_, yy) = np.einsum(
            "cip,cjq,ijad->pqcad", gradients, gradients, twice, optimize=True
        )
        entries = np.stack([xx + yy, xx - yy, 2 * xy], axis=2) * self.areas[:, None, None, None]
        rows = np.arange(entries[..., 0].size).reshape(*entries.shape[:3], 1)
        return self._matrix(rows, self.mesh.dofs[:, None, None], entries)

    def _kinks(self, gradients: Floats) -> Any:
        """A wall or the plane of symmetry has no slope, so there one side makes the whole kink."""
        on_sides = derivative(DEGREE)[:, [on_side(DEGREE - 1, side) for side in range(3)]]
        outwards = np.einsum("csp,cip->csi", self.normals * self._lengths[..., None], gradients)
        entries = -np.einsum("csi,isad->csad", outwards, on_sides)
        cells = np.nonzero(hinged := self.hinges >= 0)[0]
        return self._matrix(self.hinges[hinged][:, None], self.mesh.dofs[cells], entries[hinged])

    def _uniform_load(self) -> Pulls:
        weights = self.areas[:, None] / self.areas.sum() / len(indices(DEGREE))
        return Pulls(
            self._matrix(np.zeros(1, int), self.mesh.dofs, weights), np.ones(1), np.ones(1)
        )

    def _bolts(self) -> Pulls:
        slab, means = self.slab, []
        for bolt in slab.bolts:
            if not slab.hole_radius:
                dof = np.linalg.norm(self.mesh.places - bolt, axis=1).argmin()
                means.append(self._matrix(np.zeros(1, int), dof, 1.0))
                continue
            reach = np.linalg.norm(self._middles - bolt, axis=2)
            rim = self._outer & (reach < hole_corner_radius(slab))
            dofs, lengths = self._side_dofs[rim], self._lengths[rim][:, None]
            means.append(
                self._matrix(np.zeros(1, int), dofs, lengths / lengths.sum() / (DEGREE + 1))
            )
            if slab.bolt_strength == inf:  # between head and support, the rim cannot move
                self.free[dofs], self.prescribed[dofs] = False, self.lift[dofs]
        x, y = np.array(slab.bolts).T
        return Pulls(sparse.vstack(means, "csr"), slab.lift(y), np.where(x > 0, 1.0, 0.5))

    def _matrix(self, rows: Ints, dofs: Any, entries: Floats | float) -> Any:
        rows, dofs, values = (array.ravel() for array in np.broadcast_arrays(rows, dofs, entries))
        shape = rows.max() + 1, len(self.mesh.places)
        matrix = sparse.csr_matrix((values, (rows, dofs)), shape)
        matrix.eliminate_zeros()
        return matrix


def _within(rectangles: tuple[Rectangle, ...], points: Floats) -> NDArray[np.bool_]:
    inside = np.zeros(points.shape[:-1], bool)
    for rectangle in rectangles:
        inside |= rectangle.distance(points) < _COINCIDENT
    return inside

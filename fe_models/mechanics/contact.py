"""Penalty contact, with Coulomb friction, between matching faces or against the plane z = 0.

Normals and friction limits are held while Newton iterates, and refreshed between. That keeps
the tangent symmetric and each solve a minimisation.
"""

import numpy as np

from endplate.fe_models.mechanics import element
from endplate.fe_models.mechanics.cholesky import Elements
from endplate.fe_models.mechanics.compiled import call
from endplate.fe_models.solution import Floats, Ints

# The `ContactPoint` of kernels/contact.c.
_CONTACT_POINT = np.dtype([
    ("weight", "f8", 16), ("normal", "f8", 3), ("natural", "f8", 2), ("side", "f8"),
    ("area", "f8"), ("stiffness", "f8"), ("overlap", "f8"), ("friction_limit", "f8"),
    ("damping", "f8"), ("converged_shear", "f8", 3), ("pressure", "f8"), ("shear", "f8", 3),
    ("force", "f8", 3), ("touching", "f8"), ("sticking", "f8"),
])  # fmt: skip

STICK = 0.2  # tangential over normal stiffness, as in kernels/contact.c

# Simpson's rule has points on a face's edges, which is where prying acts.
_POINTS = np.vstack([element.FACE_NODES, [0, 0]]).astype(float)
_WEIGHTS = np.array([1, 1, 1, 1, 4, 4, 4, 4, 16]) / 9
_BILINEAR = (1 + _POINTS[:, None] * element.FACE_NODES[:4]).prod(axis=2) / 4


class Interface:
    """`faces` holds 8 nodes a row, or 16 for a pair. Forces are those on the first face."""

    def __init__(
        self, points: Floats, faces: Ints, stiffness: float, friction: float, damping: float = 0.0
    ) -> None:
        self.faces, self.stiffness, self.friction = faces, stiffness, friction
        self.friction_dissipation = 0.0
        self._nodes = faces.astype(np.int32)
        self._shapes = element.face_shapes(_POINTS)
        self.contact_points = contact_points = np.zeros((len(faces), 9), _CONTACT_POINT)
        contact_points["weight"][..., :8] = self._shapes
        contact_points["area"] = _WEIGHTS * element.face_areas(points[faces[:, :8]], _POINTS)
        contact_points["normal"], contact_points["side"] = (0, 0, 1), 1
        contact_points["stiffness"], contact_points["damping"] = stiffness, damping * stiffness
        self.project(points, passes=8)

    def project(self, positions: Floats, passes: int = 2) -> None:
        if self.faces.shape[1] == 16:
            call(
                "project_points",
                len(self.faces),
                self._nodes,
                positions,
                self.contact_points,
                passes,
            )

    def limit_friction(self, least_pressure: float = 0.0) -> None:
        pressure = np.maximum(self.contact_points["pressure"], least_pressure)
        self.contact_points["friction_limit"] = self.friction * pressure

    def add_forces(self, positions: Floats, moved: Floats, residual: Floats) -> None:
        """`moved` is the displacement since the last converged step."""
        pairs = *self.faces.shape, self._nodes
        call("contact_forces", *pairs, positions, moved, self.contact_points, residual)

    def elements(self, every_pair: bool) -> Elements:
        """The pairs that had any stiffness at the last forces, or else all of them."""
        points = self.contact_points
        acting = (points["touching"] + points["sticking"]).any(axis=1)
        used = None if every_pair or self.faces.shape[1] == 8 else np.flatnonzero(acting)
        return Elements("contact_stiffness", self.faces, points, used=used)

    @property
    def energy(self) -> float:
        """Held in the penalty springs, and lost to friction so far."""
        contact_points = self.contact_points
        squares = (
            contact_points["pressure"] ** 2 + (contact_points["shear"] ** 2).sum(axis=2) / STICK
        )
        return float(
            (contact_points["area"] * squares).sum() / (2 * self.stiffness)
            + self.friction_dissipation
        )

    def commit(self, moved: Floats) -> None:
        contact_points = self.contact_points
        if self.friction:
            slide = contact_points["weight"][..., : self.faces.shape[1]] @ moved[self.faces]
            slip = slide + (contact_points["shear"] - contact_points["converged_shear"]) / (
                STICK * self.stiffness
            )
            mean = (contact_points["shear"] + contact_points["converged_shear"]) / 2
            self.friction_dissipation -= float(
                np.einsum("fq,fqi,fqi->", contact_points["area"], mean, slip)
            )
        self.contact_points["converged_shear"] = self.contact_points["shear"]

    def places(self, positions: Floats) -> Floats:
        """Where the points are now: [face, point, xyz]."""
        return self._shapes @ positions[self.faces[:, :8]]

    def nodal_pressure(self, nodes: int) -> Floats:
        """The pressure, smoothed to a bilinear field on the first faces."""
        area, corners = self.contact_points["area"], self.faces[:, :4]
        force = np.bincount(
            corners.ravel(), (self.contact_points["pressure"] * area @ _BILINEAR).ravel(), nodes
        )
        share = np.bincount(corners.ravel(), (area @ _BILINEAR).ravel(), nodes)
        pressure = force / np.maximum(share, 1e-30)
        pressure[self.faces[:, 4:8]] = (pressure[corners] + pressure[corners[:, [1, 2, 3, 0]]]) / 2
        return pressure

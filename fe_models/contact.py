"""Penalty contact, with Coulomb friction, between matching faces or against the plane z = 0.

Normals and friction limits are held while Newton iterates, and refreshed between. That keeps
the tangent symmetric and each solve a minimisation.
"""

import numpy as np

from fe_models import element
from fe_models.compiled import call
from fe_models.solution import Floats, Ints

# The `Spot` of kernels/contact.c.
_SPOT = np.dtype([
    ("weight", "f8", 16), ("normal", "f8", 3), ("natural", "f8", 2), ("side", "f8"),
    ("area", "f8"), ("stiffness", "f8"), ("overlap", "f8"), ("friction_limit", "f8"),
    ("drag", "f8"), ("settled_shear", "f8", 3), ("pressure", "f8"), ("shear", "f8", 3),
    ("force", "f8", 3),
])  # fmt: skip

STICK = 0.2  # tangential over normal stiffness, as in kernels/contact.c

# Simpson's rule has points on a face's edges, which is where prying acts.
_POINTS = np.vstack([element.FACE_NODES, [0, 0]]).astype(float)
_WEIGHTS = np.array([1, 1, 1, 1, 4, 4, 4, 4, 16]) / 9
_BILINEAR = (1 + _POINTS[:, None] * element.FACE_NODES[:4]).prod(axis=2) / 4


class Interface:
    """`faces` holds 8 nodes a row, or 16 for a pair. Forces are those on the first face."""

    def __init__(
        self, points: Floats, faces: Ints, stiffness: float, friction: float, drag: float = 0.0
    ) -> None:
        self.faces, self.stiffness, self.friction = faces, stiffness, friction
        self.rubbed = 0.0
        self._nodes = faces.astype(np.int32)
        self._shapes = element.face_shapes(_POINTS)
        self.spots = spots = np.zeros((len(faces), 9), _SPOT)
        spots["weight"][..., :8] = self._shapes
        spots["area"] = _WEIGHTS * element.face_areas(points[faces[:, :4]], _POINTS)
        spots["normal"], spots["side"] = (0, 0, 1), 1
        spots["stiffness"], spots["drag"] = stiffness, drag * stiffness
        self.project(points, passes=8)

    def project(self, positions: Floats, passes: int = 2) -> None:
        if self.faces.shape[1] == 16:
            call("project_spots", len(self.faces), self._nodes, positions, self.spots, passes)

    def limit_friction(self, least_pressure: float = 0.0) -> None:
        pressure = np.maximum(self.spots["pressure"], least_pressure)
        self.spots["friction_limit"] = self.friction * pressure

    def add_forces(
        self, positions: Floats, moved: Floats, residual: Floats, blocks: Floats | None = None
    ) -> None:
        """`moved` is the displacement since the last converged step."""
        pairs, width = self.faces.shape
        call(
            "contact_forces",
            pairs,
            width,
            self._nodes,
            positions,
            moved,
            self.spots,
            residual,
            blocks,
        )

    @property
    def energy(self) -> float:
        """Held in the penalty springs, and lost to friction so far."""
        spots = self.spots
        squares = spots["pressure"] ** 2 + (spots["shear"] ** 2).sum(axis=2) / STICK
        return float((spots["area"] * squares).sum() / (2 * self.stiffness) + self.rubbed)

    def settle(self, moved: Floats) -> None:
        spots = self.spots
        if self.friction:
            slide = spots["weight"][..., : self.faces.shape[1]] @ moved[self.faces]
            slip = slide + (spots["shear"] - spots["settled_shear"]) / (STICK * self.stiffness)
            mean = (spots["shear"] + spots["settled_shear"]) / 2
            self.rubbed -= float(np.einsum("fq,fqi,fqi->", spots["area"], mean, slip))
        self.spots["settled_shear"] = self.spots["shear"]

    def places(self, positions: Floats) -> Floats:
        """Where the points are now: [face, point, xyz]."""
        return self._shapes @ positions[self.faces[:, :8]]

    def nodal_pressure(self, nodes: int) -> Floats:
        """The pressure, smoothed to a bilinear field on the first faces."""
        area, corners = self.spots["area"], self.faces[:, :4]
        force = np.bincount(
            corners.ravel(), (self.spots["pressure"] * area @ _BILINEAR).ravel(), nodes
        )
        share = np.bincount(corners.ravel(), (area @ _BILINEAR).ravel(), nodes)
        pressure = force / np.maximum(share, 1e-30)
        pressure[self.faces[:, 4:8]] = (pressure[corners] + pressure[corners[:, [1, 2, 3, 0]]]) / 2
        return pressure

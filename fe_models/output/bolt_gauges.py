"""Reads the bolts' forces, bending and plastic stretch."""

import numpy as np

from endplate.fe_models.mechanics import element
from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.solution import Floats, Part


class BoltGauges:
    """Each array has a value for every meshed bolt."""

    def __init__(self, model: Model) -> None:
        self._model, mesh = model, model.mesh
        base = model.points[model.cells[:, :4], 2].mean(axis=1)
        self._shanks = [
            np.flatnonzero((mesh.parts == Part.SHANK) & (mesh.bolts == bolt))
            for bolt in range(len(mesh.boxes))
        ]
        self._layers = [
            [cells[np.abs(base[cells] - z) < 1e-6] for z in np.unique(base[cells].round(7))]
            for cells in self._shanks
        ]
        self.cuts = [cells[np.abs(base[cells]) < 1e-9] for cells in self._shanks]
        self._rows = np.array([box.row for box in mesh.boxes])
        # A bolt on the plane of symmetry is half there.
        self.whole = np.array([2 if box.x < 1e-9 else 1 for box in mesh.boxes])

    def by_row(self, values: Floats) -> Floats:
        return np.array([values[self._rows == row].max() for row in range(self._rows.max() + 1)])

    def tension(self, forces: Floats) -> Floats:
        """In the meshed part of each."""
        return np.array([-forces[c][:, element.FACES[element.BOTTOM], 2].sum() for c in self.cuts])

    def bending(self, forces: Floats, positions: Floats) -> Floats:
        largest = np.zeros(len(self._layers))
        sides = element.FACES[[element.BOTTOM, element.TOP]]
        for bolt, layers in enumerate(self._layers):
            for cells in layers:
                places = positions[self._model.cells[cells][:, sides]]  # [cell, side, node, xyz]
                weights = self._model.solid.volumes[cells].sum(axis=1)
                means = (4 * places[:, :, 4:].sum(axis=2) - places[:, :, :4].sum(axis=2)) / 12
                arm = places - np.tensordot(weights / weights.sum(), means, 1)[:, None]
                both = np.einsum("csni,csnj->sij", arm, forces[cells][:, sides])
                about_x, about_y = both[:, 1, 2] - both[:, 2, 1], both[:, 2, 0] - both[:, 0, 2]
                size = np.hypot(about_x, about_y) if self.whole[bolt] == 1 else 2 * np.abs(about_x)
                largest[bolt] = max(largest[bolt], size.max())
        return largest

    def plastic_stretch(self, strain: Floats) -> tuple[Floats, Floats]:
        """From head to nut: on the axis, and what bending adds at the rim."""
        model, area = self._model, self._model.geometry.bolts.stress_area
        halves = 2 if model.geometry.support.kind == "splice" else 1
        mean, rim = np.zeros((2, len(self._shanks)))
        for bolt, (cells, box) in enumerate(zip(self._shanks, model.mesh.boxes, strict=True)):
            shares = strain[cells] * model.solid.volumes[cells] * self.whole[bolt] * halves / area
            arms = model.solid.gauss_points[cells, :, :2] - (box.x, box.y)
            moment = np.tensordot(shares, arms, 2) * (self.whole[bolt] == 1, 1)
            # A circle's section modulus is its area times a quarter of its radius.
            mean[bolt], rim[bolt] = shares.sum(), 4 * np.hypot(*moment) / np.sqrt(area / np.pi)
        return mean, rim

    def stretch(self, bolt: int, u: Floats) -> float:
        layers, model = self._layers[bolt], self._model
        ends = model.faces(layers[-1], element.TOP), model.faces(layers[0], element.BOTTOM)
        return float(u[ends[0], 2].mean() - u[ends[1], 2].mean())

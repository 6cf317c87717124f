"""Strains in plates and flanges, averaged so that they converge with the mesh."""

from collections.abc import Sequence

import numpy as np

from endplate.fe_models.mechanics import element
from endplate.fe_models.mechanics.assembly import CellState
from endplate.fe_models.meshing.geometry import Wall
from endplate.fe_models.solution import Floats, Ints

WIDE = 2.0  # thicknesses


class PlateStrain:
    """Averages in plan have the weight (1 - r^2/R^2)^2, whose mean width is 1.07 R."""

    def __init__(self, corners: Floats, volumes: Floats, cells: Ints) -> None:
        """`cells` lists the plate's layers one after another, each in the same order."""
        z = corners[cells, :, 2]
        thickness, layers = float(np.ptp(z)), round(np.ptp(z) / np.ptp(z[0]))
        self._cells = cells.reshape(layers, -1)
        depths = (np.arange(layers // 2)[:, None] + element.GAUSS_POINTS[::4, 2]).ravel()
        self._to_face = np.linalg.pinv(np.column_stack([depths**0, depths]))[0]

        s, t = element.GAUSS_POINTS[:4, :2].T
        bilinear = np.column_stack([(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t])
        places = (bilinear @ corners[self._cells[0], :4, :2]).reshape(-1, 2)
        area = volumes[self._cells[0], :4].ravel()
        self._narrow = _Average(places, area, thickness)
        self._wide = _Average(places, area, WIDE * thickness)

    def highest(self, plastic_strain: Floats) -> tuple[float, float]:
        """At a face, over one thickness; and through the plate, over two.

        The strain at a face comes from a straight line fitted through that half of the plate.
        """
        layers, count = self._cells.shape
        levels = plastic_strain[self._cells].reshape(layers, count, 2, 4).transpose(0, 2, 1, 3)
        columns = levels.reshape(2 * layers, -1)
        faces = self._to_face @ columns[:layers], self._to_face @ columns[: layers - 1 : -1]
        return max(0.0, *map(self._narrow.highest, faces)), self._wide.highest(columns.mean(axis=0))


class FlangeStrain:
    """Strain through an I-beam's flange where it meets the web, over two flange thicknesses."""

    def __init__(
        self, corners: Floats, volumes: Floats, beam: Ints, flanges: Sequence[Wall]
    ) -> None:
        at = element.GAUSS_POINTS[:, None]
        places = np.where(element.CORNERS == 1, at, 1 - at).prod(axis=2) @ corners[beam]
        self._gauges = []
        for flange in flanges:
            inside = flange.core.holds(places.mean(axis=1)[:, :2])
            x, _, z = places[inside].reshape(-1, 3).T
            radius, start = WIDE * (flange.core.y1 - flange.core.y0), corners[beam, :, 2].min()
            centres = np.arange(start + radius, max(z.max(), start + 2 * radius), radius / 4)
            closeness = np.maximum(1 - (x * x + (z - centres[:, None]) ** 2) / radius**2, 0)
            weights = closeness**2 * volumes[beam[inside]].ravel()
            weights = weights[weights.any(axis=1)]
            self._gauges.append((beam[inside], weights / weights.sum(axis=1, keepdims=True)))

    def highest(self, state: CellState) -> tuple[float, float]:
        """The total strain along the beam, and the accumulated plastic strain."""
        axial, plastic = (
            max(
                float((weights @ strain[cells].ravel()).max(initial=0))
                for cells, weights in self._gauges
            )
            for strain in (state.axial_strain, state.plastic_strain)
        )
        return axial, plastic


class _Average:
    def __init__(self, places: Floats, area: Floats, radius: float) -> None:
        pieces = []
        for start in range(0, len(places), 256):
            x, y = (places[start : start + 256, None, k] - places[:, k] for k in (0, 1))
            closeness = 1 - (x * x + y * y) / radius**2
            i, j = np.nonzero(closeness > 0)
            pieces.append((start + i, j, closeness[i, j] ** 2 * area[j]))
        centre, self._near, weight = map(np.concatenate, zip(*pieces, strict=True))
        self._starts = np.searchsorted(centre, np.arange(len(places)))
        self._weight = weight / np.add.reduceat(weight, self._starts)[centre]

    def highest(self, values: Floats) -> float:
        return float(np.add.reduceat(self._weight * values[self._near], self._starts).max())

"""Plastic strain at a plate's faces, averaged so that it converges with the mesh."""

import numpy as np

from fe_models import element
from fe_models.solution import Floats, Ints


class FaceStrain:
    """Strain is fitted linearly through each half of the thickness and read at the face. It is
    then averaged in plan with the weight (1 - r^2/t^2)^2, which is 1.07 thicknesses wide."""

    def __init__(self, corners: Floats, volumes: Floats, cells: Ints) -> None:
        """`cells` lists the plate's layers one after another, each in the same order."""
        z = corners[cells, :, 2]
        thickness, layers = np.ptp(z), round(np.ptp(z) / np.ptp(z[0]))
        self._cells = cells.reshape(layers, -1)
        depths = (np.arange(layers // 2)[:, None] + element.GAUSS_POINTS[::4, 2]).ravel()
        self._to_face = np.linalg.pinv(np.column_stack([depths**0, depths]))[0]

        s, t = element.GAUSS_POINTS[:4, :2].T
        bilinear = np.column_stack([(1 - s) * (1 - t), s * (1 - t), (1 - s) * t, s * t])
        self.places = places = (bilinear @ corners[self._cells[0], :4, :2]).reshape(-1, 2)
        area = volumes[self._cells[0], :4].ravel()
        centre, near, weight = [], [], []
        for start in range(0, len(places), 256):
            x, y = (places[start : start + 256, None, k] - places[:, k] for k in (0, 1))
            closeness = 1 - (x * x + y * y) / thickness**2
            i, j = np.nonzero(closeness > 0)
            centre.append(start + i)
            near.append(j)
            weight.append(closeness[i, j] ** 2 * area[j])
        self._centre, self._near, self._weight = map(np.concatenate, (centre, near, weight))
        self._weight /= np.bincount(self._centre, self._weight)[self._centre]

    def highest(self, plastic_strain: Floats) -> float:
        layers, count = self._cells.shape
        columns = plastic_strain[self._cells].reshape(layers, count, 2, 4).transpose(0, 2, 1, 3)
        columns = columns.reshape(2 * layers, -1)
        faces = self._to_face @ columns[:layers], self._to_face @ columns[: layers - 1 : -1]
        averages = (np.bincount(self._centre, self._weight * face[self._near]) for face in faces)
        return max(0.0, *(float(average.max()) for average in averages))

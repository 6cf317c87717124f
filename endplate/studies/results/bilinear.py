"""The lesser of two straight lines, each with a scale, fitted for the least relative error."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from endplate.fe_models.solution import Floats

LEAST_LEVELS = 5  # of x: two for each line, and one to leave out
_MOST_SPLITS, _MOST_FOLDS = 20, 10
# Where one line is this close, a second would be fitted to the noise of the mesh.
_CLOSE_ENOUGH = 0.01

Line = tuple[float, float]  # intercept and slope
Lines = tuple[Line | None, Line | None]  # for small x and for large x; None if it never governs


@dataclass(frozen=True)
class Points:
    """The model is y = min(scales[i] * (intercept[i] + slope[i] * x)) over the two lines."""

    x: Floats
    y: Floats
    scales: Floats  # [line, point]

    def __getitem__(self, chosen: NDArray[np.bool_]) -> "Points":
        return Points(self.x[chosen], self.y[chosen], self.scales[:, chosen])

    def fitted(self, lines: Lines) -> Floats:
        branches = zip(lines, self.scales, strict=True)
        return np.min([scale * (it[0] + it[1] * self.x) for it, scale in branches if it], axis=0)

    def error(self, lines: Lines) -> float:
        return rms(self.fitted(lines) / self.y - 1)


def rms(errors: Floats) -> float:
    return float(np.sqrt(np.mean(errors**2)))


def fit_line(points: Points, which: int) -> Line:
    weight = points.scales[which] / points.y
    design = np.column_stack([weight, weight * points.x])
    intercept, slope = np.linalg.lstsq(design, np.ones_like(weight))[0]
    return float(intercept), float(slope)


def fit(points: Points, lone: int = 1) -> Lines:
    """The best of the ways to split the points by x. `lone` is the line to use if one will do."""
    line = fit_line(points, lone)
    candidates: list[Lines] = [(None, line) if lone else (line, None)]
    if points.error(candidates[0]) > _CLOSE_ENOUGH:
        levels = np.unique(points.x)
        inner = levels[1:-1]
        for level in inner[:: len(inner) // _MOST_SPLITS + 1]:
            # The bend is at this level, which both lines then share, or just beyond it.
            thin = fit_line(points[points.x <= level], 0)
            candidates.append((thin, fit_line(points[points.x >= level], 1)))
            if level < levels[-2]:
                candidates.append((thin, fit_line(points[points.x > level], 1)))
    return min(candidates, key=points.error)


def cross_validated(points: Points, lone: int = 1) -> Floats:
    """Each y as predicted by a fit that saw no point at its x."""
    folds = np.unique(points.x, return_inverse=True)[1] % _MOST_FOLDS
    predicted = np.empty_like(points.y)
    for fold in np.unique(folds):
        predicted[folds == fold] = points[folds == fold].fitted(fit(points[folds != fold], lone))
    return predicted

"""Statistics of predicted values over reference ones, whether from tests or from FE."""

from collections.abc import Sequence
from math import exp, log, sqrt
from statistics import fmean, stdev, variance
from typing import NamedTuple


class Scatter(NamedTuple):
    mean: float
    cov: float | None  # the sample standard deviation over the mean; None for a single ratio
    least: float
    greatest: float


def scatter(ratios: Sequence[float]) -> Scatter:
    """Of one ratio or more."""
    mean = fmean(ratios)
    cov = stdev(ratios) / mean if mean and len(ratios) > 1 else None
    return Scatter(mean, cov, min(ratios), max(ratios))


def annex_d(r_t: Sequence[float], r_e: Sequence[float]) -> tuple[float, float | None]:
    """The mean correction b and the scatter V_delta of EN 1990 Annex D, for theoretical
    resistances r_t and experimental ones r_e. In a study, FE stands in for experiments."""
    b = sum(e * t for e, t in zip(r_e, r_t, strict=True)) / sum(t * t for t in r_t)
    Delta = [log(e / (b * t)) for e, t in zip(r_e, r_t, strict=True)]
    return b, sqrt(exp(variance(Delta)) - 1) if len(Delta) > 1 else None

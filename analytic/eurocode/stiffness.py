"""Stiffness coefficients (Table 6.11), each a length, and what is assembled from them (6.3)."""

from collections.abc import Iterable, Sequence

from endplate.analytic.core.prediction import Point


def k_panel(Avc: float, beta: float, z: float) -> float:
    """k1"""
    return 0.38 * Avc / (beta * z)


def k_web(beff: float, twc: float, dc: float) -> float:
    """k2 and k3"""
    return 0.7 * beff * twc / dc


def k_flange(leff: float, t: float, m: float) -> float:
    """k4 and k5"""
    return 0.9 * leff * t**3 / m**3


def k_bolts(As: float, Lb: float) -> float:
    """k10, for a row of two bolts."""
    return 1.6 * As / Lb


def in_series(coefficients: Iterable[float]) -> float:
    """(6.30)"""
    return 1 / sum(1 / k for k in coefficients)


def equivalent(k_eff: Sequence[float], h: Sequence[float]) -> tuple[float, float]:
    """(6.31) and (6.29): the lever arm and the coefficient of one row that stands for all."""
    first = sum(k * arm for k, arm in zip(k_eff, h, strict=True))
    z = sum(k * arm**2 for k, arm in zip(k_eff, h, strict=True)) / first
    return z, first / z


def Sj_ini(E: float, z: float, coefficients: Iterable[float]) -> float:
    """(6.27)"""
    return E * z**2 * in_series(coefficients)


def curve(initial_stiffness: float, resistance: float) -> tuple[Point, ...]:
    """(6.28): (deformation, load) up to the resistance. The standard gives no ductility."""
    divisions = 12
    ratios = [1 + 0.5 * i / divisions for i in range(divisions + 1)]  # 1.5 M / Mj
    elastic = 2 / 3 * resistance
    bend = ((elastic * ratio * ratio**2.7 / initial_stiffness, elastic * ratio) for ratio in ratios)
    return ((0.0, 0.0), *bend)

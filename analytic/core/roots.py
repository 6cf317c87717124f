"""Root finding and minimisation in one variable, without SciPy's start-up time."""

from collections.abc import Callable
from math import sqrt

_TOLERANCE = 1e-12
_GOLDEN = (sqrt(5) - 1) / 2


def root(function: Callable[[float], float], low: float, high: float) -> float:
    """The zero of a continuous function that changes sign between low and high (Illinois rule)."""
    at_low, at_high = function(low), function(high)
    if at_low == 0:
        return low
    for _ in range(200):
        if at_high == 0 or abs(high - low) <= _TOLERANCE * abs(high):
            break
        trial = high - at_high * (high - low) / (at_high - at_low)
        at_trial = function(trial)
        if (at_trial > 0) == (at_high > 0):
            at_low /= 2
        else:
            low, at_low = high, at_high
        high, at_high = trial, at_trial
    return high


def argmin(function: Callable[[float], float], low: float, high: float) -> float:
    """Where a smooth function is least. The ends are approached but never evaluated."""
    cells = 12
    step = (high - low) / cells
    best = min((low + step * i for i in range(1, cells)), key=function)
    low, high = best - step, best + step
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = function(left), function(right)
    for _ in range(30):
        if at_left < at_right:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = function(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = function(right)
    return (low + high) / 2

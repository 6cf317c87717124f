"""Bernstein polynomials on triangles and lines.

They are positive, sum to one and have equal means. So a field lies in the convex hull of its
coefficients, and a convex function of it has a mean no greater than that over its coefficients.
Both bounds rest on this.
"""

from functools import cache
from itertools import product
from math import factorial, prod

import numpy as np

from endplate.fe_models.solution import Floats

# Of the deflection. Moments and slopes are one less, and curvatures two less.
DEGREE = 3


@cache
def indices(degree: int, corners: int = 3) -> tuple[tuple[int, ...], ...]:
    """Each polynomial's powers of the barycentric coordinates."""
    return tuple(i for i in product(range(degree + 1), repeat=corners) if sum(i) == degree)


def on_side(degree: int, side: int) -> list[int]:
    """The polynomials along the side that faces a corner, from the next corner onwards."""
    return [
        indices(degree).index(tuple(np.roll((0, degree - i, i), side))) for i in range(degree + 1)
    ]


def derivative(degree: int) -> Floats:
    """[barycentric coordinate, coefficient of the derivative, coefficient of the field]"""
    steps = np.array(indices(degree))[None] - np.array(indices(degree - 1))[:, None]
    return degree * (steps == np.eye(3)[:, None, None]).all(axis=3).astype(float)


def mean_products(first: int, second: int, corners: int = 3) -> Floats:
    """The mean over the cell of each polynomial of one degree times each of another."""
    rows, columns = indices(first, corners), indices(second, corners)
    products = [[_ways(a) * _ways(b) / _ways(tuple(np.add(a, b))) for b in columns] for a in rows]
    return np.array(products) / len(indices(first + second, corners))


def values(degree: int, barycentric: Floats) -> Floats:
    """[point, polynomial]"""
    return np.stack([_ways(i) * (barycentric**i).prod(axis=1) for i in indices(degree)], axis=1)


def _ways(index: tuple[int, ...]) -> float:
    return factorial(sum(index)) / prod(map(factorial, index))

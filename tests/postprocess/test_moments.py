"""The named moments, on curves whose answers are known in closed form."""

import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator

from endplate.fe_models.solution import Solution
from endplate.postprocess.quantities.curves import monotone_cubics
from endplate.postprocess.quantities.moments import named_moments


def solution_of(rotation, moment, status="complete"):
    zeros = 0 * rotation
    return Solution(
        status, "", "bolt", rotation, moment, 2 * moment[:, None], zeros[:, None], zeros,
        np.zeros((len(zeros), 2)), 2 * rotation, zeros, zeros, "normal", 0, 0, (),
    )  # fmt: skip


def test_bilinear_curve():
    rotation = np.linspace(0, 0.06, 121)
    moment = np.minimum(5e4 * rotation, 100 + 500 * (rotation - 0.002))
    found = named_moments(solution_of(rotation, moment), bolt_yield_load=220)
    assert found.initial_stiffness == pytest.approx(5e4)
    assert found.knee == pytest.approx(100)
    assert found.plastic_strain == pytest.approx(111.5)
    assert found.bolt_yield == pytest.approx(110)
    assert found.ultimate == pytest.approx(129)


def test_what_was_not_reached_is_none():
    rotation = np.linspace(0, 0.002, 5)
    found = named_moments(solution_of(rotation, 5e4 * rotation), bolt_yield_load=1e3)
    assert (found.knee, found.plastic_strain, found.bolt_yield) == (None, None, None)


def test_cubics_agree_with_scipy_between_inner_steps():
    x = np.geomspace(1, 100, 9)
    y = np.column_stack([np.log(x), np.sin(x / 10)])
    fine, values = monotone_cubics(x, y)
    inner = (fine >= x[1]) & (fine <= x[-2])
    assert values[inner] == pytest.approx(PchipInterpolator(x, y)(fine[inner]))

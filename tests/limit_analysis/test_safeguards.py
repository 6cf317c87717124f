"""A poor answer from the optimiser may widen the bounds or be refused, but must not cross them.

The exact load is Prager's 24 m/L^2 for the simply supported square, which is 12 m on its half.
"""

import numpy as np
import pytest

from endplate.fe_models.limit_analysis.conic import NoBound, Program
from endplate.fe_models.limit_analysis.first_mesh import first_mesh
from endplate.fe_models.limit_analysis.lower import strongest_field
from endplate.fe_models.limit_analysis.operators import Operators
from endplate.fe_models.limit_analysis.slab import Slab
from endplate.fe_models.limit_analysis.triangulation import Triangulation
from endplate.fe_models.limit_analysis.upper import least_mechanism
from endplate.fe_models.meshing.geometry import Rectangle


@pytest.fixture(scope="module")
def square() -> Operators:
    edges = Rectangle(1, 1, 0, 2), Rectangle(0, 1, 0, 0), Rectangle(0, 1, 2, 2)
    slab = Slab(Rectangle(0, 1, 0, 2), uniform_load=True, simple_supports=edges)
    return Operators(slab, Triangulation.of(*first_mesh(slab)))


def spoil(monkeypatch, change) -> None:
    minimise = Program.minimise
    monkeypatch.setattr(Program, "minimise", lambda self, cost: change(minimise(self, cost)))


def test_moments_beyond_yield_are_scaled_back(square, monkeypatch):
    spoil(monkeypatch, lambda found: 1.5 * found)
    assert 11.9 < strongest_field(square, "johansen").load <= 12


def test_moments_out_of_balance_are_refused(square, monkeypatch):
    spoil(monkeypatch, lambda found: found + np.random.default_rng(0).normal(0, 1e-3, len(found)))
    with pytest.raises(NoBound):
        strongest_field(square, "johansen")


def test_a_mechanism_that_moves_too_little_is_scaled_up(square, monkeypatch):
    spoil(monkeypatch, lambda found: 0.5 * found)
    assert 12 <= least_mechanism(square, "johansen").load < 13

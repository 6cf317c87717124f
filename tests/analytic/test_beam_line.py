"""The beam line and the 10% rule, against closed forms for straight-line curves."""

import pytest

from endplate.analytic.papers.beam_line import (
    beam_line,
    end_moment,
    limiting_beam_line,
    type_1_limit,
)

EI, SPAN = 2e13, 8000.0


def test_simple_span_rotation_under_a_uniform_load():
    w = 30.0
    assert beam_line(w * SPAN**2 / 12, EI, SPAN)[1] == pytest.approx((w * SPAN**3 / 24 / EI, 0))


def test_end_moment_of_a_linear_spring():
    S = 2e10
    _, moment = end_moment([(0, 0), (1, S)], 1e8, EI, SPAN)
    assert moment == pytest.approx(1e8 / (1 + 2 * EI / (S * SPAN)))
    assert end_moment([(0, 0), (1e-4, S * 1e-4)], 1e8, EI, SPAN) is None


def test_type_1_limit_is_at_a_tenth_of_the_simple_span_rotation():
    curve = [(0, 0), (1e-3, 1e8), (0.021, 1.2e8)]
    limit = type_1_limit(curve, EI, SPAN)
    (_, fixed_end), (simple, _) = limiting_beam_line(limit, EI, SPAN)
    assert limit[0] == pytest.approx(0.1 * simple)
    assert limit[1] == pytest.approx(1e8 + 1e9 * (limit[0] - 1e-3))
    assert end_moment(curve, fixed_end, EI, SPAN) == pytest.approx(limit)


def test_joints_that_are_never_or_always_rigid():
    assert type_1_limit([(0, 0), (1e-2, 1e8)], EI, SPAN) == (0, 0)
    assert type_1_limit([(0, 0), (1e-3, 1e8)], EI, SPAN) is None

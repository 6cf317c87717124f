import pytest

from endplate.postprocess.quantities.convergence import estimate

UNKNOWNS = (4_000, 11_000, 50_000)  # unequal ratios, as real meshes have


@pytest.mark.parametrize("order", [0.8, 1.0, 1.7])
@pytest.mark.parametrize("coefficient", [400, -400])
def test_a_power_law_is_recovered(order, coefficient):
    # Closed form: value = 100 + C h^p, with h proportional to unknowns^(-1/3).
    values = [100 + coefficient * count ** (-order / 3) for count in UNKNOWNS]
    found = estimate(values, UNKNOWNS, reported=1)
    assert found.trend == "monotonic"
    assert (found.order, found.extrapolated) == pytest.approx((order, 100))
    assert found.error == pytest.approx(1.25 * abs(values[1] - 100) / values[1])


def test_a_lucky_last_step_does_not_shrink_the_error_past_second_order():
    assert estimate([110, 100.1, 100], UNKNOWNS, 2).order == 2


def test_oscillation_gives_a_band_and_no_extrapolation():
    found = estimate([104, 100, 102], UNKNOWNS, 1)
    assert (found.trend, found.extrapolated) == ("oscillating", None)
    assert found.error == pytest.approx(0.12)


def test_growing_changes_are_flagged_and_not_extrapolated():
    found = estimate([100, 99, 95], UNKNOWNS, 1)
    assert (found.trend, found.extrapolated) == ("diverging", None)
    assert found.error > 5 / 99


def test_a_moment_missing_on_one_mesh_gives_no_estimate():
    found = estimate([None, 100, 100], UNKNOWNS, 1)
    assert (found.trend, found.error) == ("unavailable", None)

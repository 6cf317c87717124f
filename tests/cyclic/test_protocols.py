import numpy as np
import pytest

from endplate.connection.joint import Load
from endplate.fe_models.stepping.protocols import amplitudes, yield_drift


def test_atc_24_has_three_cycles_a_step():
    # The seismic paper: two steps below yield, then 1, 2, 3 ... times it; six steps pass the test.
    steps = amplitudes(Load(protocol="ATC-24"), 0.01).reshape(6, 3)
    assert not np.ptp(steps, axis=1).any()
    assert 0 < steps[0, 0] < steps[1, 0] < 0.01
    assert steps[2:, 0] == pytest.approx([0.01, 0.02, 0.03, 0.04])
    assert amplitudes(Load(protocol="ATC-24", cycles=19), 0.01)[-1] == pytest.approx(0.05)


def test_aisc_341_is_its_drift_sequence():
    # AISC 341, K2.4b, whatever the joint's yield drift.
    sizes, counts = np.unique(
        amplitudes(Load(protocol="AISC-341", cycles=32), 1.0), return_counts=True
    )
    assert sizes == pytest.approx([0.00375, 0.005, 0.0075, 0.01, 0.015, 0.02, 0.03, 0.04, 0.05])
    assert counts.tolist() == [6, 6, 6, 4, 2, 2, 2, 2, 2]


def test_a_list_of_rotations_is_taken_in_its_order():
    load = Load(protocol="custom", rotations=(0.02, 0.01, 0.03), cycles=2)
    assert amplitudes(load, 1.0).tolist() == [0.02, 0.01]


def test_the_yield_drift_of_a_bilinear_curve_is_its_corner():
    # Closed form: elastic to 0.01 rad, then flat.
    drift = np.linspace(0, 0.05, 51)
    assert yield_drift(drift, 3e10 * np.minimum(drift, 0.01)) == pytest.approx(0.01)

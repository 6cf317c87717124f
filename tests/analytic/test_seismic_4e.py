"""The four-bolt extended method. Its paper prints no result, so the expected values are either
recomputed by an independent script or worked by hand from the equations."""

from math import pi

import pytest

from endplate.analytic.core.prediction import NotApplicable
from endplate.analytic.papers import seismic_4e
from endplate.connection.units import INCH, KIP
from tests.analytic.joints import KIP_FT, extended, flush, values


def test_recomputed_case():
    prediction = seismic_4e.predict(extended())
    assert prediction.value("Y") / INCH == pytest.approx(175.311, abs=5e-4)
    assert prediction.plate_moment / KIP_FT == pytest.approx(410.89, abs=5e-3)
    assert prediction.value("a_i") / INCH == pytest.approx(1.4683, abs=5e-5)
    v = values(seismic_4e.design_steps(extended(), 300 * KIP_FT))
    assert (v["Q_i"] / KIP, v["B_o"] / KIP) == pytest.approx((12.978, 51.275), abs=5e-4)


def test_bolt_and_design_moments_by_hand():
    Tn = 90 * pi / 4
    prediction = seismic_4e.predict(extended())
    assert prediction.bolt_moment / KIP_FT == pytest.approx(4 * (Tn - 12.978) * 23.5 / 12, rel=1e-4)
    assert prediction.value("Mcon") / KIP_FT == pytest.approx(3 * Tn * 23.5 / 12)
    assert prediction.design_moment == prediction.plate_moment


def test_prying_jumps_at_the_approximate_thin_limit():
    prying = [Q / 4 / KIP for Q in seismic_4e.predict(extended()).bolt_curve.prying_force]
    thin = prying.index(max(prying))
    assert prying[thin - 1 : thin + 1] == pytest.approx([9.2, 13.0], abs=0.05)


def test_a_short_extension_caps_the_outer_prying_distance():
    prediction = seismic_4e.predict(extended(pext=3.25))
    assert prediction.value("Q_max_o") / KIP == pytest.approx(12.978 * 1.4683 / 1.25, rel=1e-4)
    assert prediction.value("Q_max_i") / KIP == pytest.approx(12.978, rel=1e-4)


def test_a_thick_plate_has_no_prying():
    prediction = seismic_4e.predict(extended(tp=2))
    assert prediction.bolt_moment / KIP_FT == pytest.approx(90 * pi * 23.5 / 12)
    assert prediction.pairings[0].fe_moment == "ultimate"


def test_no_prying_distance_gives_a_reason_and_no_number():
    prediction = seismic_4e.predict(extended(tp=0.25))
    assert (prediction.bolt_moment, prediction.moment) == (None, None)
    assert any("not positive" in warning for warning in prediction.warnings)


@pytest.mark.parametrize(
    "joint", [flush(), extended(stiffeners=[{"kind": "rib", "thickness": 0.375}])]
)
def test_other_configurations_are_not_covered(joint):
    with pytest.raises(NotApplicable, match="unstiffened extended"):
        seismic_4e.predict(joint)

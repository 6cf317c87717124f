"""The four-bolt extended method. Its paper prints no result, so the expected values are either
recomputed by an independent script or worked by hand from the equations."""

from math import pi, sqrt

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


def test_the_design_steps_by_hand():
    v = values(seismic_4e.design_steps(extended(), 100 * 23.5 / 12 * KIP_FT))  # Ff = 100 kip
    assert v["Tu"] / KIP == pytest.approx(25)
    assert v["t1_i"] / INCH == pytest.approx(sqrt(2.11 * 2 * 100 / (8 * 50)))
    assert v["t11_i"] / INCH == pytest.approx(sqrt((200 - 4 * 8.6394) / (50 * 5.75)), rel=1e-5)
    prediction = seismic_4e.predict(extended())
    tp_req = sqrt(3 * 70.686 * 23.5 / (50 * 175.311))
    assert prediction.value("tp_req") / INCH == pytest.approx(tp_req, rel=1e-5)
    assert prediction.value("Ff") / KIP == pytest.approx(410.89 * 12 / 23.5, rel=1e-4)
    assert (prediction.design_governs, prediction.mode) == ("plate", "plate mechanism")


@pytest.mark.parametrize(("Ff", "regime"), [(53, "thick plate"), (54, "intermediate plate")])
def test_the_thick_limit_by_hand(Ff, regime):
    """[11] gives t1 = tp at Ff = 8*50*0.75^2/(2.11*2) = 53.3 kip."""
    steps = seismic_4e.design_steps(extended(), Ff * 23.5 / 12 * KIP_FT)
    assert next(step.note for step in steps if step.symbol == "Q_i") == regime


def test_the_bolt_curve_runs_from_the_pretension_to_rupture_by_hand():
    prediction = seismic_4e.predict(extended())
    curve = prediction.bolt_curve
    assert curve.bolt_force[0] == pytest.approx((51 * KIP,) * 2)
    assert curve.bolt_force[-1] == pytest.approx((70.686 * KIP,) * 2, rel=1e-5)
    assert curve.moment[-1] == pytest.approx(prediction.bolt_moment)
    at_yield = 4 * (92 * 0.606 - 12.978) * 23.5 / 12
    assert prediction.value("M_by") / KIP_FT == pytest.approx(at_yield, rel=1e-3)


def test_the_plate_governs_if_it_yields_before_the_bolt_equations_give_out_by_hand():
    # F' = 19.61 kip shears the net section, so there is no Qmax above 4*F'*23.5 = 1843 kip-in.
    beam = {"depth": 24, "width": 6, "flange_thickness": 0.5, "web_thickness": 0.375, "weld": 0}
    plate = {"thickness": 0.55, "width": 6, "tension_extension": 4, "fy": 36}
    bolts = {"size": 1.5, "grade": "A325", "gauge": 3.2, "rows": [-2, 2.5, 21.5]}
    prediction = seismic_4e.predict(extended(beam=beam | {"fy": 50}, plate=plate, bolts=bolts))
    Y = 21.5 * (3 * (1 / 2 + 1 / 2.19089) + 2 / 3.2 * 4.19089) + 3 * 12.5
    assert (prediction.bolt_moment, prediction.governs) == (None, "plate")
    assert prediction.moment / KIP_FT == pytest.approx(36 * 0.55**2 * Y / 12)


def test_there_is_no_bolt_moment_once_either_rows_equations_give_out():
    # By hand, the inner row's F' = 41.2 kip shears its net section, which takes 38.7.
    bolts = {"size": 1.5, "grade": "A325", "gauge": 4, "rows": [-3, 1.7, 21.5]}
    prediction = seismic_4e.predict(extended(tp=0.55, pext=5, bolts=bolts))
    assert (prediction.value("Q_max_i"), prediction.bolt_moment) == (None, None)

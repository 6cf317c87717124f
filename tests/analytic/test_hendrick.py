"""Hendrick, Kukreti and Murray (1985), report FSEL/MBMA 85-01, on flush end plates."""

from dataclasses import replace
from itertools import pairwise
from math import pi
from statistics import mean, stdev

import pytest

from endplate.analytic.core.prediction import NotApplicable
from endplate.analytic.papers import hendrick, kennedy
from endplate.connection.units import INCH, KIP, KSI
from tests.analytic.joints import KIP_FT, assert_agrees, extended, flush, table, values, worked

# Table 5.1: configuration, bolt, and the plate for each type of framing.
EXAMPLES = {
    "1": ("two_bolt", 0.875, {"III": 0.625, "I": 0.625}),
    "2": ("four_bolt", 0.75, {"III": 0.5, "I": 0.625}),
    "3": ("between", 0.75, {"III": 0.375, "I": 0.5}),
    "4": ("outside", 0.75, {"III": 0.5, "I": 0.5}),
}
SYMBOLS = {
    "M_u": "Mu", "F_f": "Ff", "t_p_required": "tp_req", "w_net": "w'", "shear_limit": "Ff_shear",
    "F_f_max_half": "F_max", "d_b_required": "db_req", "p_s": "ps", "h_t": "ht",
}  # fmt: skip
# Table 2.8's plates: pf and g, inferred from its own values and from Table 2.4.
TABLE_2_8 = {
    "5/8-1/2-16": (0.625, 0.5, 16, 1.875, 3.75),
    "5/8-3/8-16": (0.625, 0.375, 16, 1.375, 2.75),
    "3/4-1/2-24": (0.75, 0.5, 24, 1.75, 3.25),
    "3/4-3/8-24": (0.75, 0.375, 24, 1.375, 2.75),
    "3/4-3/8-16": (0.75, 0.375, 16, 1.5, 3.5),
    "3/4-1/2-16": (0.75, 0.5, 16, 1.5, 3.5),
}
SPECIMENS = {row["specimen"]: row for row in table("hendrick_specimens.csv")}


def specimen(name):
    row = SPECIMENS[name]
    keys = {"tp": "t_p", "db": "d_b", "h": "h", "tf": "t_f", "pf": "p_f", "g": "g"}
    keys |= {"pb": "p_b", "ps": "p_s"}
    sizes = {key: float(row[f"{col}_in"]) for key, col in keys.items() if row[f"{col}_in"]}
    return flush(row["configuration"], Fpy=float(row["F_py_ksi"]), **sizes)


@pytest.mark.parametrize("row", worked("Hendrick", "Example"))
def test_design_examples(row):
    _, number, _, framing = row["example"].split()
    kind, db, plates = EXAMPLES[number]
    joint = flush(kind, db=db, tp=plates[framing])
    v = values(hendrick.design_steps(joint, 55 * KIP_FT, framing))
    v["strength"] = hendrick.predict(joint).plate_moment
    v["p_t"] = v["h"] - v["h1"]
    hinges = (v[symbol] for symbol in ("t11_approx", "Ff", "pf", "b", "w'", "Fpy", "Mb"))
    v["t11_one_pass"] = kennedy.t11_pass(*hinges)
    assert_agrees(v[SYMBOLS.get(row["quantity"], row["quantity"])], row)


@pytest.mark.parametrize("row", worked("Hendrick", "Table 5.1"))
def test_table_5_1(row):
    _, kind, _, framing, *_ = row["quantity"].split()
    _, db, plates = next(example for example in EXAMPLES.values() if example[0] == kind)
    assert_agrees(hendrick.predict(flush(kind, db=db, tp=plates[framing])).plate_moment, row)


@pytest.mark.parametrize("row", worked("Hendrick", "Table 2.8"))
def test_table_2_8(row):
    _, kind, name = row["quantity"].split()
    db, tp, h, pf, g = TABLE_2_8[name.removeprefix("FX-")]
    joint = flush(kind, db=db, tp=tp, h=h, pf=pf, g=g, Fpy=55)
    assert_agrees(hendrick.predict(joint).plate_moment, row)


@pytest.mark.parametrize("name", SPECIMENS)
def test_tables_2_5_to_2_7(name):
    row, prediction = SPECIMENS[name], hendrick.predict(specimen(name))
    moment = prediction.plate_moment / KIP_FT
    assert moment == pytest.approx(float(row["M_pred_paper_kipft"]), rel=0.005)
    ratio = next(r for r in table("worked_values.csv") if r["quantity"] == f"M_test/M_pred {name}")
    assert_agrees(float(row["M_test_kipft"]) / moment, ratio)
    # Recomputed independently: the moment at which the thin-plate B1 equals the pretension.
    share = {"two_bolt": 1 / 2, "between": 3 / 10}.get(row["configuration"], 3 / 8)
    Ff = (specimen(name).bolts.pretension - prediction.value("Q_max")) / share
    arm = prediction.value("h") - prediction.value("tf")
    expected = float(row["M_at_pretension_recomputed_kipft"])
    assert Ff * arm / KIP_FT == pytest.approx(expected, abs=0.06)


def test_statistics_of_section_2_2():
    ratios = [
        float(row["M_test_kipft"]) * KIP_FT / hendrick.predict(specimen(name)).plate_moment
        for name, row in SPECIMENS.items()
    ]
    # The two 10 in tests have no recoverable geometry, so they enter with the printed ratios.
    ratios += [1.03, 1.08]
    assert (mean(ratios), stdev(ratios)) == pytest.approx((1.02, 0.05), abs=0.01)


def test_converged_thin_limit_satisfies_equation_3_8():
    v = values(hendrick.design_steps(flush(), 55 * KIP_FT, "III"))
    assert v["t11"] / INCH == pytest.approx(0.9305, abs=1e-4)  # recomputed independently


def test_bolt_moment_is_where_the_outer_bolt_reaches_twice_its_allowable_load():
    # [3.14] and [5.3] by hand, with Example 1's Qmax.
    expected = 2 * (88 * pi * 0.875**2 / 4 - 7.068) * 15.75 / 12
    prediction = hendrick.predict(flush())
    assert prediction.bolt_moment / KIP_FT == pytest.approx(expected, rel=1e-4)
    assert (prediction.moment, prediction.governs) == (prediction.bolt_moment, "bolt")
    assert prediction.design_moment / KIP_FT == pytest.approx(0.6 * expected, rel=1e-4)
    at_yield = 2 * (92 * 0.462 - 7.068) * 15.75 / 12
    assert [(p.fe_moment, p.moment / KIP_FT) for p in prediction.pairings] == [
        ("plastic_strain", pytest.approx(135.181, rel=1e-4)),
        ("bolt_yield", pytest.approx(at_yield, rel=1e-4)),
    ]


def test_curve_shows_both_jumps_of_example_2():
    curve = hendrick.predict(flush("four_bolt", tp=0.5, db=0.75, pretension="none")).bolt_curve
    points = [(M / KIP_FT, B[0] / KIP) for M, B in zip(curve.moment, curve.bolt_force, strict=True)]
    jumps = [
        (M, before, after)
        for (M, before), (next_M, after) in pairwise(points)
        if next_M - M < 1e-3 and abs(after - before) > 0.1
    ]
    # Recomputed independently: kip-ft, then B1 in kip on each side.
    assert jumps == [
        pytest.approx((16.2, 6.18, 4.95), rel=3e-3),
        pytest.approx((33.05, 11.67, 15.78), rel=3e-3),
    ]
    assert min(curve.prying_force) == 0
    assert curve.prying_force[-1] / KIP == pytest.approx(2 * 6.338, rel=1e-3)


def test_pretension_is_a_floor():
    curve = hendrick.predict(flush("four_bolt", db=0.75)).bolt_curve
    assert curve.bolt_force[0] == pytest.approx((28 * KIP, 28 * KIP))


@pytest.mark.parametrize("tp", [0.5, 0.75, 0.875, 1.0, 1.5])
def test_bolt_moment_lies_on_the_design_procedure(tp):
    """In whichever regime it falls, [5.3] at that moment asks for exactly this bolt."""
    joint = flush(tp=tp, db=0.75)
    steps = hendrick.design_steps(joint, 0.6 * hendrick.predict(joint).bolt_moment, "III")
    assert values(steps)["db_req"] == pytest.approx(0.75 * INCH)


def test_no_prying_distance_gives_a_reason_and_no_number():
    prediction = hendrick.predict(flush(tp=0.2))
    assert prediction.plate_moment / KIP_FT == pytest.approx(135.181 * (0.2 / 0.625) ** 2, rel=1e-4)
    assert (prediction.bolt_moment, prediction.moment, prediction.design_moment) == (None,) * 3
    assert "not positive" in next(step.note for step in prediction.steps if step.symbol == "a")
    assert prediction.bolt_curve.bolt_force[-1] == (None,)


def test_shear_yield_gives_a_reason_and_no_number():
    prediction = hendrick.predict(flush(tp=0.35, db=1.125, pf=1.0, Fpy=36))
    assert prediction.bolt_moment is None
    assert any("shear" in warning for warning in prediction.warnings)


def test_row_order_is_arbitrary():
    joint = flush("between", db=0.75)
    shuffled = replace(joint, bolts=replace(joint.bolts, rows=joint.bolts.rows[::-1]))
    before, after = hendrick.predict(joint), hendrick.predict(shuffled)
    assert (after.moment, after.configuration) == (before.moment, before.configuration)
    assert (before.bolt_curve.rows, after.bolt_curve.rows) == ((0, 1), (2, 1))


def test_a_distant_stiffener_adds_nothing():
    prediction = hendrick.predict(flush("outside", tp=0.5, db=0.75, ps=2.5))
    assert prediction.plate_moment / KIP_FT == pytest.approx(111.5, rel=0.005)  # Example 2
    assert any("beyond the yield lines" in warning for warning in prediction.warnings)


def test_limits_and_omissions_are_warnings_in_the_joints_units():
    assert hendrick.predict(flush()).warnings == ()
    joint = flush(pf=2.5, load={"axial": 10, "lever_arm": 100}, support={"kind": "rigid"})
    text = " ".join(hendrick.predict(joint).warnings)
    for expected in ("pf = 2.5 in", "(2 in)", "10 kip", "shear", "rigid base"):
        assert expected in text
    assert "pf = 63.5 mm" in " ".join(hendrick.predict(replace(joint, units="SI")).warnings)


def test_bolt_stress_is_88_ksi_for_a325():
    assert kennedy.Fyb(flush().bolts) == pytest.approx(88 * KSI)


def test_an_extended_plate_is_not_covered():
    with pytest.raises(NotApplicable, match="1 tension row outside the flange"):
        hendrick.predict(extended())


def test_the_thick_limit_of_example_1_by_hand():
    # [3.6] at Ff = 69.84 kip: S(69.84/(6*1.2167)) = 47.17 ksi, and 4*1.5*Ff/(6*S) = 1.2167^2.
    v = values(hendrick.design_steps(flush(), 55 * KIP_FT, "III"))
    assert v["t1"] / INCH == pytest.approx(1.2167, abs=1e-4)
    # At Ff = 19.221 kip the same equation gives the plate's 0.625 in.
    M_thick = hendrick.predict(flush()).value("M_thick")
    assert M_thick / KIP_FT == pytest.approx(19.221 * 15.75 / 12, rel=1e-4)


@pytest.mark.parametrize(
    ("kind", "Q", "share"),
    [
        ("two_bolt", (34.921 * 1.5 - 34.316 - 8.639) / 3.597, 0),
        *(
            (kind, (34.921 * 1.8 - 34.316 - 2 * 8.639) / 6.597, 0.1)
            for kind in ("four_bolt", "between", "outside")
        ),
    ],
)
def test_an_intermediate_plate_by_hand(kind, Q, share):
    """[3.2] and [3.10], with Ff/2 = 34.921 kip, M1 = 34.316 and Mb = 8.639 kip-in, a = 3.597 in."""
    joint = flush(kind, tp=1, db=1, pretension="none")
    v = values(hendrick.design_steps(joint, 55 * KIP_FT, "III"))
    expected = Q, share * 69.841, (0.5 - share) * 69.841 + Q
    assert (v["Q"] / KIP, v["B2"] / KIP, v["B1"] / KIP) == pytest.approx(expected, abs=1e-3)


def test_equation_2_17_by_hand():
    # b = 6, g = 3, h1 = 14, pf = 1.5, pb = 3 and ps = 2, so h2 = 11 and ht = 9.
    inner = 3 * (1 / 2 + 1 / 18) + 0.15 + 2 / 3 * 2.6
    assert hendrick.Y_outside(6, 3, 14, 1.5, 3, 2) == pytest.approx(70 + 1.5 + 13.75 * inner)


def test_the_shear_check_ends_the_bolt_forces_of_example_1_by_hand():
    """At Ff = 194.5 kip, [3.7] gives t11 = 1.634 in, and with that [3.9] gives Ff again."""

    def B1(Ff):
        return values(hendrick.design_steps(flush(), 0.6 * Ff * 15.75 / 12 * KIP_FT, "III"))["B1"]

    assert B1(194) / KIP == pytest.approx(97 + 7.068, abs=1e-3)
    assert B1(195) is None


def test_the_plate_governs_if_it_yields_before_the_bolt_equations_give_out_by_hand():
    # The net section yields in shear at 2*1.8125*0.33*36/sqrt(3)*15.75 = 392 kip-in, which is
    # above the mechanism's 376. For 0.35 in they are 415 and 422.
    thinner, thicker = (
        hendrick.predict(flush(tp=tp, db=1.125, pf=1.0, Fpy=36)) for tp in (0.33, 0.35)
    )
    assert (thinner.bolt_moment, thinner.mode, thicker.moment) == (None, "plate mechanism", None)
    assert thinner.moment / KIP_FT == pytest.approx(375.6 / 12, rel=1e-3)
    assert thinner.value("Mw_I") == pytest.approx(0.48 * thinner.moment)


@pytest.mark.parametrize(("ps", "counts"), [(1.87, True), (1.90, False)])
def test_a_stiffener_counts_within_the_unstiffened_pattern_by_hand(ps, counts):
    """[2.8]: u = 2.1213*sqrt(11.25/14.25) = 1.885 in."""
    prediction = hendrick.predict(flush("outside", tp=0.5, db=0.75, ps=ps))
    assert ("stiffener" in prediction.configuration) == counts


def test_the_curve_of_one_row_is_half_the_flange_force_plus_prying():
    curve = hendrick.predict(flush(pretension="none")).bolt_curve
    points = zip(curve.moment, curve.prying_force, strict=True)
    expected = [(M / (15.75 * INCH) + Q) / 2 for M, Q in points]  # [3.11], [3.14]
    assert [B for (B,) in curve.bolt_force] == pytest.approx(expected)

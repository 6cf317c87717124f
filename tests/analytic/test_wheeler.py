"""Wheeler, Clarke, Hancock and Murray (1997), on end plates for rectangular hollow sections."""

from dataclasses import replace
from functools import cache
from statistics import mean, stdev

import pytest

from endplate.analytic.core.prediction import NotApplicable
from endplate.analytic.papers import wheeler
from tests.analytic.joints import assert_agrees, flush, hollow, table, values, worked

SPECIMENS = {row["specimen"]: row for row in table("wheeler_specimens.csv")}
RHS_200 = {"d": 200, "b": 100, "ts": 4, "leg": 4, "so": 35, "c": 35, "tp": 15}
EXAMPLES = {
    "Example 1": ({"d": 125, "b": 75, "ts": 4, "leg": 4, "tp": 16}, 1e6, None),
    "Example 2": ({}, 35e6, 21.5e6),
    "Example 3 (2 M24)": (RHS_200 | {"db": 24, "loads": (233e3, 293e3, 660)}, 51.5e6, None),
    "Example 3 (3 M16)": (RHS_200 | {"n": 3}, 51.5e6, None),
}
SYMBOLS = {"f_p": "fp", "s_o'": "s'", "section phi_M_s": "phi_Ms", "bolt shear capacity": "phi_V"}


def specimen(name, strengths="_fit", By=197.8e3):
    row = SPECIMENS[name]
    keys = {"d": "d", "b": "b", "tp": "t_p", "so": "s_o", "c": "c"}
    sizes = {key: float(row[f"{column}_mm"]) for key, column in keys.items()}
    fy, fu = (float(row[f"f_{which}{strengths}_MPa"]) for which in "yu")
    return hollow(**sizes, ts=9, leg=8, db=20, fy=fy, fu=fu, loads=(By, 230e3, 860))


@cache
def predicted(name):
    return wheeler.predict(specimen(name))


@pytest.mark.parametrize("name", SPECIMENS)
def test_tables_4_and_5_to_the_printed_digit(name):
    row, prediction = SPECIMENS[name], predicted(name)
    for mode in "123":
        expected = float(row[f"M_mode{mode}_paper_kNm"])
        assert prediction.value(f"M_mode{mode}") / 1e6 == pytest.approx(expected, abs=0.0501)
    assert prediction.pairings[1].label == f"Yield moment (mode {row['yield_mode_paper']})"
    computed = prediction.value("weq"), prediction.bolt_moment / 1e6, prediction.plate_moment / 1e6
    columns = "w_eq_paper_mm", "M_bolt_paper_kNm", "M_plate_paper_kNm"
    assert computed == pytest.approx([float(row[column]) for column in columns], abs=0.00501)
    if name != "23":  # a tie
        assert prediction.governs == row["governing_paper"]


@pytest.mark.parametrize("name", SPECIMENS)
def test_mode_1_as_the_text_prints_it(name):
    moment = wheeler.predict(specimen(name, "", By=190e3)).value("M_mode1_text") / 1e6
    assert moment == pytest.approx(float(SPECIMENS[name]["M_mode1_eq2_as_printed_kNm"]), abs=1e-3)


def ratio(label, name):
    top, bottom = label.split("/")
    moment = predicted(name).value("Myl") if top == "M_yl" else predicted(name).moment
    return moment / 1e6 / float(SPECIMENS[name][f"{bottom}_test_kNm"])


@pytest.mark.parametrize("row", worked("Wheeler", "Table", "Section"))
def test_ratios_to_the_tests(row):
    words = row["quantity"].replace(",", "").split()
    if words[1] == "test":
        assert_agrees(ratio(words[0], words[2]), row)
        return
    names = [n for n, r in SPECIMENS.items() if words[2:3] in ([], [r["governing_paper"]])]
    statistic = mean if words[0] == "mean" else stdev
    assert_agrees(statistic(ratio(words[1], name) for name in names), row)


@pytest.mark.parametrize("row", worked("Wheeler", "Example"))
def test_design_examples(row):
    example, quantity = row["example"], row["quantity"]
    changes, M, Ms = EXAMPLES.get(example, EXAMPLES["Example 3 (3 M16)"])
    joint = hollow(**changes)
    if quantity == "bolt shear capacity":  # from the grade's 830 MPa, not the handbook's loads
        bolts = hollow(**changes, loads=None).bolts
        joint = replace(joint, bolts=replace(bolts, steel=replace(bolts.steel, fu=830)))
    v = values(wheeler.predict(joint).steps + wheeler.design_steps(joint, M, Ms))
    if "2 M24" in example:  # the report goes on from its 177.3 mm, which cannot be reproduced
        tee = replace(wheeler.stub_tee(joint), weq=177.3)
        v["tpu"] = tee.tpu(M)
        v |= {"phi_Mcb": 0.8 * tee.Mcb(15), "phi_Mcp": 0.9 * tee.Mcp(15)}
        # It also keeps ap = 30 mm for a plate so thin that ap = 2 tp.
        v["tbu"] = tee.tbu(M, ap=30)
    symbol = quantity.replace("_", "").replace("phi", "phi_")
    assert_agrees(v[SYMBOLS.get(quantity, symbol)], row)


def test_design_moment_of_example_1():
    prediction = wheeler.predict(hollow(**EXAMPLES["Example 1"][0]))
    assert prediction.design_moment / 1e6 == pytest.approx(22.2, abs=0.05)
    assert prediction.value("phi_Mcps_net") / 1e6 == pytest.approx(20.51, abs=0.005)  # recomputed


@pytest.mark.parametrize("M", [30e6, 40e6, 51.5e6, 70e6])
def test_required_thickness_inverts_the_bolt_moment_when_ap_varies(M):
    tee = wheeler.stub_tee(hollow(**EXAMPLES["Example 3 (2 M24)"][0]))
    assert 0.8 * tee.Mcb(tee.tbu(M)) == pytest.approx(M)


def test_no_thickness_is_needed_when_the_bolts_suffice():
    tee = wheeler.stub_tee(hollow())
    assert (tee.tbu(1e5), tee.tpu(1e5), tee.tbs(1e5)) == (0, 0, 0)


def test_a_plate_above_tmax_follows_equation_15():
    prediction = wheeler.predict(hollow(tp=25))
    d, s = 154.243, 35.757
    by_hand = (416.667 * 25**2 / 4 * 210 + 250e3 * (d + s)) * 144 / d
    assert prediction.bolt_moment == pytest.approx(by_hand, rel=1e-5)
    assert max(prediction.bolt_curve.prying_force) == 0
    assert any("tmax" in warning for warning in prediction.warnings)


def test_curves_end_at_the_printed_capacities():
    bolt, plate = predicted("12").bolt_curve, predicted("11").bolt_curve
    assert (bolt.moment[-1], *bolt.bolt_force[-1]) == pytest.approx((60.80e6, 230e3), rel=1e-4)
    assert plate.moment[-1] == pytest.approx(41.77e6, rel=1e-4)
    assert plate.prying_force[-1] == pytest.approx(448 * 36 * (210 - 44) / 24)  # [24] by hand


def test_mode_3_lines_pass_through_the_bolts_and_the_sections_corners():
    def distance(point, segment):
        (x0, y0), (x1, y1) = segment
        cross = (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0)
        return abs(cross) / abs(complex(x1 - x0, y1 - y0))

    lines = predicted("17").yield_lines
    assert len(lines) == 6  # Appendix A
    for point in [(110, -35), (-110, -35), (75, -8 / 2**0.5)]:
        assert min(distance(point, line) for line in lines) < 1e-9


def test_bolts_inside_the_webs_have_no_mode_3():
    prediction = wheeler.predict(hollow(c=-20))
    assert (prediction.value("K3"), prediction.value("weq")) == (None, 170)


def test_an_i_section_is_not_covered():
    with pytest.raises(NotApplicable, match="hollow"):
        wheeler.predict(flush())


@pytest.mark.parametrize(
    ("name", "moment", "part", "mode"),
    [("11", 41.77e6, "plate", "plate mechanism"), ("12", 60.80e6, "bolt", "bolt fracture")],
)
def test_the_lesser_capacity_of_table_5_governs(name, moment, part, mode):
    prediction = wheeler.predict(specimen(name))
    assert prediction.moment == pytest.approx(moment, rel=1e-4)
    assert (prediction.design_governs, prediction.mode) == (part, mode)


def test_example_2_takes_the_greatest_thickness_and_the_least_service_moment():
    v = values(wheeler.predict(hollow()).steps + wheeler.design_steps(hollow(), 35e6, 21.5e6))
    assert v["tp_req"] == max(v["tbu"], v["tpu"], v["tbs"], v["tps"])
    assert v["phi_Mcs"] == min(v["phi_Mcbs"], v["phi_Mcps"])


def test_prying_starts_once_the_plate_and_the_bolts_have_hinged_by_hand():
    # [20] is zero at B = (mu*weq + Mb)/s' = (33,750*210 + 530,803)/35.757 N, for two bolts.
    curve = wheeler.predict(hollow()).bolt_curve
    unpried = [B for (B,), Q in zip(curve.bolt_force, curve.prying_force, strict=True) if Q < 1e-3]
    assert unpried[-2:] == pytest.approx([198213 / 2, 213058 / 2], rel=1e-4)

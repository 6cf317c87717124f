"""The built-in tests, against figures printed in their reports.

Wheeler, Clarke, Hancock and Murray (1997), University of Sydney.
Hendrick, Kukreti and Murray (1985), report FSEL/MBMA 85-01.
"""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import endplate

ROOT = Path(__file__).parents[2]


@pytest.fixture(scope="module")
def methods_only():
    return endplate.validate(fe=False)


def command(*arguments):
    line = [sys.executable, "-m", "endplate", "validate", "--json", "--no-report", *arguments]
    done = subprocess.run(list(map(str, line)), cwd=ROOT, capture_output=True, text=True)
    return done.returncode, json.loads(done.stdout), done.stderr


def test_every_specimen_is_compared_or_listed(methods_only):
    assert len(methods_only.outcomes) == 16 + 19 + 4 + 6
    assert [row.name for row in methods_only.left_out] == ["F1-5/8-1/2-10", "F1-5/8-3/8-10"]
    assert methods_only.complete


def test_wheelers_table_4(methods_only):
    # Printed: mean 1.010, s.d. 0.159. The table used strengths up to 1.4% off the printed ones.
    found = methods_only.statistic("Wheeler 1997", "Yield moment (knee)", "wheeler")
    assert found.count == 16
    assert (found.mean, found.mean * found.cov) == pytest.approx((1.010, 0.159), abs=0.014)


def test_pilusos_tees_have_mean_bolts_and_webs_that_stay_elastic(methods_only):
    tees = [o.specimen for o in methods_only.outcomes if o.specimen.programme == "Piluso 2001"]
    peaks = [specimen.measured("Ultimate force, collapse").value for specimen in tees]
    # Piluso, Faella and Rizzano (2001), specimens 1 and 11.
    assert (peaks[0], peaks[-1]) == pytest.approx((342.39e3, 250.41e3))
    for tee, peak in zip((specimen.subject for specimen in tees), peaks, strict=True):
        assert (tee.strengths, tee.bolts.grade) == ("mean", "8.8")
        assert peak < tee.web_steel.fy * tee.web_thickness * tee.length


def test_hendricks_tables_2_5_to_2_7(methods_only):
    # Printed as test / predicted, over all 21: mean 1.02, from 0.92 to 1.08.
    found = methods_only.statistic("Hendrick 1985", "Plateau moment (FE: 5% strain)", "hendrick")
    inverse = 1 / found.mean, 1 / found.greatest, 1 / found.least
    assert inverse == pytest.approx((1.02, 0.92, 1.08), abs=0.01)


def test_the_proof_load_is_twice_the_allowable_not_the_yield_load(methods_only):
    # Section 2.2 of the report; the AISC Manual allows 19.4 kip on a 3/4 in A325 bolt.
    outcome = next(o for o in methods_only.outcomes if o.specimen.name == "FO2-3/4-1/2-23")
    found = outcome.ratio("Moment at proof load", "hendrick")
    assert found.measurement.at / 4448.2 == pytest.approx(2 * 19.4, abs=0.1)
    curve = outcome.predictions["hendrick"].bolt_curve
    forces = [
        max(force)
        for m, force in zip(curve.moment, curve.bolt_force, strict=True)
        if m <= found.predicted
    ]
    assert outcome.specimen.subject.bolts.yield_load < forces[-1] <= 1.0001 * found.measurement.at


def test_the_command_solves_wheelers_test_12(tmp_path):
    status, document, _ = command("--only", "12", "--mesh", "coarse", "--out", tmp_path)
    (specimen,) = document["specimens"]
    ultimate = specimen["ratios"][0]
    assert status == 0
    # The test ended in bolt fracture at 69.0 kNm.
    assert (ultimate["predictor"], ultimate["test_kNm"]) == ("FE", 69.0)
    assert ultimate["predicted_kNm"] == pytest.approx(69.0, rel=0.1)
    assert specimen["failure_mode"]["predicted"]["FE"] == "bolt"


def test_a_bad_row_gives_status_2_with_the_other_rows_results(tmp_path):
    table = tmp_path / "mine.csv"
    table.write_text(
        (ROOT / "endplate/validation/data/wheeler.csv").read_text().replace("48.6", "4x")
    )
    status, document, errors = command(table, "--no-fe", "--out", tmp_path)
    assert (status, document["status"], len(document["specimens"])) == (2, "partial", 15)
    assert "row 2, column test.ultimate" in errors

"""A table of cases is read as a table of tests is."""

import pytest

import endplate
from endplate.studies.case_table import read_cases
from endplate.studies.values import MAX_CASES


@pytest.fixture
def sweep(base, tmp_path):
    def sweep(text, **study):
        (tmp_path / "cases.csv").write_text(text)
        study |= {"base": base, "cases": str(tmp_path / "cases.csv")}
        return endplate.sweep(study, fe=False, dry_run=True)

    return sweep


def test_capitals_a_unit_a_list_and_remarks(sweep):
    result = sweep("Name,Plate.Thickness (cm),bolts.rows,Remarks\nA,1.2,55;245,first\n")
    (case,) = result.cases
    assert (case.joint.name, case.joint.plate.thickness) == ("A", 12)
    assert case.joint.bolts.rows == (55, 245)
    assert result.warnings == ("cases.csv: these columns are not used: Remarks",)


def test_dashes_and_totals_are_not_cases_and_a_failed_formula_is_not_a_blank(sweep):
    result = sweep("name,plate.thickness\n,-\nA,\uff11\uff12\nB,#N/A\nTotal,12\n")
    assert [case.status for case in result.cases] == ["pending", "invalid"]
    assert result.warnings == ("cases.csv: these rows are not used: 5 ('Total')",)


def test_variables_keep_their_letter_case(sweep):
    result = sweep("Plates\n\nt,T\n10,4\n", derive={"plate.thickness": "t + T / 2"})
    assert result.cases[0].joint.plate.thickness == 12


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("name,plate.thicknes (mm)\nA,12\n", "did you mean 'thickness'"),
        ("name,bolts.rows[1]\nA,50\n", "counting from 0"),
        (
            "name;load.lever_arm\nA;1.500\n",
            "row 2, column load.lever_arm: .* decimals or thousands",
        ),
        ("plate.thickness,Plate.Thickness (mm)\n12,14\n", "given twice"),
    ],
)
def test_a_slip_that_would_spoil_the_cases_is_refused(sweep, text, message):
    with pytest.raises(endplate.InputError, match=message):
        sweep(text)


def test_a_long_table_is_refused_before_its_end_is_read(tmp_path):
    (tmp_path / "cases.csv").write_text("plate.thickness\n" + "12\n" * (MAX_CASES + 9) + '"open')
    with pytest.raises(endplate.InputError, match="more rows than the limit of 50,000"):
        read_cases(tmp_path / "cases.csv")


def test_a_variable_may_state_only_the_unit_that_formulas_work_in(sweep):
    derive = {"plate.thickness": "2 * t"}
    assert sweep("t (mm)\n6\n", derive=derive).cases[0].joint.plate.thickness == 12
    with pytest.raises(endplate.InputError, match="t: '6 cm' is not in mm"):
        sweep("t (cm)\n6\n", derive=derive)

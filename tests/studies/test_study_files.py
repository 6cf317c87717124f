"""Expected values are the arithmetic of each study, with bolt sizes from ISO 4014 and EN 1090-2."""

import codecs
import json
from pathlib import Path

import pytest
from openpyxl import Workbook

import endplate
from endplate.studies.formula import Formula

EXAMPLES = Path(__file__).parents[2] / "examples"


def cases(base, **study):
    return endplate.sweep({"base": base} | study, fe=False, dry_run=True).cases


def test_the_grid_is_the_full_product_and_each_bolt_gets_its_own_hole(base):
    found = cases(base, vary={"plate": {"thickness": [10, "1/2 in"]}, "bolts.size": ["M12", "M20"]})
    assert [(it.joint.plate.thickness, it.joint.bolts.hole) for it in found] == [
        (10, 13), (10, 22), (12.7, 13), (12.7, 22),
    ]  # fmt: skip


def test_nested_keys_and_list_items_are_varied_and_omitted(base):
    hole, rib, rows, bare, fewer = (
        case.joint
        for case in cases(
            base,
            cases=[
                {"beam.access_hole.length": 30, "beam.access_hole.height": 20},
                {"stiffeners.0.thickness": 12},
                {"bolts.rows.0": -40, "bolts.rows.3": 120},
                {"stiffeners": "omit", "stiffeners.0.thickness": 12},
                {"bolts.rows.0": "omit", "bolts.rows.2": 240, "stiffeners.0": None},
            ],
        )
    )
    assert (hole.beam.access_hole.length, rib.beam.access_hole) == (30, None)
    assert (rib.ribs[0].thickness, rows.ribs[0].thickness) == (12, 8)
    assert rows.bolts.rows == (-40, 55, 245, 120)
    assert (bare.ribs, fewer.ribs, fewer.bolts.rows) == ((), (), (55, 240))


def test_formulas_follow_each_other_in_any_order_and_use_the_files_units():
    (case,) = cases(
        str(EXAMPLES / "flush_two_bolt.toml"),
        vary={"bolts.size": "M20", "beam.depth": "508 mm", "k": "1 1/2"},
        derive={
            "bolts.rows": ["first", "beam.depth - first"],
            "plate.thickness": "bolts.rows.0 / 2",
            "first": "beam.flange_thickness + k * bolts.diameter",
        },
    )
    assert case.joint.bolts.rows == pytest.approx((6.35 + 30, 508 - 36.35))
    assert case.joint.plate.thickness == pytest.approx(36.35 / 2)


def test_a_formula_reads_a_named_section_and_skips_an_omitted_table(base):
    dimensions = ("depth", "width", "flange_thickness", "web_thickness")
    ribbed, bare = cases(
        base,
        vary={"beam.section": "IPE 400"} | {f"beam.{key}": "omit" for key in dimensions},
        cases=[{"name": "ribbed"}, {"stiffeners": "omit"}],
        derive={"bolts.rows.2": "beam.depth - 50", "stiffeners.0.thickness": "beam.web_thickness"},
    )
    # An IPE 400 has an 8.6 mm web (EN 10365).
    assert (ribbed.joint.bolts.rows[2], ribbed.joint.ribs[0].thickness) == (350, 8.6)
    assert bare.joint.ribs == ()


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("2 + 3 * 4 - 1", 13), ("8 / 4 / 2", 1), ("10 - 3 - 2", 5), ("-2^2", -4), ("2^3^2", 512),
        ("2 ** -1", 0.5), ("max(1, x, 2) * (1 + .5e1)", 18), ("ceil(0.1 * x * 10)", 3),
        ("round(2.5) + floor(sqrt(8)) + abs(-1)", 6), ("2 × x − 1", 5),
    ],
)  # fmt: skip
def test_arithmetic(text, value):
    assert Formula.parse(text).value({"x": 3.0}.__getitem__) == value


@pytest.mark.parametrize(
    "text",
    ["print('x')", "x[0]", "x if x else 1", "2 x", "10 mm", "(1", "", "min(1)", "1,5", "(" * 299,
     "1 / 0", "9^9^9", "sqrt(-1)", "(-8)^0.5", "1e999"],
)  # fmt: skip
def test_what_is_not_finite_arithmetic_is_refused(text):
    with pytest.raises(endplate.InputError):
        Formula.parse(text).value({"x": 3.0}.__getitem__)


def test_a_latin_hypercube_uses_each_stratum_once_and_follows_its_seed(base):
    def sample(seed):
        ranges = {"plate.thickness": {"from": 10, "to": 30}, "bolts.gauge": {"from": 80, "to": 100}}
        ranges["bolts.size"] = ["M12", "M16"]
        return [dict(it.values) for it in cases(base, sample={"count": 20, "seed": seed} | ranges)]

    points = sample(1)
    thickness = [int(it["plate.thickness"]) - 10 for it in points]
    gauge = [int(it["bolts.gauge"]) - 80 for it in points]
    assert sorted(thickness) == sorted(gauge) == list(range(20))
    assert thickness != gauge
    assert sum(it["bolts.size"] == "M12" for it in points) == 10
    assert points == sample(1) != sample(2)


def test_a_study_of_format_1_still_gives_the_same_cases(samples):
    """The sampled thicknesses are a record: were they to change, stored solves would be lost."""
    found = endplate.sweep(samples / "format_1_study.toml", fe=False).cases
    assert [it.joint.bolts.rows[1] for it in found] == [42, 50, 42, 50, 50, 60, 50, 60]
    assert [len(it.joint.ribs) for it in found] == [1] * 4 + [0] * 4
    assert [it.joint.plate.thickness for it in found[:4:2]] == [11.430875, 15.041276]


@pytest.mark.parametrize(
    "content",
    [
        b"plate.thickness,bolts.size\n12.5,M20\n14,\n",
        codecs.BOM_UTF8 + b"sep=;\r\nplate.thickness;bolts.size;\r\n12,5;M20;\r\n;;\r\n14;;\r\n",
        "plate.thickness\tbolts.size\r\n12.5 mm\t m20 \r\n14\r\n".encode("utf-16"),
    ],
)
def test_a_table_of_cases_is_read_as_spreadsheets_save_it(base, tmp_path, content):
    (tmp_path / "cases.csv").write_bytes(content)
    found = [case.joint for case in cases(base, cases=str(tmp_path / "cases.csv"))]
    assert [(it.plate.thickness, it.bolts.size) for it in found] == [(12.5, "M20"), (14, "M16")]


def test_a_table_of_cases_may_be_a_workbook(base, tmp_path):
    book = Workbook()
    for row in (["# a note"], ["plate.thickness", "bolts.size"], [12.5, "M20"], [14]):
        book.active.append(row)
    book.save(tmp_path / "cases.xlsx")
    found = cases(base, cases=str(tmp_path / "cases.xlsx"))
    assert [dict(case.values) for case in found] == [
        {"plate.thickness": 12.5, "bolts.size": "M20"},
        {"plate.thickness": 14},
    ]


def test_a_decimal_comma_under_a_lone_key_is_not_a_delimiter(base, tmp_path):
    (tmp_path / "cases.csv").write_text('# a note, "unclosed\nplate.thickness\n12,5\n')
    assert cases(base, cases=str(tmp_path / "cases.csv"))[0].joint.plate.thickness == 12.5


def test_an_unclosed_quote_does_not_swallow_the_cases_below_it(base, tmp_path):
    (tmp_path / "cases.csv").write_text('plate.thickness,name\n12,"one\n14,two\n')
    with pytest.raises(endplate.InputError, match="row 2: unexpected end"):
        cases(base, cases=str(tmp_path / "cases.csv"))


def test_a_row_that_starts_like_a_comment_is_still_a_case(base, tmp_path):
    (tmp_path / "cases.csv").write_text("# a note\nplate.thickness\n12\n#REF!\n")
    found = cases(base, cases=str(tmp_path / "cases.csv"))
    assert [case.status for case in found] == ["pending", "invalid"]


def test_a_decimal_comma_that_splits_a_cell_is_refused(base, tmp_path):
    (tmp_path / "cases.csv").write_text("bolts.size,plate.thickness\nM20,12,5\n")
    with pytest.raises(endplate.InputError, match="row 2"):
        cases(base, cases=str(tmp_path / "cases.csv"))


T = {"plate.thickness": [10]}


@pytest.mark.parametrize(
    ("study", "message"),
    [
        ({"vary": {"plate.thicknes": [10]}}, "did you mean 'thickness'"),
        ({"vary": {"thickness": [10]}}, "no formula uses this"),
        ({"vary": {"bolts.rows[1]": [10]}}, "counting from 0"),
        ({"vary": {"stiffeners.thickness": [10]}}, "stiffeners.0"),
        ({"vary": {"plate.thickness": []}}, "empty"),
        ({"vary": {"plate.thickness": [-1, 0]}}, "no case can be built.*must be positive"),
        ({"vary": {"units": ["US"]}}, "cannot set"),
        ({"vry": T}, "did you mean 'vary'"),
        ({}, "needs .vary."),
        ({"vary": T, "format": 2}, "upgrade endplate"),
        ({"vary": T, "base": "absent.toml"}, "cannot be read"),
        ({"vary": T, "cases": [{"plate.thickness": 12}]}, "only one of"),
        ({"vary": T, "derive": {"a": "b", "b": "a"}}, "circle"),
        ({"vary": T, "derive": {"bolts.gauge": "2 * bolts.gauge"}}, "circle"),
        ({"vary": T, "derive": {"bolts.gauge": "5 * d"}}, "unknown name 'd'"),
        ({"sample": {"count": 5} | T}, "sample.seed: missing"),
        ({"sample": {"count": 10**9, "seed": 1} | T}, "limit is 50,000"),
        ({"vary": {"plate.thickness": {"from": 1, "to": 9, "step": 1e-9}}}, "limit is 50,000"),
        ({"vary": {f"bolts.rows.{i}": list(range(100)) for i in range(6)}}, "1,000,000,000,000"),
    ],
)
def test_a_faulty_study_is_refused_before_anything_is_written(base, tmp_path, study, message):
    with pytest.raises(endplate.InputError, match=message):
        endplate.sweep({"base": base} | study, tmp_path / "out")
    assert not (tmp_path / "out").exists()


def test_a_base_that_fixes_the_hole_draws_a_warning(base, tmp_path):
    fixed = tmp_path / "fixed.toml"
    fixed.write_text(Path(base).read_text().replace("gauge =", "hole = 22\ngauge ="))
    study = {"base": str(fixed), "vary": {"bolts.size": ["M16", "M20"]}}
    assert "fixes bolts.hole" in endplate.sweep(study, dry_run=True).warnings[0]
    study["vary"]["bolts.hole"] = "omit"
    result = endplate.sweep(study, dry_run=True)
    assert (result.warnings, result.cases[0].joint.bolts.hole) == ((), 18)


@pytest.mark.parametrize(
    ("name", "count"),
    [("thickness_and_bolts", 5 * 3), ("sampled", 40 * 2), ("salem/all", 10 * 4 * 4 * 7),
     ("salem/published", 4 * 4 * 7 + 4 * 2 * 4 + 4 * 2 + 6 * 5)],
)  # fmt: skip
def test_every_case_of_the_shipped_studies_can_be_built(name, count):
    result = endplate.sweep(EXAMPLES / "studies" / f"{name}.toml", dry_run=True)
    assert (result.counts, result.warnings) == ({"pending": count}, ())
    assert len({case.key for case in result.cases}) == count


def test_a_dry_run_writes_nothing_and_names_the_impossible_cases(bench):
    status, result = bench.finish(bench.sweep(bench.study(10, float("nan")), "--dry-run"))
    assert (status, result["counts"]) == (0, {"pending": 1, "invalid": 1})
    assert "plate.thickness" in result["cases"][1]["reason"]
    assert "NaN" in json.dumps(result["cases"][1]["values"])
    assert not bench.out.exists()

"""Tables as spreadsheets save them. The specimens are invented; expected values are by hand."""

import csv
import datetime
import io
from dataclasses import replace
from math import exp, sqrt

import openpyxl
import pytest

from endplate.connection.errors import InputError
from endplate.validation.reading.measured import BROKE
from endplate.validation.reading.table import read_table, select

KEYED = {
    "specimen": "A", "units": "SI", "beam.section": "IPE 300", "beam.grade": "S355",
    "plate.thickness": 12.5, "plate.width": 170, "plate.fy": 301.5, "bolts.size": "M20",
    "bolts.grade": 8.8, "bolts.gauge": 90, "bolts.rows": "60.5;240", "test.ultimate": 80.25,
    "test.failure_mode": "bolt",
}  # fmt: skip
PLATE = {
    "id": "P1", "support": "column", "joint": "cruciform", "lever_arm_mm": 1500,
    "beam_section": "IPE 300", "plate_t_mm": 15, "plate_width_mm": 180, "plate_height_mm": 400,
    "plate_ext_tension_mm": 80, "plate_ext_compression_mm": "", "gauge_mm": 110,
    "bolt_rows_mm": "35;140;320", "bolt_d_mm": 19.05, "bolt_grade": "A325",
    "bolt_tightening": "Snug", "bolt_fy_MPa": 700, "bolt_fu_MPa": 900, "bolt_As_mm2": 215,
    "weld_type": "Fillet, throats", "weld_flange_mm": 5, "column_section": "HEB 240",
    "column_stiffeners": "Both", "plate_fy_MPa": 300, "beam_fy_MPa": 310, "column_fy_MPa": 320,
    "failure_mode": "PY+BF", "rotation_includes": "Joint", "M_max_kNm": 150,
}  # fmt: skip
TEE = {
    "id": "T", "flange_t_mm": 10, "web_t_mm": 8, "length_mm": 100, "gauge_mm": 96, "edge_n_mm": 32,
    "bolt_rows_mm": "25;75", "weld_throat_mm": 4, "bolt_d_mm": 12, "bolt_grade": "10.9",
    "flange_fy_MPa": 400, "flange_E_MPa": 200000, "K_reported_kN_per_mm": 100,
    "displacement_measure": "Over a 220 mm gauge length",
}  # fmt: skip


def as_text(rows, delimiter=","):
    buffer = io.StringIO()
    writer = csv.DictWriter(buffer, {k: 0 for row in rows for k in row}, delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    return buffer.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(*rows, content=None):
        path = tmp_path / "tests.csv"
        path.write_bytes(content or as_text(rows).encode())
        return read_table(path)

    return read


def measured(specimen):
    return {m.label: m.value for m in specimen.measurements}


def check_is_keyed_specimen(table):
    (specimen,) = table.specimens
    assert table.left_out == ()
    joint = specimen.subject
    assert (joint.plate.thickness, joint.plate.steel.fy) == (12.5, 301.5)
    assert (joint.bolts.grade, joint.bolts.rows) == ("8.8", (60.5, 240))
    assert measured(specimen) == {"Ultimate moment, bolt fracture": 80.25e6, BROKE: 80.25e6}


def european():
    return as_text([{k: str(v).replace(".", ",") for k, v in KEYED.items()}], ";")


@pytest.mark.parametrize(
    "content",
    [
        as_text([KEYED]).encode("utf-8-sig"),
        as_text([KEYED], "\t").encode("utf-16"),
        ("Prüfung, März;;\r\n;;\r\n" + european() + ";;;\r\n\r\n").encode("cp1252"),
        ("sep=;\n" + european()).encode(),
        as_text([{f" {k.upper()} ": str(v).lower() for k, v in KEYED.items()}]).encode(),
    ],
    ids=["bom", "utf16-tabs", "title-and-decimal-commas", "sep-line", "letter-case"],
)
def test_saved_forms_read_alike(read, content):
    check_is_keyed_specimen(read(content=content))


def test_a_workbook_is_read_past_its_cover_sheet_and_its_faulty_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Notes"])
    sheet = book.create_sheet()
    faults = [{"specimen": "B", "plate.thickness": datetime.date(2020, 3, 8)}]
    faults += [{"specimen": "C", "plate.fy": "=E3*2"}]
    for row in (["Title"], KEYED, KEYED.values(), *((KEYED | f).values() for f in faults)):
        sheet.append(list(row))
    book.save(tmp_path / "tests.xlsx")
    table = read_table(tmp_path / "tests.xlsx")
    check_is_keyed_specimen(replace(table, left_out=()))
    date, formula = (row.reason for row in table.left_out)
    assert date.startswith("row 4, column plate.thickness: the spreadsheet turned this into a date")
    assert formula.startswith("row 5, column plate.fy: its formula has no saved result")


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"test.ultimate": "1,250"}, "row 2, column test.ultimate: the ',' in '1,250' could mark"),
        ({"bolts.rows": "60,240"}, "row 2, column bolts.rows: '60,240' could be one number or"),
        ({"plate.fy": "about 300"}, "row 2, column plate.fy: cannot read"),
        ({"bolts.gauge": 168}, "row 2, column bolts.gauge: "),
        ({"test.ultimate": 0}, "row 2, column test.ultimate: must be positive"),
        ({"units": ""}, "row 2, column units: write SI"),
        ({"test.ultimate": "", "test.failure_mode": ""}, "row 2: it has no measured result"),
    ],
)
def test_a_bad_row_names_its_cell_and_stops_no_other(read, change, message):
    table = read(KEYED | {"specimen": "bad"} | change, KEYED)
    assert [specimen.name for specimen in table.specimens] == ["A"]
    assert table.left_out[0].is_fault
    assert table.left_out[0].reason.startswith(message)


def test_a_point_is_ambiguous_where_the_file_uses_decimal_commas(read):
    assert (
        "could mark"
        in read(content=european().replace("80,25", "1.250").encode()).left_out[0].reason
    )
    table = read(content=european().replace("80,25", "80,250").encode())
    check_is_keyed_specimen(table)


def test_cells_shifted_by_an_unquoted_comma_are_refused(read):
    table = read(content=as_text([KEYED]).replace("80.25", "80,25").encode())
    assert "more cells than there are headings" in table.left_out[0].reason


def test_a_repeated_id_is_not_counted_twice(read):
    assert "also the id of row 2" in read(KEYED, KEYED).left_out[0].reason


def test_a_misspelt_key_is_refused_and_other_columns_are_reported(read):
    with pytest.raises(InputError, match="plate.fuu: unknown key; did you mean 'plate.fu'"):
        read(KEYED | {"plate.fuu": 400})
    assert read(KEYED | {"Operator": "x"}).warnings == ("these columns are not used: Operator",)


def test_units_come_from_the_cell_then_the_heading_then_the_row(read):
    row = {k: v for k, v in KEYED.items() if k != "test.ultimate"} | {"plate.thickness": "1/2 in"}
    (specimen,) = read(row | {"test.ultimate (kip-ft)": 100}).specimens
    assert specimen.subject.plate.thickness == pytest.approx(12.7)
    assert specimen.measurements[0].value == pytest.approx(135.5818e6)


def test_a_strength_left_blank_is_flagged(read):
    assert any(note.startswith("plate.fu") for note in read(KEYED).specimens[0].inferred)
    assert not any("plate." in n for n in read(KEYED | {"plate.fu": 450}).specimens[0].inferred)


def test_the_end_plate_layout(read):
    (specimen,) = read(PLATE).specimens
    joint, column = specimen.subject, specimen.subject.support.column
    assert joint.bolts.rows == (-45, 60, 240)
    assert joint.plate.compression_extension == 20
    assert joint.beam.weld == pytest.approx(5 * sqrt(2))
    assert joint.bolts.size == "3/4"
    assert joint.bolts.pretension == pytest.approx(0.175 * 900 * 215)
    assert joint.load.lever_arm == 1500
    # EN 10365: HEB 240 has r = 21 and tf = 17, and IPE 300 has tf = 10.7.
    assert (column.radius, column.flange_thickness, column.stiffener_thickness) == (21, 17, 10.7)
    assert (column.sides, column.steel.fy, column.stiffener_weld) == (2, 320, 6)
    assert specimen.failed_parts == ("bolt",)


@pytest.mark.parametrize(
    ("change", "kind", "sides", "lever_arm"),
    [
        ({"joint": "cantilever"}, "column", 1, 1500),
        ({"support": "Stiff column", "joint": "cantilever"}, "column", 1, 1500),
        ({"support": "stiff_column", "column_section": ""}, "rigid", None, 1500),
        ({"support": "splice"}, "splice", None, None),
    ],
)
def test_supports(read, change, kind, sides, lever_arm):
    joint = read(PLATE | change).specimens[0].subject
    column = joint.support.column
    assert (joint.support.kind, column and column.sides, joint.load.lever_arm) == (
        kind,
        sides,
        lever_arm,
    )


def test_a_tabulated_root_radius_gives_way_to_the_holes(read):
    joint = read(PLATE | {"gauge_mm": 70}).specimens[0].subject
    assert 0 < joint.support.column.radius < (70 - 10 - joint.bolts.hole) / 2


def test_a_stiffened_plate_is_not_modelled_without_its_rib(read):
    row = PLATE | {"type": "Extended, stiffened"}
    assert "needs stiffeners.kind" in read(row).left_out[0].reason
    assert (
        read(row | {"stiffeners.kind": "rib", "stiffeners.thickness": 10}).specimens[0].subject.ribs
    )


def test_a_joint_key_overrides_the_layout(read):
    assert read(PLATE | {"beam.weld": 3}).specimens[0].subject.beam.weld == 3


def test_a_refused_joint_names_the_layouts_column(read):
    assert read(PLATE | {"gauge_mm": 178}).left_out[0].reason.startswith("row 2, column gauge_mm")
    assert "add up to 390" in read(PLATE | {"plate_ext_compression_mm": 10}).left_out[0].reason


def test_curves_are_found_beside_the_table_and_never_extrapolated(read, tmp_path):
    (tmp_path / "test_curves.csv").write_text("id,rotation_rad,moment_kNm\nP1,0,0\nP1,0.008,80\n")
    assert measured(read(PLATE).specimens[0]) == {
        "Ultimate moment, bolt fracture": 150e6,
        BROKE: 150e6,
        "Moment at 5 mrad": pytest.approx(50e6),
    }


def test_a_drift_with_no_lever_arm_is_not_taken_for_the_joints_rotation(read):
    row = PLATE | {"M_at_20mrad_kNm": 120, "lever_arm_mm": ""}
    assert "Moment at 20 mrad" in measured(read(row).specimens[0])
    drift = read(row | {"rotation_includes": "Storey drift"}).specimens[0]
    assert list(measured(drift)) == ["Ultimate moment, bolt fracture", BROKE]
    assert not read(row | {"rotation_includes": "Connection"}).specimens[0].gauge.includes_panel


def test_the_tstub_layout_and_a_true_stress_curve(read, tmp_path):
    (tmp_path / "tstub_materials.csv").write_text(
        "id,part,stress_measure,strain,stress_MPa\nT,flange,true,0.002,400\nT,flange,true,0.2,660\n"
    )
    (specimen,) = read(TEE).specimens
    tee = specimen.subject
    assert (tee.flange.width, tee.weld) == pytest.approx((160, 4 * sqrt(2)))
    assert tee.flange.steel.curve[1] == pytest.approx((exp(0.2) - 1, 660 / exp(0.2)))
    assert specimen.gauge.compliance == pytest.approx(200 / (200_000 * 8 * 100))
    assert measured(specimen) == {"Initial stiffness": 100e3}


def test_the_model_bears_on_a_given_bearing_diameter(read):
    assert read(TEE | {"bearing_d_mm": 23}).specimens[0].subject.bolts.head_diameter == 23


def test_a_true_tensile_strength_is_converted(read):
    # fu = 500 peaks at a strain of 0.6 (1 - 400/500) = 0.12, where the true stress is 560.
    row = TEE | {"flange_fu_MPa": 560, "stress_measure": "true"}
    assert read(row).specimens[0].subject.flange.steel.fu == pytest.approx(500)


def test_choosing_specimens(read):
    names = [("Smith 1990", "A1"), ("Smith 1990", "A10"), ("Jones", "B")]
    table = read(*(KEYED | {"programme": p, "specimen": s} for p, s in names))
    for patterns, chosen in ((["smith"], "A1 A10"), (["a1", "B"], "A1 B"), (["A*0"], "A10")):
        assert [s.name for s in select(table, patterns).specimens] == chosen.split()
    with pytest.raises(InputError, match="--only: no programme or specimen is 'Brown'"):
        select(table, ["Brown"])

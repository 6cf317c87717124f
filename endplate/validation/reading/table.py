"""A table of tests as specimens. A row that cannot be read is listed, and stops no other."""

import re
from collections.abc import Iterable
from dataclasses import replace
from fnmatch import fnmatchcase
from functools import cache
from pathlib import Path

from endplate.connection.cells import Row, column_key
from endplate.connection.errors import InputError, suggestion
from endplate.connection.joint import Joint, TStub
from endplate.connection.sheet import Sheet, read_sheet
from endplate.validation.reading import (
    end_plate_layout,
    joint_keys,
    measured,
    rotation,
    tstub_layout,
)
from endplate.validation.reading.companions import Companion
from endplate.validation.reading.draft import Draft
from endplate.validation.reading.endings import ending_of
from endplate.validation.reading.specimen import Gauge, LeftOut, Specimen, Table

MAX_SPECIMENS = 2000
_PLATES, _TEES = column_key(end_plate_layout.SIGNATURE), column_key(tstub_layout.SIGNATURE)
# The defaults that move a result enough to be flagged. Bolt heads and the like are only listed.
_WEIGHTY_DEFAULT = re.compile(r"[\w.]+\.(?:fy|fu|pretension|weld) = ")
_PUBLISHED = ("wheeler.csv", "hendrick.csv", "salem.csv", "piluso.csv")
_LABELS = (
    "id", "programme", "specimen", "name", "assumed", "notes", "reference", "skip", "doubts",
    "loading",
)  # fmt: skip
_CYCLIC = "a cyclic test: its peak and its failure are not those of a joint loaded one way"
# Columns of the two layouts that change no comparison.
_DESCRIPTIVE = (
    "type", "use", "test_setup", "n_tension_rows", "peak_passed", "obtained_from", "licence",
    "fabrication", "K_EC3_kN_per_mm", "F_max_authors_model_kN", "missing_features",
    "approximations", "loading_protocol", "M_ye_derived_kNm", "rotation_last_rad",
    "rotation_at_80pc_post_peak_rad", "M_max_other_side_kNm", "curve_points", "points_below_third",
    "outer_gauge_mm", "beam_axial_max_compression_kN",
)  # fmt: skip


def published_tests() -> Table:
    tables = [read_table(Path(__file__).parents[1] / "data" / name) for name in _PUBLISHED]
    return Table(
        "Built-in tests",
        tuple(specimen for table in tables for specimen in table.specimens),
        tuple(row for table in tables for row in table.left_out),
    )


def read_table(path: Path) -> Table:
    sheet = read_sheet(path, _is_column)
    warnings = _check_headings(path, sheet)
    is_tee = bool(sheet.headings.keys() & {_TEES, column_key("tstub.flange_thickness")})
    family = "tstub" if is_tee else "end_plate"
    curves, materials = (Companion(path, holding, family) for holding in ("curves", "materials"))
    specimens, cyclic, left_out, first_rows = [], [], [], dict[str, int]()
    for row in sheet.rows:
        names = _names(row, path.stem)
        try:
            if row.fault:
                raise InputError(f"row {row.number}: {row.fault}")
            if (first := first_rows.setdefault(names[0].casefold(), row.number)) != row.number:
                raise InputError(
                    f"row {row.number}: {names[0]!r:.60} is also the id of row {first}"
                )
            if row.text("skip").lower() not in ("", "no", "false", "0"):
                left_out.append(LeftOut(*names, row.text("skip"), is_fault=False))
            elif _is_cyclic(row):
                cyclic.append(replace(_specimen(row, names, curves, materials), is_core=False))
                left_out.append(LeftOut(*names, _CYCLIC, is_fault=False))
            else:
                specimens.append(_specimen(row, names, curves, materials))
        except InputError as error:
            left_out.append(LeftOut(*names, str(error), is_fault=True))
    if lost := [
        row for row in sheet.rows if row.label("use").lower() == "curve" and not curves.path
    ]:
        warnings.append(f"{len(lost)} rows have a curve, but no {family}_curves.csv is beside them")
    if unread := [s.failure for s in specimens if not ending_of(s.failure).is_understood]:
        words = ", ".join(f"{failure!r:.40}" for failure in list(dict.fromkeys(unread))[:5])
        warnings.append(f"these failure modes name no part, and count as stopped tests: {words}")
    return Table(path.name, tuple(specimens), tuple(left_out), tuple(warnings), tuple(cyclic))


def select(table: Table, patterns: Iterable[str]) -> Table:
    """The rows whose programme, name or id matches a pattern. A programme may be cut short."""

    def matches(row: Specimen | LeftOut, pattern: str) -> bool:
        names, pattern = (
            [n.casefold() for n in (row.programme, row.name, row.id)],
            pattern.casefold(),
        )
        return pattern in names or any(fnmatchcase(name, pattern) for name in names)

    rows: list[Specimen | LeftOut] = [*table.specimens, *table.left_out]
    chosen: list[Specimen | LeftOut] = []
    for pattern in patterns:
        found = [row for row in rows if matches(row, pattern)]
        found = found or [r for r in rows if r.programme.casefold().startswith(pattern.casefold())]
        if not found:
            advice = suggestion(pattern, list(dict.fromkeys(row.programme for row in rows))[:20])
            raise InputError(f"--only: no programme or specimen is {pattern!r:.60}; {advice}")
        chosen += found
    ids = {row.id for row in chosen or rows}
    return replace(
        table,
        specimens=tuple(row for row in table.specimens if row.id in ids),
        left_out=tuple(row for row in table.left_out if row.id in ids),
        cyclic=tuple(row for row in table.cyclic if row.id in ids),
    )


@cache
def _known_columns() -> dict[str, str]:
    """Each column's usual spelling, by column key."""
    layouts = (*end_plate_layout.COLUMNS, *tstub_layout.COLUMNS)
    names = (*_LABELS, *_DESCRIPTIVE, *measured.COLUMNS, *layouts)
    return {column_key(name): name for name in names} | joint_keys.joint_keys()


def _is_column(key: str) -> bool:
    return key in _known_columns() or measured.AT_DEFORMATION.fullmatch(key) is not None


def _check_headings(path: Path, sheet: Sheet) -> list[str]:
    """A misspelt key would leave a default in its place, so it is refused. Returns warnings."""
    if not sheet.rows:
        raise InputError(f"{path}: there are no rows under its headings")
    if len(sheet.rows) > MAX_SPECIMENS:
        raise InputError(f"{path}: it has more specimens than the limit of {MAX_SPECIMENS}")
    if not sheet.headings.keys() & {"units", _PLATES, _TEES}:
        raise InputError(
            f"{path}: it needs a units column beside the joint file's keys, or else the column "
            f"{end_plate_layout.SIGNATURE} (end plates) or {tstub_layout.SIGNATURE} (T-stubs)"
        )
    unknown = {key: text for key, text in sheet.headings.items() if not _is_column(key)}
    for key, text in unknown.items():
        table = key.partition(".")[0] + "."
        keys = [name for known, name in _known_columns().items() if known.startswith(table)]
        if "." in key and keys:
            raise InputError(f"{path}: column {text}: unknown key; {suggestion(text, keys)}")
    return [f"these columns are not used: {', '.join(unknown.values())}"] if unknown else []


def _names(row: Row, default_programme: str) -> tuple[str, str, str]:
    """The id, the programme and the name."""
    programme = row.label("programme") or default_programme
    name = row.label("specimen") or row.label("name") or row.label("id") or f"row {row.number}"
    return row.label("id") or f"{programme} {name}", programme, name


def _is_cyclic(row: Row) -> bool:
    loading = row.text("loading").lower()
    if loading and not loading.startswith(("mono", "cyc")):
        raise row.error("loading", f"unknown value {loading!r:.40}; write monotonic or cyclic")
    return loading.startswith("cyc")


def _specimen(
    row: Row, names: tuple[str, str, str], curves: Companion, materials: Companion
) -> Specimen:
    draft = Draft(row, names[0])
    key = row.label("id") or names[2]
    layout = end_plate_layout if row.text(end_plate_layout.SIGNATURE) else tstub_layout
    in_layout = bool(row.text(layout.SIGNATURE))
    if not in_layout:
        if "units" not in row.headings:
            raise row.error(
                _PLATES if _PLATES in row.headings else _TEES, "missing; it is required"
            )
        if row.text("units").upper() not in ("SI", "US"):
            raise row.error("units", "write SI (mm, MPa, kN, kNm) or US (in, ksi, kip, kip-ft)")
    joint_keys.fill(draft)
    is_tee = layout is tstub_layout if in_layout else "tstub.flange_thickness" in draft.values
    materials.fill_materials(draft, key, is_tee)
    if in_layout:
        if row.text("units").upper() not in ("", "SI"):
            raise row.error("units", f"must be SI beside {layout.SIGNATURE}")
        layout.fill(draft)
        joint_keys.fill(draft)  # again, so that a key overrides what the layout made of the row
    subject = draft.build()
    curve = curves.curve(key, is_tee)
    measurements = measured.measurements_of(row, subject, curve)
    ending = measured.failure_of(row)
    if not (measurements or ending.parts):
        raise InputError(f"row {row.number}: it has no measured result, such as test.ultimate")
    notes = row.label("notes")
    if isinstance(subject, TStub):
        gauge: Gauge | None = tstub_layout.gauge_of(row, subject)
    else:
        gauge = rotation.gauge_of(row, subject)
    if gauge is None:
        curve = ()
        measurements = tuple(
            m for m in measurements if not (m.is_stiffness or m.kind.endswith("deformation"))
        )
        notes += " Rotations are not compared: they include the beam's, and there is no lever arm."
    is_joints_own = gauge == Gauge(includes_beam=False)
    return Specimen(
        *names,
        subject=subject,
        measurements=measurements,
        failure=ending.words,
        failed_parts=ending.parts,
        curve=curve,
        gauge=gauge or Gauge(),
        inferred=_inferred(draft, subject),
        notes=notes.strip(),
        reference=row.label("reference"),
        broke=ending.broke,
        buckled=ending.buckled,
        doubts=row.text("doubts"),
        is_core=is_joints_own and not row.text("doubts"),
    )


def _inferred(draft: Draft, subject: Joint | TStub) -> tuple[str, ...]:
    """What the table says was assumed, what was worked out from it, and what was left blank."""
    declared = [name for name in map(str.strip, draft.row.label("assumed").split(";")) if name]
    defaults = [note for note in subject.assumptions if _WEIGHTY_DEFAULT.match(note)]
    defaulted = {note.partition(" = ")[0] for note in defaults}
    return (*(name for name in declared if name not in defaulted), *draft.inferred, *defaults)

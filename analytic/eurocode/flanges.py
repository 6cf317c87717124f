"""Divides the end plate and the column flange into runs of bolt rows (6.2.6.4, 6.2.6.5)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import NamedTuple

from endplate.analytic.core.details import stiffeners_at_flanges
from endplate.analytic.core.layout import Layout
from endplate.analytic.core.prediction import NotApplicable
from endplate.analytic.core.working import Working
from endplate.analytic.eurocode import tstub
from endplate.analytic.eurocode.tstub import Lengths, Run
from endplate.connection.joint import Column, Joint


@dataclass(frozen=True)
class Flange:
    """A plate in bending. Its runs hold every tension row once, outermost first."""

    part: str  # "plate" or "column"
    t: float
    fy: float
    runs: tuple[Run, ...]


class _Crossing(NamedTuple):
    """A flange or stiffener, between the lines where its hinges form."""

    top: float
    bottom: float


def end_plate(joint: Joint, layout: Layout, work: Working) -> Flange:
    beam, plate, column = joint.beam, joint.plate, joint.support.column
    w = work.given("w", "gauge", joint.bolts.gauge)
    work.given("tp", "plate thickness", plate.thickness)
    work.given("fy[plate]", "plate yield stress", plate.steel.fy, "stress")
    e = work.add("e[plate]", "(bp - w)/2", (plate.width - w) / 2, "length", "Figure 6.8")
    e_min = min(e, (column.width - w) / 2) if column else e
    crossings = [_Crossing(-0.8 * beam.weld, beam.flange_thickness + 0.8 * beam.weld)]
    crossings += [
        _Crossing(s.position - 0.8 * s.weld, s.position + s.thickness + 0.8 * s.weld)
        for s in joint.web_stiffeners
    ]
    if layout.stiffeners:
        work.warn("The standard has no web stiffener on an end plate; Table 6.5 is used for it.")

    runs = _extension(joint, layout, e, e_min, crossings, work)
    if layout.inner:
        m = (w - beam.web_thickness) / 2 - 0.8 * beam.web_weld
        work.add("m[plate]", "(w - twb)/2 - 0.8*leg", m, "length", "Figure 6.2")
        runs += _runs("plate", layout.inner, len(layout.outer), m, e, e_min, crossings, work)
    return Flange("plate", plate.thickness, plate.steel.fy, tuple(runs))


def column_flange(joint: Joint, column: Column, layout: Layout, work: Working) -> Flange:
    w = joint.bolts.gauge
    work.given("tfc", "column flange thickness", column.flange_thickness)
    work.given("fy[column]", "column yield stress", column.steel.fy, "stress")
    e = work.add("e[column]", "(bc - w)/2", (column.width - w) / 2, "length", "Figure 6.8")
    m = (w - column.web_thickness) / 2 - 0.8 * column.radius
    work.add("m[column]", "(w - twc)/2 - 0.8*rc", m, "length", "Figure 6.8")
    centre = stiffeners_at_flanges(joint).get("tension")
    reach = column.stiffener_thickness / 2 + 0.8 * column.stiffener_weld  # Figure 6.11
    crossings = [] if centre is None else [_Crossing(centre - reach, centre + reach)]
    e_min = min(e, (joint.plate.width - w) / 2)
    runs = _runs("column", layout.outer + layout.inner, 0, m, e, e_min, crossings, work)
    return Flange("column", column.flange_thickness, column.steel.fy, tuple(runs))


def _extension(
    joint: Joint, layout: Layout, e: float, e_min: float, crossings: list[_Crossing], work: Working
) -> list[Run]:
    if not layout.outer:
        return []
    plate, w, rib = joint.plate, joint.bolts.gauge, layout.rib
    ex = work.given(
        "ex", "outer row to the plate's end (e1)", plate.tension_extension + layout.outer[0]
    )
    if rib:
        work.warn(
            "The standard has no rib on an extension; it is treated as the web of a column "
            "whose end row is next to a stiffener (Table 6.5)."
        )
        m = (w - rib.thickness) / 2 - 0.8 * rib.weld
        work.add("m[rib]", "(w - ts)/2 - 0.8*leg", m, "length", "Figure 6.2")
        return _runs("plate", layout.outer, 0, m, e, e_min, crossings, work, e1=ex)
    if len(layout.outer) > 1:
        raise NotApplicable(
            f"it covers one row on an unstiffened extension; this joint has {len(layout.outer)}"
        )
    mx = crossings[0].top - layout.outer[0]
    work.add("mx", "(row to the flange) - 0.8*leg", mx, "length", "Figure 6.10")
    _require_room(mx)
    n = work.add("n[plate 1]", "min(ex, 1.25*mx)", min(ex, 1.25 * mx), "length", "Table 6.2")
    return [Run.single(layout.outer[0], mx, n, tstub.extension(mx, ex, e, w, plate.width))]


def _runs(
    part: str,
    rows: Sequence[float],
    rows_before: int,
    m: float,
    e: float,
    e_min: float,
    crossings: list[_Crossing],
    work: Working,
    e1: float | None = None,
) -> list[Run]:
    _require_room(m)
    n = min(e_min, 1.25 * m)
    where = row_label(rows_before, rows_before + len(rows) - 1)
    work.add(f"n[{part} {where}]", "min(e_min, 1.25*m)", n, "length", "Table 6.2")
    inner = tstub.open_end(m, e)

    def end(row: float, side: str, gaps: list[float], otherwise: Lengths) -> Lengths:
        if not gaps:
            return otherwise
        label = f"{part} {rows_before + rows.index(row) + 1}{side}"
        m2 = work.add(f"m2[{label}]", "row to the flange or stiffener", min(gaps), "length")
        alpha = tstub.alpha(m, e, m2)
        work.add(f"alpha[{label}]", "from m/(m + e), m2/(m + e)", alpha, "number", "Figure 6.11")
        return tstub.stiffened_end(m, e, alpha)

    runs = []
    start = inner if e1 is None else tstub.free_end(m, e, e1)
    for _, group in groupby(rows, key=lambda y: sum(c.top < y for c in crossings)):
        run = tuple(group)
        top = end(run[0], "", [run[0] - c.bottom for c in crossings if c.top < run[0]], start)
        below = [c.top - run[-1] for c in crossings if c.top >= run[-1]]
        bottom = end(run[-1], ", below", below, inner)
        if top is not start and below:
            # Where alpha is capped at 8, a second stiffener must not shorten the pattern.
            bottom = max(bottom, inner, key=lambda lengths: lengths.nc)
        runs.append(Run(run, m, n, top, bottom, inner))
    return runs


def row_label(first: int, last: int) -> str:
    """Rows are numbered from 1, outermost first."""
    return f"{first + 1}" if first == last else f"{first + 1}-{last + 1}"


def _require_room(m: float) -> None:
    if m <= 0:
        raise NotApplicable("a bolt lies within a weld or root fillet, so m is not positive")

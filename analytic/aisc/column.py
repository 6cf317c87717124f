"""The yield-line parameter Yc of a continuous column's flange."""

from math import sqrt

from endplate.analytic.aisc.plate import EndPlate
from endplate.analytic.core.details import stiffeners_at_flanges, warn_of_other_stiffeners
from endplate.analytic.core.working import Working
from endplate.connection.joint import Column


def flange_moment(
    plate: EndPlate, column: Column, work: Working, clause: str
) -> tuple[float, float]:
    """Yc and Mcf."""
    bfc = work.given("bfc", "column flange width", column.width)
    tfc = work.given("tfc", "column flange thickness", column.flange_thickness)
    Fyc = work.given("Fyc", "column yield stress", column.steel.fy, "stress")
    g = plate.joint.bolts.gauge
    sc = work.add("sc", "sqrt(bfc*g)/2", sqrt(bfc * g) / 2, "length", clause)
    warn_of_other_stiffeners(plate.joint, work)
    if column.axial:
        work.warn(f"The column's axial force of {work.show(column.axial, 'force')} is ignored.")
    if (centre := stiffeners_at_flanges(plate.joint).get("tension")) is not None:
        formula, Yc = _stiffened(plate, bfc, sc, column.stiffener_thickness, centre, work)
    else:
        formula, Yc = _unstiffened(plate, bfc, sc, work)
    if plate.is_flush:
        work.warn(
            "Yc for a flush plate on a continuous column is adapted from the guide's other "
            "patterns, and was not checked against a source."
        )
    work.add("Yc", formula, Yc, "length", clause)
    return Yc, work.add("Mcf", "Fyc*tfc^2*Yc", Fyc * tfc**2 * Yc, "moment", clause)


def _unstiffened(plate: EndPlate, bfc: float, s: float, work: Working) -> tuple[str, float]:
    h, g, pb = plate.arms(), plate.joint.bolts.gauge, plate.pb
    if plate.code == "2F":
        return "bfc*h1/sc + 4*h1*sc/g", bfc * h[1] / s + 4 * h[1] * s / g
    if plate.code == "8ES":
        c = work.add("c", "pfo + tf + pfi", h[2] - h[3], "length")
        along = h[1] * (pb + c / 2 + s) + h[2] * (pb / 2 + c / 4) + h[3] * (pb + c) / 2 + h[4] * s
        return (
            "(bfc/2)*(h1 + h4)/sc + (2/g)*(h1*(pb + c/2 + sc) + h2*(pb/2 + c/4) "
            "+ h3*(pb/2 + c/2) + h4*sc) + g/2"
        ), bfc / 2 * (h[1] + h[4]) / s + 2 / g * along + g / 2
    o, i = h  # the numbers of the outer and the inner row
    c = work.add("c", f"h{o} - h{i}", h[o] - h[i], "length")
    along = h[i] * (s + 3 * c / 4) + h[o] * (s + c / 4) + c**2 / 2
    return (
        f"(bfc/2)*(h{i} + h{o})/sc + (2/g)*(h{i}*(sc + 3*c/4) + h{o}*(sc + c/4) + c^2/2) + g/2"
    ), bfc / 2 * (h[i] + h[o]) / s + 2 / g * along + g / 2


def _stiffened(
    plate: EndPlate, bfc: float, s: float, tsc: float, centre: float, work: Working
) -> tuple[str, float]:
    h, g, pb = plate.arms(), plate.joint.bolts.gauge, plate.pb
    inner = plate.pfi + plate.joint.beam.flange_thickness - (centre + tsc / 2)
    psi = work.given("psi", "inner row to the stiffener, at most sc", min(inner, s))
    if plate.code == "2F":
        return (
            "(bfc/2)*h1*(1/psi + 1/sc) + (2/g)*h1*(psi + sc)",
            bfc / 2 * h[1] * (1 / psi + 1 / s) + 2 / g * h[1] * (psi + s),
        )
    if plate.code == "4F":
        along = h[1] * (psi + 0.75 * pb) + h[2] * (s + 0.25 * pb)
        return (
            "(bfc/2)*(h1/psi + h2/sc) + (2/g)*(h1*(psi + 0.75*pb) + h2*(sc + 0.25*pb)) + g/2",
            bfc / 2 * (h[1] / psi + h[2] / s) + 2 / g * along + g / 2,
        )
    pso = work.given("pso", "outer row to the stiffener", plate.pfo + centre - tsc / 2)
    if plate.code == "8ES":
        across = h[1] / s + h[2] / pso + h[3] / psi + h[4] / s
        outside = h[1] * (s + pb / 4) + h[2] * (pso + 3 * pb / 4)
        inside = h[3] * (psi + pb / 4) + h[4] * (s + 3 * pb / 4)
        return (
            "(bfc/2)*(h1/sc + h2/pso + h3/psi + h4/sc) + (2/g)*(h1*(sc + pb/4) "
            "+ h2*(pso + 3*pb/4) + h3*(psi + pb/4) + h4*(sc + 3*pb/4) + pb^2) + g"
        ), bfc / 2 * across + 2 / g * (outside + inside + pb**2) + g
    across = h[1] * (1 / s + 1 / psi) + h[0] * (1 / s + 1 / pso)
    return (
        "(bfc/2)*(h1*(1/sc + 1/psi) + h0*(1/sc + 1/pso)) + (2/g)*(h1*(sc + psi) + h0*(sc + pso))",
        bfc / 2 * across + 2 / g * (h[1] * (s + psi) + h[0] * (s + pso)),
    )

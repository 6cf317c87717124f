"""AISC Design Guide 4, 2nd edition (Murray and Sumner): thick extended end plates."""

from dataclasses import replace
from math import sqrt

from endplate.analytic.aisc import bolts
from endplate.analytic.aisc._result import Limit, assemble, least
from endplate.analytic.aisc.bolts import PHI, PHI_B
from endplate.analytic.aisc.column import flange_moment
from endplate.analytic.aisc.plate import plate_moment, recognise
from endplate.analytic.core.layout import warn_of_omissions
from endplate.analytic.core.prediction import Prediction, Step
from endplate.analytic.core.resistances import Resistances
from endplate.analytic.core.working import Working
from endplate.connection.joint import Joint

_SOURCE = "AISC DG4"
_CLAUSE = "chapter 3"
_COVERED = ("4E", "4ES", "8ES")
_NOT_CHECKED = ("shear in the plate's extension", "the column's web and panel zone")


def predict(joint: Joint) -> Prediction:
    work = Working(joint.units, _SOURCE)
    plate = recognise(joint, _COVERED, work)
    Y, Mpl = plate_moment(plate, work, _CLAUSE, to_face=False, short="s")
    _, Mnp = bolts.no_prying(plate, work, _CLAUSE)
    phi_Mnp = work.add("phi_Mnp", "0.75*Mnp", PHI * Mnp, "moment", _CLAUSE)
    tp_req = sqrt(1.11 * phi_Mnp / (PHI_B * joint.plate.steel.fy * Y))
    work.add("tp_req", "sqrt(1.11*phi_Mnp/(0.90*Fpy*Y))", tp_req, "length", _CLAUSE)
    thick = work.add("M_thick", "0.90*Mpl/1.11", PHI_B * Mpl / 1.11, "moment", _CLAUSE)
    bolt = bolts.rupture(Mnp)
    limits = [bolt.factored(PHI), Limit(thick, "plate", "the plate stops being thick")]
    thin = ["plate"] if thick < phi_Mnp else []
    others, thick_column = [], 0.0
    if column := joint.support.column:
        Yc, Mcf = flange_moment(plate, column, work, _CLAUSE)
        tfc_req = sqrt(1.11 * phi_Mnp / (PHI_B * column.steel.fy * Yc))
        work.add("tfc_req", "sqrt(1.11*phi_Mnp/(0.90*Fyc*Yc))", tfc_req, "length", _CLAUSE)
        work.add("phi_Rn", "0.90*Mcf/(d - tf)", PHI_B * Mcf / plate.flange_arm, "force", _CLAUSE)
        thick_column = PHI_B * Mcf / 1.11
        work.add("M_thick_column", "0.90*Mcf/1.11", thick_column, "moment", _CLAUSE)
        limits.append(Limit(thick_column, "column", "the column flange stops being thick"))
        others.append(Limit(Mcf, "column", "column flange mechanism"))
        thin += ["column flange"] if thick_column < phi_Mnp else []
    for part in thin:
        work.warn(
            f"The {part} is thinner than the guide requires for these bolts. Prying, which it "
            "does not model, will break them below Mnp."
        )
    bolts.warn_of_tightening(plate, work, snug_allowed=joint.load.protocol == "monotonic")
    warn_of_omissions(joint, work, column=False)
    prediction = assemble(plate, work, Mpl, bolt, least(limits), _NOT_CHECKED, others)
    return replace(prediction, resistances=Resistances((Mpl,), phi_Mnp, thick, thick_column))


def design_steps(joint: Joint, Mu: float) -> tuple[Step, ...]:
    work = Working(joint.units, _SOURCE)
    plate = recognise(joint, _COVERED, Working(joint.units, _SOURCE))
    work.given("M", "required strength", Mu, "moment")
    work.add("Ffu", "M/(d - tf)", Mu / plate.flange_arm, "force", _CLAUSE)
    bolts.required_diameter(plate, Mu, PHI, work, _CLAUSE)
    return tuple(work.steps)

"""What each method asks of a trial joint before it passes, and the working that it shows."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from endplate.analytic.aisc import aisc358, dg4, dg16, dg39
from endplate.analytic.core.prediction import Prediction, Quantity, Step
from endplate.analytic.core.working import ROUNDING
from endplate.analytic.papers import hendrick, seismic_4e, wheeler
from endplate.connection.joint import Joint

# The part that is made as small as it can be; the other is then the smallest that suits it.
First = Literal["plate", "bolt"]


@dataclass(frozen=True)
class Demand:
    moment: float
    framing: hendrick.Framing = "III"
    service_moment: float | None = None


@dataclass(frozen=True)
class Check:
    """It passes if `provided` reaches `required`. None means that the equation has no answer."""

    name: str
    required: float
    provided: float | None
    part: str | None  # that to strengthen if it fails
    quantity: Quantity = "moment"

    @property
    def ratio(self) -> float:
        return (self.provided or 0.0) / self.required

    @property
    def passes(self) -> bool:
        return self.ratio >= 1 - ROUNDING


def _strength(joint: Joint, prediction: Prediction, demand: Demand) -> list[Check]:
    part = prediction.design_governs or prediction.governs
    return [Check("design moment", demand.moment, prediction.design_moment, part)]


def _own(joint: Joint, prediction: Prediction, demand: Demand) -> list[Check]:
    if prediction.design_moment is not None:
        return _strength(joint, prediction, demand)
    return [Check("moment, unfactored", demand.moment, prediction.moment, prediction.governs)]


def _hendrick(joint: Joint, prediction: Prediction, demand: Demand) -> list[Check]:
    Mu = demand.moment / hendrick.WORKING_FRACTION[demand.framing]
    # Where the bolt equations give out above the plate's moment, the bolts are good up to that.
    bolt = prediction.bolt_moment or prediction.moment
    return [
        Check("plate moment against Mu", Mu, prediction.plate_moment, "plate"),
        Check("bolt moment against Mu", Mu, bolt, "bolt"),
    ]


def _seismic(joint: Joint, prediction: Prediction, demand: Demand) -> list[Check]:
    Mcon = _known(prediction, "Mcon")
    bolt = prediction.bolt_moment or prediction.moment
    return [
        Check("Mcon, bolts without prying", demand.moment, Mcon, "bolt"),
        Check("plate moment against Mcon", Mcon, prediction.plate_moment, "plate"),
        Check("bolt moment with prying", demand.moment, bolt, "bolt"),
    ]


def _wheeler(joint: Joint, prediction: Prediction, demand: Demand) -> list[Check]:
    bolt, value = _known(prediction, "phi_Mcb"), prediction.value
    checks = [
        Check("phi_Mcb against M*", demand.moment, bolt, "bolt"),
        Check("phi_Mcp against phi_Mcb, so that the bolts govern", bolt, value("phi_Mcp"), "plate"),
        Check("tmax against tp", joint.plate.thickness, value("tmax"), "bolt", "length"),
    ]
    if Ms := demand.service_moment:
        checks.append(Check("phi_Mcbs against Ms*", Ms, value("phi_Mcbs"), "bolt"))
        checks.append(Check("phi_Mcps against Ms*", Ms, value("phi_Mcps"), "plate"))
    return checks


def _dg4(joint: Joint, prediction: Prediction, demand: Demand) -> list[Check]:
    """The plate and the column flange must stay thick until the bolts break."""
    bolt, value = _known(prediction, "phi_Mnp"), prediction.value
    checks = [
        Check("phi_Mnp against Mu", demand.moment, bolt, "bolt"),
        Check("thick plate, against phi_Mnp", bolt, value("M_thick"), "plate"),
    ]
    if joint.support.column:
        name = "thick column flange, against phi_Mnp"
        checks.append(Check(name, bolt, value("M_thick_column"), "column"))
    return checks


def _known(prediction: Prediction, symbol: str) -> float:
    value = prediction.value(symbol)
    assert value is not None, f"{symbol} always has an answer"
    return value


@dataclass(frozen=True)
class Procedure:
    first: First
    checks: Callable[[Joint, Prediction, Demand], list[Check]] = _strength
    steps: Callable[[Joint, Demand], tuple[Step, ...]] = lambda joint, demand: ()
    own_moment: Callable[[Joint], float | None] | None = None  # used if none is given


OWN_METHOD = Procedure("plate", _own)
PROCEDURES: Mapping[str, Procedure] = {
    "hendrick": Procedure(
        "plate", _hendrick, lambda j, d: hendrick.design_steps(j, d.moment, d.framing)
    ),
    "seismic-4e": Procedure(
        "bolt",
        _seismic,
        lambda j, d: seismic_4e.design_steps(j, d.moment),
        seismic_4e.required_moment,
    ),
    "wheeler": Procedure(
        "bolt", _wheeler, lambda j, d: wheeler.design_steps(j, d.moment, d.service_moment)
    ),
    "aisc-dg16": Procedure("plate", steps=lambda j, d: dg16.design_steps(j, d.moment)),
    "aisc-dg4": Procedure("bolt", _dg4, lambda j, d: dg4.design_steps(j, d.moment)),
    "aisc-358": Procedure(
        "bolt",
        steps=lambda j, d: aisc358.design_steps(j, d.moment),
        own_moment=aisc358.required_moment,
    ),
    "aisc-dg39": Procedure("bolt", steps=lambda j, d: dg39.design_steps(j, d.moment)),
    "en1993-1-8": Procedure("plate"),
}

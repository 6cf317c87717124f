"""The thinnest stock plate and the smallest bolt that pass a method's design procedure."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isfinite

from endplate.analytic.core.prediction import NotApplicable, Prediction, Step
from endplate.analytic.design.stock import PLATES, resized
from endplate.analytic.own_method import MethodFailed, OwnFunction, as_method
from endplate.analytic.papers.hendrick import WORKING_FRACTION, Framing
from endplate.analytic.procedures import Check, Demand, First, Procedure, own_checks
from endplate.analytic.registry import PROCEDURES
from endplate.connection.bolts import stock_sizes
from endplate.connection.checks import check_joint
from endplate.connection.errors import InputError, suggestion
from endplate.connection.joint import Joint
from endplate.connection.units import show

_REMEDIES: dict[str | None, str] = {
    "bolt": "Use a stronger grade of bolt, more bolts in tension, or a deeper beam or haunch.",
    "plate": "Use a stronger or stiffened plate, or move the bolts closer to the flange and web.",
    "column": "The column limits the joint: use a heavier one, or stiffen its flange and web.",
    "beam": "The beam limits the joint: use a larger or stronger one, or a haunch.",
    None: "Change the layout, the materials or the beam.",
}


@dataclass(frozen=True)
class Sizing:
    """What `size_joint` returns.

    Attributes:
        joint: the sized joint. If nothing passes, the trial that came closest.
        moment: the moment designed for, in N mm.
        prediction: the method's answer for that joint, with its working.
        checks: each requirement, with `name`, `required`, `provided`, `ratio` and `passes`.
        steps: the design procedure's working.
        advice: what to change, if nothing passes.
        warnings: about the sizing; the method's own are in the prediction.
    """

    joint: Joint
    moment: float
    prediction: Prediction
    checks: tuple[Check, ...]
    steps: tuple[Step, ...]
    advice: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def passes(self) -> bool:
        """Whether every check passes."""
        return all(check.passes for check in self.checks)


def _margin(trial: Sizing) -> float:
    return min(check.ratio for check in trial.checks)


def size_joint(
    joint: Joint,
    moment: float | None,
    method: str | OwnFunction,
    *,
    framing: Framing | None = None,
    service_moment: float | None = None,
    first: First | None = None,
    plates: Sequence[float] | None = None,
) -> Sizing:
    """Size the plate's thickness and the bolts, leaving the rest of the joint as it is.

    Args:
        joint: the joint to start from.
        moment: N mm: the working moment for hendrick and the factored one for the others. With
            None, seismic-4e and aisc-358 find it from the beam.
        method: a built-in method's id, or your own function of a joint.
        framing: for hendrick: "I" (rigid) or "III" (semi-rigid, the default).
        service_moment: for wheeler, in N mm.
        first: "plate" or "bolt": which to make least, if not as the method does.
        plates: thicknesses in mm, to try in place of the stock ones.

    Returns:
        A Sizing. Look at its `passes`: finding no size that passes is not an error.

    Raises:
        InputError: an argument is wrong, or the method does not cover the joint.
    """
    procedure = _look_up(method)
    _check_options(method, framing, service_moment, first, plates)

    def demand_on(trial: Joint) -> Demand:
        # A moment found from the beam can depend on the plate, which moves the hinge.
        return Demand(_moment(trial, moment, method, procedure), framing or "III", service_moment)

    demand_on(joint)  # a bad moment is reported before anything is tried
    thicknesses = sorted(PLATES[joint.units] if plates is None else plates)
    fitting, misfits = _bolts_that_fit(joint)
    refusals: list[NotApplicable] = []

    def search(bolts: Sequence[str]) -> Sizing | None:
        """The first trial that passes, or else the closest. Strength is not monotonic in either
        size, so every smaller pair is tried."""
        sizes = [(thickness, bolt) for thickness in thicknesses for bolt in bolts]
        if (first or procedure.first) == "bolt":
            sizes = [(thickness, bolt) for bolt in bolts for thickness in thicknesses]
        closest = None
        for size in sizes:
            candidate = resized(joint, *size)
            try:
                prediction = procedure.predict(candidate)
            except NotApplicable as refusal:
                refusals.append(refusal)
                continue
            demand = demand_on(candidate)
            checks = tuple(procedure.checks(candidate, prediction, demand))
            trial = Sizing(candidate, demand.moment, prediction, checks, ())
            if trial.passes:
                return trial
            if closest is None or _margin(trial) > _margin(closest):
                closest = trial
        return closest

    chosen = search(fitting)
    if chosen is None:
        raise InputError(f"method: cannot design this joint: {refusals[0]}")
    demand = demand_on(chosen.joint)
    failure = next((r for r in refusals if isinstance(r, MethodFailed)), None)
    warnings = [f"Some sizes were skipped: {failure}."] if failure else []
    if procedure.own_moment is None and demand.moment > joint.beam.plastic_moment:
        plastic = show(joint.beam.plastic_moment, "moment", joint.units)
        warnings.append(f"The moment is above the beam's own plastic moment, {plastic}.")
    if chosen.passes and chosen.prediction.moment and chosen.prediction.moment < demand.moment:
        warnings.append("The joint passes, but the method's nominal moment is below the demand.")
    advice = () if chosen.passes else _advice(chosen, search(list(misfits)), misfits)
    steps = procedure.steps(chosen.joint, demand)
    return replace(chosen, steps=steps, advice=advice, warnings=tuple(warnings))


def _look_up(method: str | OwnFunction) -> Procedure:
    if not isinstance(method, str):
        return Procedure("", as_method(method), "plate", checks=own_checks)
    if method not in PROCEDURES:
        hint = suggestion(method, list(PROCEDURES))
        raise InputError(f"method: unknown method {method!r}; {hint}")
    return PROCEDURES[method]


def _check_options(
    method: object,
    framing: Framing | None,
    service_moment: float | None,
    first: First | None,
    plates: Sequence[float] | None,
) -> None:
    if framing is not None and method != "hendrick":
        raise InputError("framing: applies only to the method hendrick")
    if framing is not None and framing not in WORKING_FRACTION:
        raise InputError(f"framing: must be I (rigid) or III (semi-rigid), not {framing!r}")
    if service_moment is not None:
        if method != "wheeler":
            raise InputError("service moment: applies only to the method wheeler")
        _require_positive("service moment", service_moment)
    if first not in (None, "plate", "bolt"):
        raise InputError(f"first: must be plate or bolt, not {first!r}")
    if plates is not None and len(plates) == 0:
        raise InputError("plates: give at least one thickness")
    for thickness in plates or ():
        _require_positive("plates", thickness)


def _require_positive(key: str, value: float) -> None:
    if not (isfinite(value) and value > 0):
        raise InputError(f"{key}: must be greater than zero, and finite")


def _moment(joint: Joint, moment: float | None, method: object, procedure: Procedure) -> float:
    if moment is not None:
        _require_positive("moment", moment)
        return moment
    if procedure.own_moment is None:
        raise InputError("moment: missing; only seismic-4e and aisc-358 find it from the beam")
    try:
        moment = procedure.own_moment(joint)
    except NotApplicable as refusal:
        raise InputError(f"method: cannot design this joint: {refusal}") from None
    if moment is None:
        raise InputError(f"moment: missing; give it, or a span from which {method} can find it")
    return moment


def _bolts_that_fit(joint: Joint) -> tuple[list[str], dict[str, str]]:
    """The sizes that can be built, and why each other cannot. The joint's own is among them."""
    sizes = dict.fromkeys((*stock_sizes(joint.bolts.size), joint.bolts.size))
    joints = [resized(joint, joint.plate.thickness, size) for size in sizes]
    fitting, misfits = [], {}
    for trial in sorted(joints, key=lambda trial: trial.bolts.diameter):
        try:
            check_joint(trial)
            fitting.append(trial.bolts.size)
        except InputError as error:
            misfits[trial.bolts.size] = str(error)
    if not fitting:
        raise InputError(misfits[joint.bolts.size])
    return fitting, misfits


def _advice(closest: Sizing, misfit: Sizing | None, why: dict[str, str]) -> tuple[str, ...]:
    units = closest.joint.units
    failed = [check for check in closest.checks if not check.passes]
    advice = []
    for check in failed:
        provided = check.provided
        has = "no answer" if provided is None else show(provided, check.quantity, units)
        needs = show(check.required, check.quantity, units)
        advice.append(f"Closest trial, {check.name}: {has}, where {needs} is needed.")
    if misfit and misfit.passes:
        size = misfit.joint.bolts.size
        plate = show(misfit.joint.plate.thickness, "length", units)
        advice.append(f"Size {size} bolts and a {plate} plate would pass, given room: {why[size]}.")
    return (*advice, *dict.fromkeys(_REMEDIES[check.part] for check in failed))

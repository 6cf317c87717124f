"""Loads a joint until it reaches a limit state."""

from dataclasses import dataclass

import numpy as np

from endplate.fe_models.output.readings import DEFORMATION_PARTS, Reading
from endplate.fe_models.solution import FailureMode, Floats, Part, Progress
from endplate.fe_models.stepping.load_stepper import LoadStepper, NoEquilibrium

BOLT_FRACTURE = 0.10  # plastic strain of a shank, over two diameters
PLATE_LIMIT = 0.10  # plastic strain through the plate or column flange, over two thicknesses
BEAM_LIMIT = 0.03  # plastic rotation of the beam, rad
ROTATION_LIMIT = 0.2  # rad; a tee may open by this times twice its gauge
LOAD_DROP = 0.05  # from the peak

MAX_STEPS = 200
_PLASTIC_PARTS: dict[FailureMode, list[Part]] = {
    "plate": [Part.PLATE, Part.WELD, Part.STIFFENER],
    "bolt": [Part.SHANK],
    "beam": [Part.BEAM],
    "column": [Part.COLUMN],
}


@dataclass(frozen=True)
class Limit:
    description: str
    mode: FailureMode | None  # None: the part that has done the most plastic work
    used: float  # 1 at the limit


def load_to_limit(
    stepper: LoadStepper, progress: Progress, step_scale: float = 1.0, until: float | None = None
) -> tuple[str, FailureMode]:
    """`step_scale` scales the steps. Raises `NoEquilibrium` if they shrink to nothing."""
    first, largest = step_sizes(stepper)
    increment, done = first, 0.0
    history = [_limits(stepper, until)]
    while len(stepper.readings) <= MAX_STEPS:
        if (used := max(limit.used for limit in history[-1])) >= 1:
            return _ended(stepper, history)
        done = max(done, max(used, 0) ** 0.5)
        progress("Loading", done)
        if stepper.step(increment):
            history.append(_limits(stepper, until))
            increment *= _growth(stepper, step_scale, history)
            increment = min(increment, step_scale * largest)
        elif (increment := increment / 3) < first / 100:
            raise NoEquilibrium("no equilibrium was found, even with a very small step")
    raise NoEquilibrium(f"no limit was reached in {MAX_STEPS} steps")


def step_sizes(stepper: LoadStepper) -> tuple[float, float]:
    """The first step, which stays elastic, and the largest."""
    geometry, actuator = stepper.model.geometry, stepper.model.actuator
    steel, lever = geometry.walls[0].steel, geometry.depth if actuator.load else 1.0
    beam_yields = steel.fy / steel.E * actuator.reach * (2 / geometry.depth if actuator.load else 1)
    opening = geometry.bolts.diameter / lever
    return min(0.1 * beam_yields, opening / 300), opening / 8


def fracture_limits(reading: Reading) -> list[Limit]:
    strain = f"reached {PLATE_LIMIT:.0%} mean plastic strain through its thickness"
    return [
        Limit(
            f"a bolt fractured, at {BOLT_FRACTURE:.0%} plastic strain over two diameters",
            "bolt",
            reading.bolt_strain / BOLT_FRACTURE,
        ),
        Limit(f"the plate {strain}", "plate", reading.plate_ductility / PLATE_LIMIT),
        Limit(f"the column flange {strain}", "column", reading.column_ductility / PLATE_LIMIT),
    ]


def utilisation(stepper: LoadStepper) -> dict[str, Floats]:
    """By event, at each step."""
    geometry = stepper.model.geometry
    events = {
        "bolt fracture": True,
        "plate fracture": True,
        "column flange fracture": geometry.support.column,
        "beam flange buckling": stepper.model.actuator.load and not geometry.reversing,
        "rotation limit": not geometry.reversing,
        "loss of load": not geometry.reversing,
    }
    steps = [_limits(stepper, None, step + 1) for step in range(len(stepper.readings))]
    return {
        event: np.array([max(limits[index].used, 0.0) for limits in steps], float)
        for index, (event, possible) in enumerate(events.items())
        if possible
    }


def _limits(stepper: LoadStepper, until: float | None, steps: int | None = None) -> list[Limit]:
    readings = stepper.readings[:steps]
    reading, start = readings[-1], readings[0]
    peak = max(r.load for r in readings)
    bending = stepper.model.actuator.load is not None
    turned = reading.deformation - start.deformation
    if until is not None:
        return [Limit("the deformation that was asked for was reached", None, turned / until)]
    hinge = reading.deformation_parts[DEFORMATION_PARTS.index("beam")]
    return [
        *fracture_limits(reading),
        Limit(f"the beam reached {BEAM_LIMIT} rad of plastic rotation", "beam", hinge / BEAM_LIMIT),
        Limit(
            f"the rotation reached {ROTATION_LIMIT} rad"
            if bending
            else "the opening reached its limit",
            None,
            turned / ROTATION_LIMIT / (1 if bending else 2 * stepper.model.geometry.bolts.gauge),
        ),
        Limit(
            f"the load fell {LOAD_DROP:.0%} from its peak",
            None,
            (1 - reading.load / peak) / LOAD_DROP if len(readings) > 2 and peak > 0 else 0.0,
        ),
    ]


def _ended(stepper: LoadStepper, history: list[list[Limit]]) -> tuple[str, FailureMode]:
    """End the record on the limit that was crossed first, and name the part that failed."""
    if len(stepper.readings) < 2:
        raise NoEquilibrium(
            "the joint failed under its pretension and axial force, before any moment"
        )
    crossed = [
        ((1 - before.used) / (after.used - before.used), after)
        for before, after in zip(*history[-2:], strict=True)
        if after.used >= 1
    ]
    share, limit = min(crossed, key=lambda pair: pair[0])
    stepper.cut_back(max(share, 1e-3))
    return limit.description, limit.mode or most_yielded(stepper.readings[-1])


def most_yielded(reading: Reading) -> FailureMode:
    return max(_PLASTIC_PARTS, key=lambda mode: reading.dissipated[_PLASTIC_PARTS[mode]].sum())


def _growth(stepper: LoadStepper, step_scale: float, history: list[list[Limit]]) -> float:
    """The next step over the last: small enough to draw the curves and find the named moments."""
    before, after = stepper.readings[-2:]
    bolts = stepper.model.geometry.bolts
    changes = (
        (after.plate_strain - before.plate_strain) / (0.015 + 0.15 * after.plate_strain),
        (after.bolt_strain - before.bolt_strain) / (0.006 + 0.2 * after.bolt_strain),
        float(np.abs(after.bolt_force - before.bolt_force).max()) / (0.12 * bolts.yield_load),
    )
    growth = min(1 + 0.6 * step_scale, max(step_scale / max(*changes, 1e-9), 0.5))
    # A tightened bolt's force turns sharply upwards just short of yield, so tread evenly there.
    nearing = 0.85 * bolts.yield_load < after.bolt_force.max() < bolts.yield_load
    if nearing and len(stepper.readings) > 3:
        growth = min(growth, 0.2 * step_scale * after.load / max(after.load - before.load, 1e-9))
    used = zip(*history[-2:], strict=True)
    to_limit = [(1 - b.used) / (b.used - a.used) for a, b in used if 1 > b.used > a.used]
    return min(growth, 1.1 * min(to_limit, default=np.inf) + 0.05)

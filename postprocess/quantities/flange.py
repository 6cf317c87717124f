"""The strain in an I-beam's tension flange, at points of a monotonic curve that can be compared."""

from dataclasses import dataclass

import numpy as np

from endplate.connection.joint import Joint, TStub
from endplate.fe_models.solution import Floats, Solution
from endplate.postprocess.quantities.cycles import TARGET_ROTATION


@dataclass(frozen=True)
class FlangeStrain:
    """None means not reached."""

    at_plastic_moment: float | None  # the beam's
    at_0_02_rad: float | None  # of rotation
    at_ultimate: float | None


def flange_strain(joint: Joint | TStub, monotonic: Solution) -> FlangeStrain | None:
    """None for a hollow section or a T-stub."""
    strain = monotonic.flange_strain
    if not isinstance(joint, Joint) or strain is None or len(strain) < 2:
        return None
    complete = monotonic.status == "complete"
    return FlangeStrain(
        at_plastic_moment=_when(monotonic.moment, joint.beam.plastic_moment, strain),
        at_0_02_rad=_when(monotonic.rotation, TARGET_ROTATION, strain),
        at_ultimate=float(strain[monotonic.moment.argmax()]) if complete else None,
    )


def _when(measure: Floats, level: float, strain: Floats) -> float | None:
    reached = np.flatnonzero(measure >= level)
    if not len(reached):
        return None
    around = slice(reached[0] - 1, reached[0] + 1)
    return float(np.interp(level, measure[around], strain[around]))

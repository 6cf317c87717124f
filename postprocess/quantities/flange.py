"""The strain in an I-beam's tension flange, at points of a monotonic curve that can be compared."""

from dataclasses import dataclass

from endplate.connection.joint import Joint, TStub
from endplate.fe_models.solution import Solution
from endplate.postprocess.quantities.curves import value_when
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
        at_plastic_moment=value_when(monotonic.moment, joint.beam.plastic_moment, strain),
        at_0_02_rad=value_when(monotonic.rotation, TARGET_ROTATION, strain),
        at_ultimate=float(strain[monotonic.moment.argmax()]) if complete else None,
    )

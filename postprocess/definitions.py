"""What each reported quantity means, in the words that the JSON and the report both use."""

from connection.joint import Joint, TStub
from postprocess.moments import DEFINITIONS

_JOINT = {
    "rotation": "one beam end's rotation relative to its support, without the beam's own elastic "
    "bending. A splice opens by twice this. For a column it includes the panel's shear and "
    "leaves out the column's own bending",
    "initial_stiffness": "the secant from the origin to a third of the ultimate moment",
}
_TSTUB = {
    "opening": "the gap between the two flanges at the web",
    "initial_stiffness": "the secant from the origin to a third of the ultimate force",
}
_COMMON = {
    "bolt_force": "the axial force in the most loaded bolt of a row, pretension included",
    "bolt_bending": "the largest bending moment along a shank of that row",
    "prying_force": "the force in all the tension bolts beyond both their pretension and the "
    "tension that they transmit, so that the clamping of tightened bolts does not count",
    "equilibrium_error": "the out-of-balance between the applied load and the bolt and contact "
    "forces, relative, at the worst step",
}


def definitions(subject: Joint | TStub) -> dict[str, str]:
    if isinstance(subject, Joint):
        return _added(DEFINITIONS, _JOINT | _COMMON)
    named = {
        name: text.replace("moment", "force").replace("rotation", "opening")
        for name, text in DEFINITIONS.items()
    }
    return _added(named, _TSTUB | _COMMON)


def _added(first: dict[str, str], more: dict[str, str]) -> dict[str, str]:
    return first | {name: text for name, text in more.items() if name not in first}

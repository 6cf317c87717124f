"""How a joint failed, and how sure that is, in words for the terminal and the report alike."""

from math import isfinite

from endplate.fe_models.solution import Solution
from endplate.postprocess.quantities.bands import Band
from endplate.postprocess.quantities.failure import final_utilisation
from endplate.postprocess.quantities.names import YIELD_LOAD_CHANGE
from endplate.postprocess.results.display import MISSING, Display, significant
from endplate.postprocess.results.results import VerifyResult

_NEGLIGIBLE = 0.05


def other_events(solution: Solution) -> str:
    """The utilisation of each event but the one that ended the solve, nearest first."""
    others = {
        event: used
        for event, used in final_utilisation(solution).items()
        if event != solution.failure and isfinite(used)
    }
    near = [f"{event} {used:.0%}" for event, used in others.items() if used >= _NEGLIGIBLE]
    if len(near) < len(others):
        near.append(f"{'the rest' if near else 'all'} under {_NEGLIGIBLE:.0%}")
    return ", ".join(near)


def utilisation_meaning(show: Display) -> str:
    return f"Each is a share of a strain, stretch or buckling capacity, not of the {show.load}."


def capacity(result: VerifyResult) -> str:
    """In the unit that deformations are shown in."""
    value, show = result.rotation_capacity, Display.of(result.joint)
    if value is None:
        return "not reached"
    return significant(value * show.deformation_scale, 3)


def bands(result: VerifyResult) -> dict[str, str]:
    """By the name of the value that each belongs to, and in its unit. Empty if there are none."""
    if (found := result.bands) is None:
        return {}
    show = Display.of(result.joint)

    def text(band: Band | None, scale: float, digits: int) -> str:
        return " to ".join(significant(end * scale, digits) for end in band) if band else MISSING

    return {
        "ultimate": text(found.ultimate, show.scale(show.load), 3),
        "rotation_capacity": text(found.rotation_capacity, show.deformation_scale, 2),
        "initial_stiffness": text(found.initial_stiffness, show.scale(show.stiffness), 2),
    }


def bolt_yield_note(result: VerifyResult) -> str:
    """Empty unless the moment at bolt yield is ill-defined."""
    if not result.bolt_yield_ill_defined or (ends := result.bolt_yield_range) is None:
        return ""
    show = Display.of(result.joint)
    lower, higher = ends
    return (
        f"The {show.load} at bolt yield is ill-defined: with a yield load {YIELD_LOAD_CHANGE:.0%} "
        f"lower it is {'reached in tightening' if lower is None else show.text(lower, show.load)}, "
        f"and {YIELD_LOAD_CHANGE:.0%} higher "
        f"{'it is not reached' if higher is None else show.text(higher, show.load)}."
    )

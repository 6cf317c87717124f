"""How the joint behaves at the ends of a beam of a given span, judged by its FE curve."""

from dataclasses import dataclass

from endplate.analytic.core.prediction import Point
from endplate.analytic.eurocode.classification import stiffness_class, strength_class
from endplate.analytic.papers.beam_line import limiting_beam_line, type_1_limit
from endplate.connection.joint import Joint
from endplate.fe_models.solution import Solution
from endplate.postprocess.quantities.moments import NamedMoments


@dataclass(frozen=True)
class Framing:
    """N and mm. Points are (rotation, moment). None means that the curve does not tell."""

    span: float
    beam_stiffness: float  # EI / span
    type_1_limit: Point | None  # the highest moment at which the joint counts as rigid
    beam_line: tuple[Point, Point] | None  # the one through that limit
    note: str  # why there is no limit
    class_braced: str | None  # EN 1993-1-8, 5.2.2, from the initial stiffness
    class_unbraced: str | None
    class_by_strength: str | None  # 5.2.3, from the knee


def framing(joint: Joint, span: float, solution: Solution, moments: NamedMoments) -> Framing:
    rigidity = joint.beam.steel.E * joint.beam.second_moment
    curve = zip(solution.rotation.tolist(), solution.moment.tolist(), strict=True)
    limit, note = type_1_limit(curve, rigidity, span), ""
    if limit is None:
        note = "the curve ends before the limit"
    elif limit[1] <= 0:
        limit, note = None, "the joint is too flexible to be rigid at any moment"
    stiffness = moments.initial_stiffness
    braced, unbraced = (
        stiffness_class(joint, span, stiffness, braced=bracing) if stiffness else None
        for bracing in (True, False)
    )
    return Framing(
        span=span,
        beam_stiffness=rigidity / span,
        type_1_limit=limit,
        beam_line=limiting_beam_line(limit, rigidity, span) if limit else None,
        note=note,
        class_braced=braced,
        class_unbraced=unbraced,
        class_by_strength=strength_class(joint, moments.knee) if moments.knee else None,
    )

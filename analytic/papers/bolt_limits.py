"""Turns Kennedy bolt-force paths into limiting moments, for the methods that share them."""

from collections.abc import Sequence
from math import inf

from endplate.analytic.core.prediction import Pairing
from endplate.analytic.core.working import NoAnswer, Working
from endplate.analytic.papers.kennedy import Path
from endplate.connection.joint import Bolts


def first_to_reach(paths: Sequence[Path], bolt_force: float, pretension: float) -> float:
    """The least flange force at which any of the bolts carries this force."""
    if pretension >= bolt_force:
        raise NoAnswer("the pretension alone reaches this bolt force")
    least = inf
    for path in paths:
        try:
            least = min(least, path.reaches(bolt_force))
        except NoAnswer:
            continue
    shortest = min(paths, key=lambda path: path.end)
    if least == inf or least > shortest.end:
        raise NoAnswer(shortest.reason)
    return least


def governing(
    work: Working, plate: float, bolt: float | None, answered_to: float
) -> tuple[float | None, str | None]:
    """The lesser moment and its part. Unknown if the bolt equations give out before either."""
    if bolt is not None:
        return (plate, "plate") if plate <= bolt else (bolt, "bolt")
    if plate <= answered_to:
        return plate, "plate"
    work.warn(
        f"The bolts cannot be checked above {work.show(answered_to, 'moment')}, "
        "so the method gives no governing moment."
    )
    return None, None


def bolt_yield_pairing(work: Working, paths: Sequence[Path], bolts: Bolts, arm: float) -> Pairing:
    """The FE moment is read at the bolt's real yield load, so the prediction is too."""
    By = work.given("By", "bolt yield load, fy*As", bolts.yield_load, "force")
    formula = "least load at which a bolt force reaches By"
    moment, why = work.attempt(
        "M_by", formula, lambda: arm * first_to_reach(paths, By, bolts.pretension), "moment"
    )
    return Pairing("Kennedy bolt force at yield", moment, "bolt_yield", why)

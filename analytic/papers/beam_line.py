"""The beam line, and the limiting moment for rigid (Type I) framing.

Hendrick, Kukreti and Murray (1985), chapter 4. A curve is a sequence of (rotation, moment) points
in rad and N mm, joined by straight lines; EI is in N mm^2 and the span in mm.
"""

from collections.abc import Callable, Iterable
from itertools import pairwise

from endplate.analytic.core.prediction import Point

# Type I allows this fraction of the rotation that the beam would have on simple supports.
TYPE_I_ROTATION = 0.1


def beam_line(fixed_end_moment: float, EI: float, span: float) -> tuple[Point, Point]:
    """The end moment of a loaded beam against the rotation of its ends.

    Args:
        fixed_end_moment: N mm, if the beam's ends could not turn.
        EI: the beam's flexural rigidity in N mm^2.
        span: mm.

    Returns:
        The line's ends as (rad, N mm): (0, the fixed-end moment), (the simple-span rotation, 0).
    """
    return (0.0, fixed_end_moment), (fixed_end_moment * span / (2 * EI), 0.0)


def end_moment(
    curve: Iterable[Point], fixed_end_moment: float, EI: float, span: float
) -> Point | None:
    """Where a joint's curve first meets the beam line.

    Args:
        curve: the joint's (rotation in rad, moment in N mm) points, joined by straight lines.
        fixed_end_moment: N mm, if the beam's ends could not turn.
        EI: the beam's flexural rigidity in N mm^2.
        span: mm.

    Returns:
        (rotation in rad, moment in N mm), or None if the curve ends before that.
    """
    return _first_fall(
        curve, lambda rotation, moment: fixed_end_moment - 2 * EI / span * rotation - moment
    )


def type_1_limit(curve: Iterable[Point], EI: float, span: float) -> Point | None:
    """Where the joint's rotation reaches 10% of the simple-span rotation under the same load.

    There the joint carries 90% of the fixed-end moment, so the limit lies on a secant of
    18 EI / span.

    Args:
        curve: the joint's (rotation in rad, moment in N mm) points, joined by straight lines.
        EI: the beam's flexural rigidity in N mm^2.
        span: mm.

    Returns:
        (rotation in rad, moment in N mm). It is (0, 0) for a joint that is never that stiff, and
        None for one that still is where the curve ends.
    """
    secant = (1 - TYPE_I_ROTATION) / TYPE_I_ROTATION * 2 * EI / span
    loaded = [point for point in curve if point[1] > 0]
    if loaded and loaded[0][1] < secant * loaded[0][0]:
        return 0.0, 0.0
    return _first_fall(loaded, lambda rotation, moment: moment - secant * rotation)


def limiting_beam_line(limit: Point, EI: float, span: float) -> tuple[Point, Point]:
    """The beam line through the Type I limit.

    Args:
        limit: (rotation in rad, moment in N mm), from `type_1_limit`.
        EI: the beam's flexural rigidity in N mm^2.
        span: mm.

    Returns:
        The line's two ends, as from `beam_line`.
    """
    return beam_line(limit[1] / (1 - TYPE_I_ROTATION), EI, span)


def _first_fall(curve: Iterable[Point], margin: Callable[[float, float], float]) -> Point | None:
    """The first point at which a linear function of rotation and moment falls to zero."""
    for start, end in pairwise(curve):
        before, after = margin(*start), margin(*end)
        if before >= 0 >= after and before != after:
            part = before / (before - after)
            return start[0] + part * (end[0] - start[0]), start[1] + part * (end[1] - start[1])
    return None

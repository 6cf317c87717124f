"""The shapes of a joint seen along the beam, as plain polygons in (x, y), mm."""

from math import cos, pi, sin

from endplate.analytic.core.prediction import Point
from endplate.connection.joint import Joint, Section, TStub
from endplate.connection.walls import section_walls, stiffener_walls

Polygon = list[Point]


def rectangle(left: float, right: float, top: float, bottom: float) -> Polygon:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def plate_bounds(subject: Joint | TStub) -> tuple[float, float, float]:
    """The half width, and y of the two edges."""
    if isinstance(subject, TStub):
        return subject.flange.width / 2, 0.0, subject.length
    return subject.plate.width / 2, *subject.plate_edges


def bolt_centres(subject: Joint | TStub) -> list[Point]:
    return [(x, y) for y in subject.bolts.rows for x in subject.bolts.lines]


def welded_parts(subject: Joint | TStub) -> list[list[Polygon]]:
    """Everything that stands on the plate: for each part, its outline and then any hole in it."""
    if isinstance(subject, TStub):
        parts, walls = [], section_walls(subject)
    else:
        parts, walls = [_section(subject.beam)], stiffener_walls(subject)
    return parts + [[rectangle(-w.half_width, w.half_width, w.start, w.end)] for w in walls]


def _section(section: Section) -> list[Polygon]:
    half, depth, flange = section.width / 2, section.depth, section.flange_thickness
    if section.shape == "RHS":
        inner = _rounded(half - flange, flange, depth - flange, max(section.radius - flange, 0))
        return [_rounded(half, 0, depth, section.radius), inner[::-1]]
    web = section.web_thickness / 2
    upper = [(half, 0.0), (half, flange), (web, flange)]
    right = upper + [(x, depth - y) for x, y in reversed(upper)]
    return [right + [(-x, y) for x, y in reversed(right)]]


def _rounded(half: float, top: float, bottom: float, radius: float) -> Polygon:
    corners = rectangle(-half + radius, half - radius, top + radius, bottom - radius)
    return [
        (x + radius * cos(angle), y + radius * sin(angle))
        for quarter, (x, y) in enumerate(corners)
        for angle in (pi * (1 + quarter / 2 + i / 12) for i in range(7))
    ]

"""The one description that the mesher works from: a plate, and the walls that stand on it.

Only the half with x >= 0 is described.
"""

from dataclasses import dataclass, replace
from math import inf, pi, sqrt
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from endplate.connection.joint import Beam, Bolts, Column, Joint, Steel, Support, TStub
from endplate.fe_models.solution import Floats, Part

# A rolled fillet is meshed as the chamfer of equal area.
_CHAMFER_PER_RADIUS = sqrt(2 * (1 - pi / 4))


class Rectangle(NamedTuple):
    x0: float
    x1: float
    y0: float
    y1: float

    def holds(self, points: Floats) -> NDArray[np.bool_]:
        return self.distance(points) < 1e-7

    def distance(self, points: Floats) -> Floats:
        """The larger of the two axes' distances; negative inside."""
        x, y = points[..., 0], points[..., 1]
        return np.asarray(np.maximum.reduce([self.x0 - x, x - self.x1, self.y0 - y, y - self.y1]))


@dataclass(frozen=True)
class Wall:
    core: Rectangle
    toes: Rectangle  # the core with its fillets
    leg: float
    part: Part
    steel: Steel
    start: float = 0.0  # from the plate; more than 0 over an access hole
    end: float = inf
    taper: tuple[float, float] | None = None  # y of a rib's root and tip


@dataclass(frozen=True)
class Geometry:
    plate: Rectangle
    thickness: float
    steel: Steel
    walls: tuple[Wall, ...]
    stub: float  # length of beam, or of a tee's web
    depth: float
    bolts: Bolts
    support: Support
    tension_zone: float  # y up to which the plate may open
    column_walls: tuple[Wall, ...] = ()
    column_flange: Rectangle | None = None
    hollow: Beam | None = None
    reversing: bool = False
    beam_may_hinge: bool = False  # loaded one way; reversing loads have their own cell size


def geometry_of(joint: Joint | TStub) -> Geometry:
    if isinstance(joint, TStub):
        return _tee(joint)
    beam, column = joint.beam, joint.support.column
    walls = [*(_hollow(beam) if beam.shape == "RHS" else _open(beam)), *_stiffeners(joint)]
    reversing = joint.load.protocol != "monotonic"
    furthest = max([0.0, *(length for w in walls for length in (w.start, w.end) if length < inf)])
    # Long enough for the end's tractions to even out, and for the beam to form its hinge freely.
    stub = max((1.5 if reversing else 1.0) * beam.depth, 2 * beam.width, furthest + beam.depth / 2)
    geometry = Geometry(
        plate=Rectangle(0.0, joint.plate.width / 2, *joint.plate_edges),
        thickness=joint.plate.thickness,
        steel=joint.plate.steel,
        walls=tuple(walls),
        stub=stub,
        depth=beam.depth,
        bolts=joint.bolts,
        support=joint.support,
        tension_zone=inf if reversing else beam.depth / 2,
        hollow=beam if beam.shape == "RHS" else None,
        reversing=reversing,
        beam_may_hinge=not reversing and _most_that_bolts_resist(joint) > 1.1 * beam.plastic_moment,
    )
    if column is None:
        return geometry
    low, high = (beam.depth - column.length) / 2, (beam.depth + column.length) / 2
    flange = Rectangle(0.0, column.width / 2, low, high)
    return replace(geometry, column_flange=flange, column_walls=_column(column, beam, flange))


def _most_that_bolts_resist(joint: Joint) -> float:
    """It chooses cell sizes, and enters no result."""
    bolts = joint.bolts
    levers = sum(max(joint.beam.depth - y, 0.0) for y in bolts.rows)
    return bolts.per_row * bolts.ultimate_load * levers


def _along(thickness: float, y0: float, y1: float, leg: float, part: Part, steel: Steel) -> Wall:
    core = Rectangle(0.0, thickness / 2, y0, y1)
    return Wall(core, core._replace(x1=core.x1 + leg), leg, part, steel)


def _across(width: float, y0: float, y1: float, leg: float, part: Part, steel: Steel) -> Wall:
    core = Rectangle(0.0, width / 2, y0, y1)
    return Wall(core, core._replace(y0=y0 - leg, y1=y1 + leg), leg, part, steel)


def _open(beam: Beam) -> list[Wall]:
    h, tf = beam.depth, beam.flange_thickness

    def web(y0: float, y1: float, leg: float) -> Wall:
        return _along(beam.web_thickness, y0, y1, leg, Part.BEAM, beam.steel)

    flanges = [
        _across(beam.width, y, y + tf, beam.weld, Part.BEAM, beam.steel) for y in (0, h - tf)
    ]
    if beam.access_hole is None:
        return [*flanges, web(tf, h - tf, beam.web_weld)]
    cut, length = tf + beam.access_hole.height, beam.access_hole.length
    bridges = [replace(web(*ends, 0.0), start=length) for ends in ((tf, cut), (h - cut, h - tf))]
    return [*flanges, web(cut, h - cut, beam.web_weld), *bridges]


def _hollow(beam: Beam) -> list[Wall]:
    h, x, t = beam.depth, beam.width / 2, beam.flange_thickness
    leg, side = beam.weld, beam.web_weld
    shapes = [
        (Rectangle(0, x, 0, t), Rectangle(0, x + side, -leg, t), leg),
        (Rectangle(0, x, h - t, h), Rectangle(0, x + side, h - t, h + leg), leg),
        (Rectangle(x - t, x, 0, h), Rectangle(x - t, x + side, 0, h), side),
    ]
    return [Wall(core, toes, size, Part.BEAM, beam.steel) for core, toes, size in shapes]


def _stiffeners(joint: Joint) -> list[Wall]:
    walls = []
    width = min(joint.beam.width, joint.plate.width)
    for s in joint.web_stiffeners:
        wall = _across(width, s.position, s.position + s.thickness, s.weld, Part.STIFFENER, s.steel)
        walls.append(replace(wall, end=s.length))
    for rib in joint.ribs:
        tension, compression = joint.plate_edges
        ends = (0.0, tension) if rib.side == "tension" else (joint.beam.depth, compression)
        wall = _along(rib.thickness, min(ends), max(ends), rib.weld, Part.STIFFENER, rib.steel)
        walls.append(replace(wall, end=rib.length, taper=ends))
    return walls


def _column(column: Column, beam: Beam, flange: Rectangle) -> tuple[Wall, ...]:
    leg = _CHAMFER_PER_RADIUS * column.radius
    walls = [_along(column.web_thickness, flange.y0, flange.y1, leg, Part.COLUMN, column.steel)]
    if half := column.stiffener_thickness / 2:
        for y in (beam.flange_thickness / 2, beam.depth - beam.flange_thickness / 2):
            faces, weld = (y - half, y + half), column.stiffener_weld
            walls.append(_across(column.width, *faces, weld, Part.COLUMN, column.steel))
    return tuple(walls)


def _tee(tee: TStub) -> Geometry:
    leg = max(tee.weld, _CHAMFER_PER_RADIUS * tee.root_radius)
    return Geometry(
        plate=Rectangle(0.0, tee.flange.width / 2, 0.0, tee.length),
        thickness=tee.flange.thickness,
        steel=tee.flange.steel,
        walls=(_along(tee.web_thickness, 0.0, tee.length, leg, Part.BEAM, tee.web_steel),),
        stub=max(tee.length, 4 * leg, 4 * tee.web_thickness),
        depth=tee.length,
        bolts=tee.bolts,
        support=Support("splice", friction=tee.friction),
        tension_zone=inf,
    )

"""The flanges, webs and stiffeners that stand on a plate, as rectangles in its plane."""

from dataclasses import dataclass
from math import hypot, inf

from endplate.connection.joint import Column, Joint, Steel, TStub


@dataclass(frozen=True)
class Wall:
    """Centred on x = 0, from y = `start` to `end`, with a fillet on its long faces."""

    name: str
    half_width: float
    start: float
    end: float
    fillet: float
    steel: Steel
    along_web: bool = False
    rolled: bool = False  # the fillet is a root radius, not a weld's leg
    length: float = inf  # along the beam; finite for a stiffener

    def distance(self, x: float, y: float, grown_by: float = 0.0) -> float:
        across = abs(x) - self.half_width - grown_by
        along = max(self.start - y, y - self.end) - grown_by
        return hypot(max(across, 0.0), max(along, 0.0))


def section_walls(subject: Joint | TStub) -> list[Wall]:
    """A tee's web; an I-section's two flanges and its web; or a hollow section, as one block."""
    if isinstance(subject, TStub):
        fillet, half = subject.weld or subject.root_radius, subject.web_thickness / 2
        steel, rolled = subject.web_steel, not subject.weld
        return [Wall("the web", half, 0.0, subject.length, fillet, steel, True, rolled)]
    beam = subject.beam
    half, tf, h, steel = beam.width / 2, beam.flange_thickness, beam.depth, beam.steel
    if beam.shape == "RHS":
        leg = max(beam.weld, beam.compression_leg, beam.web_weld)
        return [Wall("the hollow section", half, 0, h, leg, steel)]
    return [
        Wall("the tension flange", half, 0, tf, beam.weld, steel),
        Wall("the compression flange", half, h - tf, h, beam.compression_leg, steel),
        Wall("the beam's web", beam.web_thickness / 2, tf, h - tf, beam.web_weld, steel, True),
    ]


def stiffener_walls(joint: Joint) -> list[Wall]:
    half, (top, bottom) = min(joint.beam.width, joint.plate.width) / 2, joint.plate_edges
    walls = []
    for s in joint.web_stiffeners:
        faces = s.position, s.position + s.thickness
        walls.append(Wall("a web stiffener", half, *faces, s.weld, s.steel, length=s.length))
    for r in joint.ribs:
        ends = (top, 0.0) if r.side == "tension" else (joint.beam.depth, bottom)
        walls.append(
            Wall("the rib", r.thickness / 2, *ends, r.weld, r.steel, True, False, r.length)
        )
    return walls


def column_walls(joint: Joint, column: Column) -> list[Wall]:
    """Behind the column's flange: its web, then any continuity plates."""
    h, steel = joint.beam.depth, column.steel
    ends, half_web = ((h - column.length) / 2, (h + column.length) / 2), column.web_thickness / 2
    walls = [Wall("the column's web", half_web, *ends, column.radius, steel, True, True)]
    half = column.stiffener_thickness / 2
    for y in continuity_plates(joint, column):
        faces, leg = (y - half, y + half), column.stiffener_weld
        walls.append(Wall("a continuity plate", column.width / 2, *faces, leg, steel))
    return walls


def continuity_plates(joint: Joint, column: Column) -> tuple[float, ...]:
    """y of the centre line of each of the column's stiffeners, in order. Empty if it has none."""
    if not column.stiffener_thickness:
        return ()
    h, tf = joint.beam.depth, joint.beam.flange_thickness
    return tuple(sorted(column.stiffener_positions)) or (tf / 2, h - tf / 2)

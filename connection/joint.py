"""A checked joint, in N, mm and MPa.

Axes: x runs across the plate from its centre line, y from the tension flange's outer face
towards the compression flange, and z along the beam from the plate's contact face.
"""

from dataclasses import dataclass
from math import pi
from typing import Literal

Units = Literal["SI", "US"]
Strengths = Literal["minimum", "mean"]
Penetration = Literal["none", "full"]


@dataclass(frozen=True)
class Steel:
    """A steel, with stresses in MPa.

    `fy` and `fu` are the yield and tensile strengths, `E` is Young's modulus, and `grade` is the
    name that they were looked up by. `curve`, if given, is the measured (engineering strain,
    engineering stress) points from yield on.
    """

    fy: float
    fu: float
    E: float
    grade: str | None = None
    curve: tuple[tuple[float, float], ...] | None = None


@dataclass(frozen=True)
class Section:
    """An I-section, or a rectangular hollow section with both thicknesses equal to the wall.

    `shape` is "I" or "RHS". `depth`, `width`, `flange_thickness`, `web_thickness` and `radius` are
    in mm; the radius is an I-section's root, or a hollow section's outer corner. `steel` is its
    material, and `designation` its name in the tables. The properties are about the major axis,
    in powers of mm, and `plastic_moment` is in N mm.
    """

    shape: Literal["I", "RHS"]
    depth: float
    width: float
    flange_thickness: float
    web_thickness: float
    steel: Steel
    radius: float = 0.0
    designation: str | None = None

    @property
    def area(self) -> float:
        return self._integral(0)

    @property
    def plastic_modulus(self) -> float:
        return self._integral(1)

    @property
    def second_moment(self) -> float:
        return self._integral(2)

    @property
    def plastic_moment(self) -> float:
        return self.plastic_modulus * self.steel.fy

    def _integral(self, power: int) -> float:
        """The integral of |distance from the major axis| ** power over the section."""

        def rectangle(width: float, half_depth: float) -> float:
            return 2 * width * half_depth ** (power + 1) / (power + 1)

        def spandrels(r: float, face: float) -> float:
            # Four corner pieces, each a square less a quarter circle, lying inside `face`.
            m0, m1, m2 = (1 - pi / 4) * r**2, (5 / 6 - pi / 4) * r**3, (1 - 5 * pi / 16) * r**4
            return 4 * (m0, face * m0 - m1, face**2 * m0 - 2 * face * m1 + m2)[power]

        outer = self.depth / 2
        inner = outer - self.flange_thickness
        webs = self.web_thickness * (2 if self.shape == "RHS" else 1)
        sharp = rectangle(self.width, outer) - rectangle(self.width - webs, inner)
        if self.shape == "I":
            return sharp + spandrels(self.radius, inner)
        inner_radius = max(self.radius - self.flange_thickness, 0.0)
        return sharp - spandrels(self.radius, outer) + spandrels(inner_radius, inner)


@dataclass(frozen=True)
class AccessHole:
    """A weld access hole in the web at each flange, in mm.

    `length` is along the beam from the plate, and `height` is from the flange's inner face.
    """

    length: float
    height: float


@dataclass(frozen=True, kw_only=True)
class Beam(Section):
    """A Section welded to the end plate.

    `weld` is the fillet's leg in mm, on both faces of an I-section's flanges or round the outside
    of a hollow section. `web_weld` is that of the web. `access_hole` is None if there is none.
    `compression_weld` is the leg at the compression flange, or None for the same as `weld`.
    `penetration` is "full" where the fillets only reinforce a full-penetration weld, "none" where
    they are the whole weld, and None if not given; `is_groove_welded` settles it.
    """

    weld: float
    web_weld: float
    access_hole: AccessHole | None = None
    compression_weld: float | None = None
    penetration: Penetration | None = None

    @property
    def compression_leg(self) -> float:
        """The fillet's leg at the compression flange, given or not."""
        return self.weld if self.compression_weld is None else self.compression_weld

    @property
    def is_groove_welded(self) -> bool:
        """Whether the weld penetrates the wall fully. Unless given, only an I's fillets do not."""
        if self.penetration:
            return self.penetration == "full"
        return self.shape == "RHS" or self.weld == 0


@dataclass(frozen=True, kw_only=True)
class Column(Section):
    """An I-shaped Section that the plate is bolted to, in mm.

    `length` is between its pinned ends, centred on the beam. `stiffener_thickness` is that of
    continuity plates, or 0, and `stiffener_weld` is their fillet's leg, on both faces.
    `stiffener_positions` is the y of their centre lines; if empty, they are level with both beam
    flanges. `sides` is 2 for equal beams with balanced moments, and otherwise 1. `axial` is its
    force in N, with tension positive. `held` says that its far flange is bolted down to a rig
    along its length.
    """

    length: float
    stiffener_thickness: float = 0.0
    stiffener_weld: float = 0.0
    sides: Literal[1, 2] = 1
    axial: float = 0.0
    stiffener_positions: tuple[float, ...] = ()
    held: bool = False


@dataclass(frozen=True)
class Plate:
    """An end plate, or a tee's flange, of `thickness` and `width` in mm and of `steel`.

    `tension_extension` and `compression_extension` are how far it reaches past each flange's
    outer face. `bow` is the gap that welding leaves at its edges before the bolts are tightened.
    """

    thickness: float
    width: float
    steel: Steel
    tension_extension: float = 0.0
    compression_extension: float = 0.0
    bow: float = 0.0


@dataclass(frozen=True)
class Bolts:
    """All the bolts of a joint, which are alike, in N and mm.

    Attributes:
        size, grade: Their names, such as "M20" or "3/4", and "8.8" or "A325".
        diameter, stress_area, hole: The shank, the thread's area in mm^2, and the hole's diameter.
        steel: Its stresses are on the stress area.
        head_diameter: Across flats, which is the diameter that bears on the plate.
        head_height, nut_height, washer_diameter, washer_thickness: The other hardware.
        gauge, per_row: The distance between a row's outermost bolts, and how many it has.
        rows: The y of each row from the tension flange's outer face, in the file's order.
        pretension, tightening: The force in each bolt, and how it was specified.
        thread_in_grip: The free thread between head and nut: None if not given, and infinite for
            a fully threaded bolt. `connection.bolts.free_thread` settles it.
    """

    size: str
    grade: str
    diameter: float
    stress_area: float
    steel: Steel
    hole: float
    head_diameter: float
    head_height: float
    nut_height: float
    washer_diameter: float
    washer_thickness: float
    gauge: float
    rows: tuple[float, ...]
    pretension: float
    tightening: Literal["full", "snug", "none", "given"]
    per_row: int = 2
    thread_in_grip: float | None = None

    @property
    def yield_load(self) -> float:
        return self.steel.fy * self.stress_area

    @property
    def ultimate_load(self) -> float:
        return self.steel.fu * self.stress_area

    @property
    def lines(self) -> tuple[float, ...]:
        """x of each bolt in a row."""
        return tuple(self.gauge * (i / (self.per_row - 1) - 0.5) for i in range(self.per_row))


@dataclass(frozen=True)
class WebStiffener:
    """Parallel to the flanges, on both sides of the web, as wide as the flange or the plate.

    In mm: `position` is the y of the face nearer the tension flange, `thickness` is across it,
    `length` is along the beam, and `weld` is the fillet's leg. `steel` is its material.
    """

    position: float
    thickness: float
    length: float
    weld: float
    steel: Steel


@dataclass(frozen=True)
class Rib:
    """A triangular stiffener on the plate extension that `side` names, in the plane of the web.

    In mm: its `thickness`, its `length` along the beam, and the leg of its fillet `weld`.
    `steel` is its material.
    """

    thickness: float
    length: float
    weld: float
    steel: Steel
    side: Literal["tension", "compression"] = "tension"


@dataclass(frozen=True)
class Support:
    """What the plate is bolted to. `kind` is "splice" (its mirror image), "rigid" or "column".

    `column` is given only for the last. `thickness` is the length of bolt inside a rigid base, in
    mm. `friction` is the Coulomb coefficient of every steel face that can slide.
    """

    kind: Literal["splice", "rigid", "column"] = "splice"
    column: Column | None = None
    thickness: float = 0.0
    friction: float = 0.3


@dataclass(frozen=True)
class Load:
    """How the beam is loaded.

    Attributes:
        lever_arm: From the tip load to the plate's contact face, in mm. None is pure bending.
        axial: The beam's axial force in N, with tension positive.
        protocol, cycles: The loading history, and how many of its cycles to run.
        rotations: For a "custom" protocol, the amplitude of each full cycle, in rad.
    """

    lever_arm: float | None = None
    axial: float = 0.0
    protocol: Literal["monotonic", "ATC-24", "AISC-341", "custom"] = "monotonic"
    cycles: int | None = None
    rotations: tuple[float, ...] = ()


@dataclass(frozen=True)
class Joint:
    """A beam's bolted end-plate joint, in N, mm and MPa. It is immutable.

    Make one with `read_joint` or `joint_from_mapping`, which check it; the constructor does not.

    Attributes:
        name, units: Its title, and the units that results are shown in, "SI" or "US".
        beam, plate, bolts, web_stiffeners, ribs: Its parts.
        support, load: What it is bolted to, and how it is loaded.
        span: The beam's, for classifying the joint, or None.
        assumptions: A sentence for each value that its file left to a default.
        strengths: What its grades stood for, "minimum" or "mean". The steels hold the values.
    """

    name: str
    units: Units
    beam: Beam
    plate: Plate
    bolts: Bolts
    web_stiffeners: tuple[WebStiffener, ...] = ()
    ribs: tuple[Rib, ...] = ()
    support: Support = Support()
    load: Load = Load()
    span: float | None = None
    assumptions: tuple[str, ...] = ()
    strengths: Strengths = "minimum"

    @property
    def grip(self) -> float:
        """The length of bolt that is stretched: all the plies, and the washers."""
        plate, washer, support = self.plate.thickness, self.bolts.washer_thickness, self.support
        if support.kind == "rigid":
            return plate + support.thickness + washer
        return plate + (support.column.flange_thickness if support.column else plate) + 2 * washer

    @property
    def plate_edges(self) -> tuple[float, float]:
        """y of the plate's tension and compression edges."""
        return -self.plate.tension_extension, self.beam.depth + self.plate.compression_extension

    @property
    def tension_rows(self) -> tuple[int, ...]:
        """Indices of the rows on the tension side of mid-depth, outermost first."""
        rows = self.bolts.rows
        inside = (i for i, y in enumerate(rows) if y < self.beam.depth / 2)
        return tuple(sorted(inside, key=rows.__getitem__))


@dataclass(frozen=True)
class TStub:
    """Two equal tees bolted flange to flange and pulled apart, in N, mm and MPa.

    Make one with `read_input` or `input_from_mapping`, which check it. y runs along the web.

    Attributes:
        name, units, assumptions, strengths: As for a Joint.
        flange, length: A Plate whose width is across the web, and its size along the web.
        web_thickness, web_steel: The web.
        bolts, friction: The bolts, and the Coulomb coefficient between the flanges.
        weld, root_radius: The fillet's leg in a welded tee, or the radius in a rolled one.
        penetration: As for a Beam.
    """

    name: str
    units: Units
    flange: Plate
    length: float
    web_thickness: float
    web_steel: Steel
    bolts: Bolts
    weld: float = 0.0
    root_radius: float = 0.0
    friction: float = 0.3
    assumptions: tuple[str, ...] = ()
    penetration: Penetration | None = None
    strengths: Strengths = "minimum"

    @property
    def grip(self) -> float:
        """The length of bolt that is stretched: both flanges, and the washers."""
        return 2 * (self.flange.thickness + self.bolts.washer_thickness)

    @property
    def is_groove_welded(self) -> bool:
        """Whether the web is continuous with the flange. By default, if it has no fillet weld."""
        return self.penetration == "full" if self.penetration else self.weld == 0

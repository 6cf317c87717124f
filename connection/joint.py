"""A checked joint, in N, mm and MPa.

Axes: x runs across the plate from its centre line, y from the tension flange's outer face
towards the compression flange, and z along the beam from the plate's contact face.
"""

from dataclasses import dataclass
from math import pi
from typing import Literal

Units = Literal["SI", "US"]


@dataclass(frozen=True)
class Steel:
    fy: float
    fu: float
    E: float
    grade: str | None = None
    # Measured (engineering strain, engineering stress) points from yield on, if given.
    curve: tuple[tuple[float, float], ...] | None = None


@dataclass(frozen=True)
class Section:
    """An I-section, or a rectangular hollow section with both thicknesses equal to the wall."""

    shape: Literal["I", "RHS"]
    depth: float
    width: float
    flange_thickness: float
    web_thickness: float
    steel: Steel
    radius: float = 0.0  # I: root radius. RHS: outer corner radius.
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
    """A weld access hole in the web at each flange."""

    length: float  # along the beam, from the plate
    height: float  # from the flange's inner face


@dataclass(frozen=True, kw_only=True)
class Beam(Section):
    weld: float  # fillet leg: both faces of an I-section's flanges, the outside of an RHS
    web_weld: float
    access_hole: AccessHole | None = None


@dataclass(frozen=True, kw_only=True)
class Column(Section):
    length: float  # between its pinned ends, centred on the beam
    stiffener_thickness: float = 0.0  # continuity plates, centred on both beam flanges
    stiffener_weld: float = 0.0  # their fillet leg, on both faces
    sides: Literal[1, 2] = 1  # 2: equal beams with balanced moments


@dataclass(frozen=True)
class Plate:
    thickness: float
    width: float
    steel: Steel
    tension_extension: float = 0.0
    compression_extension: float = 0.0


@dataclass(frozen=True)
class Bolts:
    size: str  # "M20" or "3/4"
    grade: str  # "A325", "8.8", ...
    diameter: float
    stress_area: float
    steel: Steel  # stresses on the stress area
    hole: float
    head_diameter: float  # across flats: the diameter that bears on the plate
    head_height: float
    nut_height: float
    washer_diameter: float
    washer_thickness: float
    gauge: float
    rows: tuple[float, ...]  # y of every row, in the file's order
    pretension: float  # per bolt
    tightening: Literal["full", "snug", "none", "given"]
    per_row: int = 2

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
    """Parallel to the flanges, on both sides of the web, as wide as the flange or the plate."""

    position: float  # y of the face nearer the tension flange
    thickness: float
    length: float  # along the beam
    weld: float
    steel: Steel


@dataclass(frozen=True)
class Rib:
    """A triangular stiffener on a plate extension, in the plane of the web."""

    thickness: float
    length: float  # along the beam
    weld: float
    steel: Steel
    side: Literal["tension", "compression"] = "tension"


@dataclass(frozen=True)
class Support:
    kind: Literal["splice", "rigid", "column"] = "splice"
    column: Column | None = None
    thickness: float = 0.0  # rigid base: the length of bolt inside it
    friction: float = 0.3  # Coulomb coefficient of every steel face that can slide


@dataclass(frozen=True)
class Load:
    lever_arm: float | None = None  # tip load to the plate's contact face; None is pure bending
    axial: float = 0.0  # tension positive
    protocol: Literal["monotonic", "ATC-24", "AISC-341", "custom"] = "monotonic"
    cycles: int | None = None
    rotations: tuple[float, ...] = ()  # "custom": the amplitude of each full cycle, rad


@dataclass(frozen=True)
class Joint:
    name: str
    units: Units  # for display only
    beam: Beam
    plate: Plate
    bolts: Bolts
    web_stiffeners: tuple[WebStiffener, ...] = ()
    ribs: tuple[Rib, ...] = ()
    support: Support = Support()
    load: Load = Load()
    span: float | None = None
    assumptions: tuple[str, ...] = ()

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
    """Two equal tees bolted flange to flange and pulled apart. y runs along the web."""

    name: str
    units: Units
    flange: Plate  # width is across the web; the extensions are unused
    length: float
    web_thickness: float
    web_steel: Steel
    bolts: Bolts
    weld: float = 0.0  # fillet leg of a welded tee
    root_radius: float = 0.0  # of a rolled tee
    friction: float = 0.3
    assumptions: tuple[str, ...] = ()

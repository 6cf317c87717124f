"""One physical test: what was tested and what was measured, in N, mm and radians."""

from dataclasses import dataclass
from typing import Literal

from endplate.analytic.core.prediction import Point
from endplate.connection.joint import Joint, TStub

Kind = Literal[
    "ultimate", "highest", "knee", "plastic_strain", "bolt_yield", "at_bolt_force",
    "at_deformation", "at_peak_deformation", "stiffness", "secant",
]  # fmt: skip


@dataclass(frozen=True)
class Measurement:
    kind: Kind
    label: str  # measurements with the same label are pooled in the statistics
    value: float
    at: float = 0.0  # the deformation, bolt force or load at which the value was taken

    @property
    def is_stiffness(self) -> bool:
        return self.kind in ("stiffness", "secant")


@dataclass(frozen=True)
class Gauge:
    """How the test's deformation differs from the one that the solver reports."""

    includes_panel: bool = True
    compliance: float = 0.0  # of elastic material inside the gauge length, per unit load


@dataclass(frozen=True)
class Specimen:
    id: str
    programme: str
    name: str
    subject: Joint | TStub
    measurements: tuple[Measurement, ...]
    failure: str = ""  # as the table words it
    failed_parts: tuple[str, ...] = ()  # a prediction agrees if it names one of these
    curve: tuple[Point, ...] = ()  # (deformation, load)
    gauge: Gauge = Gauge()
    inferred: tuple[str, ...] = ()  # inputs that the testers did not report
    notes: str = ""
    reference: str = ""


@dataclass(frozen=True)
class LeftOut:
    """A row that is not compared. `is_fault`: it could not be read, and was not set aside."""

    id: str
    programme: str
    name: str
    reason: str
    is_fault: bool


@dataclass(frozen=True)
class Table:
    title: str
    specimens: tuple[Specimen, ...]
    left_out: tuple[LeftOut, ...] = ()
    warnings: tuple[str, ...] = ()

"""What every method returns, in N, mm and MPa."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from endplate.connection.joint import Joint

# The kind of a value, which sets the unit that it is shown in.
Quantity = Literal[
    "length", "area", "modulus", "force", "moment", "moment_per_length", "stress",
    "rotational_stiffness", "number",
]  # fmt: skip
NamedMoment = Literal["knee", "plastic_strain", "bolt_yield", "ultimate"]
Point = tuple[float, float]


class NotApplicable(Exception):
    """The method does not cover this joint. The message says why."""


@dataclass(frozen=True)
class Step:
    """One line of working. With no value, `note` says why the equation has no answer."""

    symbol: str
    formula: str
    value: float | None
    quantity: Quantity
    source: str
    note: str = ""


@dataclass(frozen=True)
class Pairing:
    """A predicted moment and the FE moment that it is meant to predict."""

    label: str
    moment: float | None
    fe_moment: NamedMoment
    note: str = ""


@dataclass(frozen=True)
class BoltCurve:
    """Bolt force and prying against moment; None where the equations have no answer."""

    moment: tuple[float, ...]
    rows: tuple[int, ...]  # indices into the joint's bolt rows
    bolt_force: tuple[tuple[float | None, ...], ...]  # [point][entry of rows], per bolt
    prying_force: tuple[float | None, ...]  # all the tension bolts together


@dataclass(frozen=True)
class Prediction:
    """Nominal moments, but for `design_moment`, which has the method's own factors."""

    moment: float | None
    governs: str | None = None  # "plate", "bolt", "beam" or "column"
    plate_moment: float | None = None
    bolt_moment: float | None = None
    design_moment: float | None = None
    configuration: str = ""
    pairings: tuple[Pairing, ...] = ()
    steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()
    bolt_curve: BoltCurve | None = None
    yield_lines: tuple[tuple[Point, Point], ...] = ()  # (x, y) on the whole plate
    initial_stiffness: float | None = None
    moment_rotation: tuple[Point, ...] = ()  # (rotation, moment)
    mode: str = ""  # what governs, in words
    design_governs: str | None = None  # the factors can change which part governs
    not_checked: tuple[str, ...] = ()  # limit states that the method leaves to the designer
    classification: str = ""

    def value(self, symbol: str) -> float | None:
        """The value of the step with this symbol."""
        for step in self.steps:
            if step.symbol == symbol:
                return step.value
        raise KeyError(symbol)


Method = Callable[[Joint], Prediction]

"""The problem that is solved: a plate clamped to rigid walls, and pulled away from them.

Deflection is the plate's lag behind the beam. So it is zero at the walls, and wherever the plate
stays on its support it equals the beam's lift, which it may nowhere exceed.
"""

from dataclasses import dataclass
from math import inf

from endplate.fe_models.meshing.geometry import Rectangle
from endplate.fe_models.solution import Floats


@dataclass(frozen=True)
class Slab:
    """Half of a plate, mirrored in x = 0. A rectangle with no width is a line."""

    plate: Rectangle
    walls: tuple[Rectangle, ...] = ()
    bolts: tuple[tuple[float, float], ...] = ()
    pivot: float | None = None  # y of the line that the beam turns about; None if it lifts evenly
    bolt_strength: float = inf  # a force over the plastic moment per length
    hole_radius: float = 0.0
    # For the plates of known strength: a uniform load in place of bolts and a support.
    uniform_load: bool = False
    simple_supports: tuple[Rectangle, ...] = ()

    @property
    def lever(self) -> float:
        """The moment that does unit work in the motion of `lift`; 1 for a force."""
        return 1.0 if self.pivot is None else self.pivot - min(y for _, y in self.bolts)

    def lift(self, y: Floats) -> Floats:
        """The beam's motion, which is 1 at the outermost bolts."""
        return 0 * y + 1 if self.pivot is None else (self.pivot - y) / self.lever

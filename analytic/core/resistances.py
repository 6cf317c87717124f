"""The values that a method hands on to its design procedure and to the mechanism search."""

from typing import NamedTuple


class Resistances(NamedTuple):
    """N mm and mm; 0 where the method has none."""

    mechanisms: tuple[float, ...] = ()  # the plate's yield-line moment in mode 1, 2, ...
    bolt_design: float = 0.0
    plate_design: float = 0.0
    column_design: float = 0.0
    bolt_service: float = 0.0
    plate_service: float = 0.0
    max_thickness: float = 0.0

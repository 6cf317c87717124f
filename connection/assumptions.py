"""The record of every value that a file left to the program."""

from collections.abc import Iterable

from endplate.connection.joint import Strengths, Units
from endplate.connection.units import show


class Assumptions:
    def __init__(
        self, units: Units, notes: Iterable[str] = (), strengths: Strengths = "minimum"
    ) -> None:
        self.units = units
        self.strengths = strengths
        self._notes = list(notes)

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(self._notes))

    def note(self, text: str) -> None:
        self._notes.append(text)

    def value(
        self, key: str, given: float | None, default: float, why: str, quantity: str = "length"
    ) -> float:
        """The given value, or else the default, which is then recorded with its reason."""
        if given is not None:
            return given
        self.note(f"{key} = {show(default, quantity, self.units)}: {why}")
        return default

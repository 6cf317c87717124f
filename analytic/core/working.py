"""Collects a method's steps and warnings as it calculates."""

from collections.abc import Callable

from endplate.analytic.core.prediction import Quantity, Step
from endplate.connection.joint import Units
from endplate.connection.units import show

# A value that sits on a limit must not cross it by being converted between units.
ROUNDING = 1e-9


class NoAnswer(ArithmeticError):
    """An equation has no answer for these inputs. The message says why."""


class Working:
    def __init__(self, units: Units, source: str) -> None:
        self.units = units
        self.source = source
        self.steps: list[Step] = []
        self.warnings: list[str] = []

    def add[Value: (float, None, float | None)](
        self,
        symbol: str,
        formula: str,
        value: Value,
        quantity: Quantity,
        clause: str = "",
        note: str = "",
    ) -> Value:
        source = f"{self.source} {clause}" if clause else self.source
        self.steps.append(Step(symbol, formula, value, quantity, source, note))
        return value

    def given(
        self, symbol: str, meaning: str, value: float, quantity: Quantity = "length"
    ) -> float:
        self.steps.append(Step(symbol, meaning, value, quantity, "joint"))
        return value

    def attempt(
        self,
        symbol: str,
        formula: str,
        equation: Callable[[], float],
        quantity: Quantity,
        clause: str = "",
    ) -> tuple[float | None, str]:
        """Add a step whose equation may have no answer. Returns the value, and why it is None."""
        try:
            return self.add(symbol, formula, equation(), quantity, clause), ""
        except NoAnswer as reason:
            return self.add(symbol, formula, None, quantity, clause, str(reason)), str(reason)

    def show(self, value: float, quantity: Quantity = "length") -> str:
        return show(value, quantity, self.units)

    def warn(self, text: str) -> None:
        if text not in self.warnings:
            self.warnings.append(text)

    def check_range(
        self,
        symbol: str,
        value: float,
        low: float | None,
        high: float | None,
        what: str,
        quantity: Quantity = "length",
    ) -> None:
        if low is not None and value < low * (1 - ROUNDING):
            side, limit = "below", low
        elif high is not None and value > high * (1 + ROUNDING):
            side, limit = "above", high
        else:
            return
        shown, bound = self.show(value, quantity), self.show(limit, quantity)
        self.warn(f"{symbol} = {shown} is {side} {what} ({bound}).")

"""A joint file being filled in from a row, which remembers where each value came from."""

import re
from typing import Any

from endplate.connection.cells import Row
from endplate.connection.errors import InputError
from endplate.connection.joint import Joint, TStub
from endplate.connection.reader import input_from_mapping


class Draft:
    def __init__(self, row: Row, name: str) -> None:
        self.row = row
        self.values: dict[str, Any] = {"name": name[:200]}  # by dotted key
        self.inferred: list[str] = []
        self._columns: dict[str, str] = {}

    def put(self, key: str, value: object, column: str = "") -> None:
        """`column` is named if the key is refused, or is missed because `value` is None."""
        if column:
            self._columns[key] = column
        if value is not None:
            self.values[key] = value

    def copy(self, key: str, column: str) -> None:
        self.put(key, self.row.quantity(column) or None, column)

    def infer(self, key: str, value: object, why: str) -> None:
        self.put(key, value)
        self.inferred.append(why)

    def build(self) -> Joint | TStub:
        try:
            return input_from_mapping(self._nested())
        except InputError as error:
            raise InputError("; ".join(map(self._located, str(error).split("\n")))) from None

    def _located(self, fault: str) -> str:
        key, _, cause = fault.partition(": ")
        dotted = re.sub(r"^stiffeners\[(\d+)\]", r"stiffeners.\1", key).partition("[")[0]
        if dotted in self._columns:
            return str(self.row.error(self._columns[dotted], cause))
        return f"row {self.row.number}: {fault}"

    def _nested(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        for key, value in self.values.items():
            *tables, name = key.split(".")
            table = data
            for step in tables:
                table = table.setdefault(step, {})
            table[name] = value
        if stiffeners := data.get("stiffeners"):
            data["stiffeners"] = [stiffeners[number] for number in sorted(stiffeners)]
        return data

"""The files of measured curves and materials that lie beside a table of tests."""

from collections.abc import Sequence
from math import exp
from pathlib import Path

from endplate.analytic.core.prediction import Point
from endplate.connection.cells import Row, column_key
from endplate.connection.errors import InputError
from endplate.connection.sheet import read_sheet
from endplate.validation.reading.draft import Draft
from endplate.validation.reading.layout_parts import is_true_stress

_CURVE = {
    False: (("rotation_rad", "rotation"), ("moment_kNm", "moment")),
    True: (("displacement_mm", "length"), ("force_kN", "force")),
}
_PARTS = {
    False: {"plate": "plate", "beam": "beam", "column": "support", "bolt": "bolts"},
    True: {"flange": "tstub", "web": "tstub.web", "bolt": "bolts"},
}
_COLUMNS = {
    *(column_key(name) for axes in _CURVE.values() for name, _ in axes),
    *("id", "part", "strain", column_key("stress_MPa")),
}


class Companion:
    """The rows of `NAME_curves` or `NAME_materials`, by specimen. There need be no such file."""

    def __init__(self, table: Path, holding: str, family: str) -> None:
        """`family` is tried as NAME after the table's own name, so that a copy finds them too."""
        stems = (table.stem, table.stem.removesuffix("s"), family)
        try:
            beside = {path.name.casefold(): path for path in table.parent.iterdir()}
        except OSError:
            beside = {}
        names = (
            f"{stem}_{holding}.{kind}".casefold() for stem in stems for kind in ("csv", "xlsx")
        )
        self.path = next((beside[name] for name in names if name in beside), None)
        self._rows: dict[str, list[Row]] = {}
        for row in read_sheet(self.path, _COLUMNS.__contains__).rows if self.path else ():
            self._rows.setdefault(row.label("id").casefold(), []).append(row)

    def curve(self, specimen: str, is_tee: bool) -> tuple[Point, ...]:
        """A point with a blank load holds only some other column, such as a published model's."""
        axes = _CURVE[is_tee]
        load = column_key(axes[1][0])
        rows = (row for row in self._of(specimen) if row.cells.get(load) != "")
        return tuple(self._pair(row, axes) for row in rows)

    def fill_materials(self, draft: Draft, specimen: str, is_tee: bool) -> None:
        for row in self._of(specimen):
            strain, stress = self._pair(row, (("strain", "number"), ("stress_MPa", "stress")))
            table = _PARTS[is_tee].get(row.label("part").lower().removesuffix("s"))
            is_true = is_true_stress(row.label("stress_measure"))
            if table is None:
                raise self._error(row.error("part", f"choose from {', '.join(_PARTS[is_tee])}"))
            if is_true is None:
                raise self._error(row.error("stress_measure", "write engineering or true"))
            if not 0 <= strain <= 2:
                raise self._error(row.error("strain", "must be from 0 to 2, and not a percentage"))
            if is_true:
                strain, stress = exp(strain) - 1, stress / exp(strain)
            if strain <= 1:  # a true curve may run on to fracture, far past the peak
                draft.values.setdefault(f"{table}.curve", []).append([strain, f"{stress} MPa"])

    def _of(self, specimen: str) -> list[Row]:
        return self._rows.get(specimen.casefold(), [])

    def _pair(self, row: Row, columns: Sequence[tuple[str, str]]) -> Point:
        try:
            if row.fault:
                raise InputError(f"row {row.number}: {row.fault}")
            return row.required(*columns[0]), row.required(*columns[1])
        except InputError as error:
            raise self._error(error) from None

    def _error(self, error: InputError) -> InputError:
        return InputError(f"{self.path.name if self.path else ''}, {error}")

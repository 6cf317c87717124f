"""A table of cases as a spreadsheet saves it: a heading of keys, then one row a case."""

import re
from itertools import dropwhile
from pathlib import Path

from endplate.connection.cells import Cell, Unreadable
from endplate.connection.errors import InputError, located
from endplate.connection.sheet import read_grids

_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_KEY = re.compile(r"[A-Za-z_][\w.\[\]]*")

_Rows = list[tuple[int, list[Cell]]]  # each with its line number


def read_cases(path: Path) -> list[dict[str, object]]:
    """A blank cell is left out, so it keeps the base's value."""
    with located(path):
        tables = [_filled(grid) for grid, _ in read_grids(path, strict=True)]
        return _cases(max(tables, key=_likelihood, default=[]))


def _filled(grid: list[list[Cell]]) -> _Rows:
    rows = [(line, cells) for line, cells in enumerate(grid, 1) if any(c != "" for c in cells)]
    # Comments come only above the heading: further down, a # may start a name or Excel's #REF!.
    return list(dropwhile(lambda row: str(row[1][0]).startswith("#"), rows))


def _likelihood(rows: _Rows) -> tuple[int, int]:
    """The heading decides the delimiter, since keys hold none of those marks and values may.

    Under a lone key, the delimiter is one that splits no value.
    """
    keys = sum(bool(_KEY.fullmatch(str(cell))) for _, cells in rows[:1] for cell in cells)
    return keys, -max((len(cells) for _, cells in rows), default=0)


def _text(line: int, cell: Cell) -> str:
    if isinstance(cell, Unreadable):
        raise InputError(f"line {line}: {cell.reason}")
    return cell if isinstance(cell, str) else f"{cell:.15g}"


def _cases(table: _Rows) -> list[dict[str, object]]:
    rows = [(line, [_text(line, cell) for cell in cells]) for line, cells in table]
    if len(rows) < 2:
        raise InputError("expected a heading of keys, then one row for each case")
    (first, keys), *body = rows
    for key in filter(None, keys):
        if not _KEY.fullmatch(key):
            raise InputError(
                f"line {first}: {key!r:.40} is not a key; the first row must hold keys such as "
                "plate.thickness"
            )
        if keys.count(key) > 1:
            raise InputError(f"line {first}: the column {key} is given twice")
    cases = []
    for line, cells in body:
        case = {key: _value(key, cell) for key, cell in zip(keys, cells, strict=False) if cell}
        if "" in case or any(cells[len(keys) :]):
            raise InputError(f"line {line}: a value has no heading; is a comma not in quotes?")
        cases.append(case)
    return cases


def _value(key: str, cell: str) -> object:
    if key != "name" and _NUMBER.fullmatch(cell) and len(cell) < 30:
        return int(cell) if cell.lstrip("+-").isdigit() else float(cell)
    return cell

"""A CSV file or a workbook as rows under headings, however a spreadsheet saved it."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from endplate.connection.cells import Cell, DecimalMark, Row, Unreadable, column_key, decimal_mark
from endplate.connection.decoding import decode, read_bytes
from endplate.connection.errors import InputError, located

MAX_FILE_BYTES = 20_000_000
MAX_ROWS = 200_000  # digitised curves are long
_MAX_COLUMNS = 500
_MAX_UNPACKED_BYTES = 200_000_000
_HEADING_WITHIN = 30  # rows

_Grid = list[list[Cell]]


@dataclass(frozen=True)
class Sheet:
    headings: dict[str, str]  # as written, by column key
    rows: tuple[Row, ...]


def read_sheet(path: Path, is_column: Callable[[str], bool]) -> Sheet:
    """The table under the row that holds the most column keys that `is_column` knows."""
    with located(path):
        return _best_table(read_grids(path), is_column)


def read_grids(path: Path, *, strict: bool = False) -> list[tuple[_Grid, DecimalMark]]:
    """Each visible worksheet, or the text split at each delimiter. Errors do not name the file.

    With `strict`, comments at the top of a text become blank rows, and a misplaced quote ends the
    grid with an Unreadable cell.
    """
    content = read_bytes(path, MAX_FILE_BYTES)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or encrypted workbook; save it as .xlsx or CSV")
    if content.startswith(b"PK\3\4"):
        return _worksheets(content)
    return list(_splittings(decode(content), strict))


def _splittings(text: str, strict: bool) -> Iterator[tuple[_Grid, DecimalMark]]:
    """The text split at each delimiter, with the decimal mark that the delimiter implies."""
    if strict and (top := re.match(r'(?:"?(?:#|sep=).*\n|[ \t]*\n)+', text)):
        text = "\n" * top[0].count("\n") + text[top.end() :]
    for delimiter in ",;\t|":
        lines = csv.reader(
            io.StringIO(text), delimiter=delimiter, skipinitialspace=True, strict=strict
        )
        grid: _Grid = []
        try:
            for line in islice(lines, MAX_ROWS + 1):
                grid.append(list(map(_cell, line)))
        except csv.Error as error:
            if not strict:
                continue
            grid.append([Unreadable(str(error))])
        yield grid, "." if delimiter == "," else "unknown"


def _worksheets(content: bytes) -> list[tuple[_Grid, DecimalMark]]:
    from openpyxl import load_workbook

    def read(results: bool) -> list[list[tuple[object, ...]]]:
        book = load_workbook(io.BytesIO(content), read_only=True, data_only=results)
        sheets = [sheet for sheet in book.worksheets if sheet.sheet_state == "visible"]
        for sheet in sheets:
            sheet.reset_dimensions()  # some programs record them wrongly
        return [
            [row[:_MAX_COLUMNS] for row in islice(sheet.iter_rows(values_only=True), MAX_ROWS + 1)]
            for sheet in sheets
        ]

    try:
        packed = zipfile.ZipFile(io.BytesIO(content)).infolist()
        if sum(entry.file_size for entry in packed) > _MAX_UNPACKED_BYTES:
            raise InputError(f"it unpacks to more than {_MAX_UNPACKED_BYTES:,} bytes")
        with warnings.catch_warnings(action="ignore"):  # about styles, which are not read
            results, formulas = read(True), read(False)
    except Exception as error:  # openpyxl passes on whatever its parsers raise
        raise InputError(f"not a readable .xlsx workbook ({error})") from None
    return [
        ([list(map(_cell, *pair)) for pair in zip(*sheets, strict=True)], "unknown")
        for sheets in zip(results, formulas, strict=True)
    ]


def _cell(value: object, formula: object = None) -> Cell:
    if value is None and str(formula).startswith("="):
        return Unreadable("its formula has no saved result; recalculate the workbook and save it")
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Unreadable("the spreadsheet turned this into a date; format the column as text")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return float(value)
    text = " ".join(re.sub("[\u200b\ufeff]", "", "" if value is None else str(value)).split())
    # ="3/4" is how a CSV file keeps a spreadsheet from reading a fraction as a date.
    return re.sub(r'^="(.*)"$', r"\1", text)


def _best_table(grids: list[tuple[_Grid, DecimalMark]], is_column: Callable[[str], bool]) -> Sheet:
    def known(line: list[Cell]) -> int:
        return sum(isinstance(cell, str) and is_column(column_key(cell)) for cell in line)

    candidates = [
        (known(line), -which, -index)
        for which, (grid, _) in enumerate(grids)
        for index, line in enumerate(grid[:_HEADING_WITHIN])
    ]
    count, which, index = max(candidates, default=(0, 0, 0))
    if count < 3:
        raise InputError(
            f"no row of known column headings is in its first {_HEADING_WITHIN} rows; "
            "docs/test-tables.md lists them"
        )
    grid, implied_mark = grids[-which]
    if len(grid) > MAX_ROWS:
        raise InputError(f"it has more rows than the limit of {MAX_ROWS:,}")
    return _table(grid, -index, implied_mark)


def _table(grid: _Grid, heading_index: int, implied_mark: DecimalMark) -> Sheet:
    written = [cell if isinstance(cell, str) else "" for cell in grid[heading_index]]
    keys = [column_key(heading) for heading in written]
    if repeated := next((key for key in keys if key and keys.count(key) > 1), None):
        raise InputError(f"row {heading_index + 1}: the column {repeated} is given twice")
    headings = {key: heading for key, heading in zip(keys, written, strict=True) if key}
    lines = {
        number: line
        for number, line in enumerate(grid[heading_index + 1 :], start=heading_index + 2)
        if line != grid[heading_index] and not _is_blank_or_remark(line)
    }
    mark = decimal_mark(
        cell
        for line in lines.values()
        for key, cell in zip(keys, line, strict=False)
        if isinstance(cell, str) and "grade" not in key  # 8.8 is a name in every language
    )
    mark = implied_mark if mark == "unknown" else mark
    last = max(index for index, key in enumerate(keys) if key)
    spill = "it has more cells than there are headings; quote any cell that holds the delimiter"
    rows = tuple(
        Row(
            number,
            dict(zip(keys, line, strict=False)),
            headings,
            mark,
            spill if any(cell != "" for cell in line[last + 1 :]) else "",
        )
        for number, line in lines.items()
    )
    return Sheet(headings, rows)


def _is_blank_or_remark(line: list[Cell]) -> bool:
    filled = [cell for cell in line if cell != ""]
    return not filled or (len(filled) == 1 and str(filled[0]).startswith("#"))

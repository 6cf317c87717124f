"""A table of cases as a spreadsheet saves it: a heading of keys, then one row a case."""

import csv
import io
import re
from itertools import takewhile
from pathlib import Path

from endplate.connection.decoding import decode
from endplate.connection.errors import InputError

_MOST_BYTES = 20_000_000
_NUMBER = re.compile(r"[-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_KEY = re.compile(r"[A-Za-z_][\w.\[\]]*")


def read_cases(path: Path) -> list[dict[str, object]]:
    """A blank cell is left out, so it keeps the base's value."""
    try:
        with path.open("rb") as file:
            content = file.read(_MOST_BYTES + 1)
        if len(content) > _MOST_BYTES:
            raise InputError(f"the file is larger than the limit of {_MOST_BYTES:,} bytes")
        if content.startswith(b"PK\x03\x04"):
            raise InputError("this is a workbook; save the sheet as CSV")
        return _cases(decode(content))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except (InputError, csv.Error) as error:
        raise InputError(f"{path}: {error}") from None


def _cases(text: str) -> list[dict[str, object]]:
    lines = text.split("\n")
    # Comments come only above the heading: further down, a # may start a name or Excel's #REF!.
    skipped = len(list(takewhile(re.compile(r'"?(#|sep=)|\s*$').match, lines)))
    lines[:skipped] = [""] * skipped
    # The heading decides the delimiter, since keys hold none of these marks and values may.
    heading = next(filter(None, lines), "")
    reader = csv.reader(
        io.StringIO("\n".join(lines)),
        delimiter=max(",;\t|", key=heading.count) if re.search(r"[,;\t|]", heading) else "\t",
        skipinitialspace=True,
        strict=True,
    )
    rows = [(reader.line_num, [cell.strip() for cell in row]) for row in reader]
    rows = [(line, cells) for line, cells in rows if any(cells)]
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

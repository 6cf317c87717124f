"""A row of a spreadsheet, and its cells as text, numbers and lists."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Literal

from endplate.connection.errors import InputError
from endplate.connection.joint import Units
from endplate.connection.units import parse_quantity

DecimalMark = Literal[".", ",", "unknown"]

_BLANKS = {"", "-", "--", "\u2013", "\u2014", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null"}
_COULD_BE_THOUSANDS = re.compile(r"(?<![\d.,])[1-9]\d{0,2}([.,])\d{3}(?![\d.,eE])")
# Columns in which 200,000 cannot mean 200.
_ALWAYS_LARGE = re.compile(r"mpa$|knmperrad$|^leverarmmm$|^columnlengthmm$")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}(?P<group>[ ,.'\u2019])\d{3}(?:\1\d{3})*(?P<end>[.,]\d+)?")


@dataclass(frozen=True)
class Unreadable:
    """A workbook cell that holds neither text nor a number."""

    reason: str


Cell = str | float | Unreadable


def column_key(heading: str) -> str:
    """A heading without its letter case, its spacing or a unit in round brackets."""
    name = re.sub(r"\(.*\)\s*$", "", heading) if "." in heading.partition("(")[0] else heading
    return re.sub(r"[^\w.]|_", "", name.casefold())


def decimal_mark(texts: Iterable[str]) -> DecimalMark:
    """The mark that most of a file's unambiguous numbers use."""
    marks = [
        number[1]
        for text in texts
        if (number := re.fullmatch(r"[-+]?\d+([.,])\d+", text))
        and not _COULD_BE_THOUSANDS.search(text)
    ]
    points, commas = marks.count("."), marks.count(",")
    return "." if points > commas else "," if commas > points else "unknown"


@dataclass(frozen=True)
class Row:
    number: int  # as the spreadsheet counts
    cells: Mapping[str, Cell]  # by column key
    headings: Mapping[str, str]  # as written, by column key
    mark: DecimalMark
    fault: str = ""  # why its cells cannot be trusted to be under their headings

    def error(self, column: str, cause: str) -> InputError:
        heading = self.headings.get(column_key(column), column)
        return InputError(f"row {self.number}, column {heading}: {cause}")

    def label(self, column: str) -> str:
        """Text that is only shown, so that it can never be refused."""
        cell = self.cells.get(column_key(column), "")
        if isinstance(cell, Unreadable):
            return ""
        return cell if isinstance(cell, str) else f"{cell:.15g}"

    def text(self, column: str) -> str:
        """Empty for a blank, however the blank is spelt."""
        if isinstance(cell := self.cells.get(column_key(column)), Unreadable):
            raise self.error(column, cell.reason)
        text = self.label(column)
        return "" if text.casefold() in _BLANKS else text

    def quantity(self, column: str) -> str:
        """The cell as a joint file would have it: a decimal point, and the heading's unit."""
        text = self.text(column)
        if isinstance(self.cells.get(column_key(column)), str):
            text = self._with_point(column, text, self.mark)
        return self._with_unit(column, text)

    def quantities(self, column: str) -> list[str]:
        text = self.text(column).strip("[]() ;")
        if not isinstance(self.cells.get(column_key(column)), str) or not text:
            return [self.quantity(column)] if text else []
        parts = [part.strip() for part in re.split(r"[;|]" if ";" in text else r"\||, ", text)]
        if len(parts) == 1 and "," in text and (self.mark != "," or re.search(r",\d{3}", text)):
            raise self.error(column, f"{text!r:.40} could be one number or a list; separate with ;")
        # A list is text, so a spreadsheet neither changes its decimal marks nor groups its digits.
        mark: DecimalMark = "." if "." in text else ","
        return [self._with_unit(column, self._with_point(column, part, mark)) for part in parts]

    def value(self, column: str, quantity: str = "number", units: Units = "SI") -> float | None:
        """In N and mm; None for a blank."""
        text = self.quantity(column)
        return self._parse(column, text, quantity, units) if text else None

    def values(self, column: str, quantity: str) -> list[float]:
        return [self._parse(column, text, quantity, "SI") for text in self.quantities(column)]

    def required(self, column: str, quantity: str = "length") -> float:
        if (value := self.value(column, quantity)) is None:
            raise self.error(column, "missing; it is required")
        return value

    def _parse(self, column: str, text: str, quantity: str, units: Units) -> float:
        try:
            return parse_quantity(text, quantity, units, key="")
        except InputError as error:
            raise self.error(column, str(error)) from None

    def _with_unit(self, column: str, text: str) -> str:
        key = column_key(column)
        unit = re.search(r"\((.+)\)\s*$", self.headings.get(key, "")) if "." in key else None
        return f"{text} {unit[1]}" if unit and text[-1:].isdigit() else text

    def _with_point(self, column: str, text: str, mark: DecimalMark) -> str:
        if (doubt := _COULD_BE_THOUSANDS.search(text)) and doubt[1] != mark:
            if mark != "unknown" and _ALWAYS_LARGE.search(column_key(column)):
                return text.replace(doubt[1], "")
            raise self.error(
                column,
                f"the {doubt[1]!r} in {text!r:.40} could mark decimals or thousands; write "
                f"{doubt[0].replace(doubt[1], '')} for thousands, or {doubt[0]}0 for decimals",
            )
        grouped = None if doubt else _GROUPED.fullmatch(text)
        if grouped and grouped["group"] != (grouped["end"] or "x")[0]:
            text = text.replace(grouped["group"], "")
        return re.sub(r"(?<=\d),(?=\d)", ".", text)

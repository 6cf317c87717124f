"""The keys of a joint file, with the kind and range of each value. Values come out in N and mm."""

import re
from collections.abc import Callable, Mapping
from math import inf, sqrt
from typing import Annotated, Any, Literal

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
    model_validator,
)

from endplate.connection import bolts
from endplate.connection.errors import InputError, suggestion
from endplate.connection.joint import Penetration, Strengths, Units
from endplate.connection.units import parse_quantity, show

FORMAT = 1
_MOST_FAULTS_SHOWN = 5


def _within(quantity: str, low: float, high: float) -> PlainValidator:
    def parse(raw: object, info: ValidationInfo) -> float:
        units: Any = info.context
        value = parse_quantity(raw, quantity, units, key="")
        if low <= value <= high:
            return value
        given, least, most = (show(number, quantity, units) for number in (value, low, high))
        if value <= 0 <= low:
            raise InputError(f"must be {'positive' if low else 'zero or more'}, not {given}")
        raise InputError(f"{given} is outside the limits of {least} to {most}; check the unit")

    return PlainValidator(parse)


def _count(low: int, high: int) -> PlainValidator:
    def parse(raw: object) -> int:
        number = parse_quantity(raw, "number", "SI", key="")
        if not (number.is_integer() and low <= number <= high):
            raise InputError(f"must be a whole number from {low} to {high}, not {number:g}")
        return int(number)

    return PlainValidator(parse)


def _choose(raw: object, choices: Mapping[str, str]) -> str:
    """The meaning of a word, whatever its letter case, spaces and hyphens."""
    meanings = {re.sub(r"[\W_]", "", word).lower(): meaning for word, meaning in choices.items()}
    spelling = re.sub(r"[\W_]", "", raw).lower() if isinstance(raw, str) else None
    if spelling not in meanings:
        advice = suggestion(str(raw), dict.fromkeys(choices.values()))
        raise InputError(f"unknown value {raw!r:.40}; {advice}")
    return meanings[spelling]


def _one_of(*words: str, **synonyms: str) -> PlainValidator:
    return PlainValidator(lambda raw: _choose(raw, {word: word for word in words} | synonyms))


def _text(raw: object) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float):
        raise InputError("expected text in quotes")
    if len(str(raw)) > 500:
        raise InputError("the text is longer than the limit of 500 characters")
    # Control characters would act on a terminal.
    return "".join(letter if letter.isprintable() else " " for letter in str(raw)).strip()


def _as_written(name: Callable[[object], str]) -> PlainValidator:
    """Checked, but kept whole: a bolt's name can say more than its key asks for."""

    def check(raw: object) -> str:
        name(raw)
        return str(raw)

    return PlainValidator(check)


def _pretension(raw: object, info: ValidationInfo) -> float | str:
    if isinstance(raw, str) and raw.strip()[:1].isalpha():
        return _choose(raw, {"full": "full", "snug": "snug", "snug-tight": "snug", "none": "none"})
    force: float = _within("force", 0, 1e7).func(raw, info)  # type: ignore[call-arg]
    return force


def _weld_leg(raw: object, info: ValidationInfo) -> float:
    """A fillet's leg, from its leg or from its throat, as in "a6"."""
    throat = re.fullmatch(r"\s*a\s*=?\s*([^a-z]+.*)", raw, re.I) if isinstance(raw, str) else None
    size: float = _within("length", 0, 300).func(throat[1] if throat else raw, info)  # type: ignore[call-arg]
    if throat and size * sqrt(2) > 300:
        raise InputError("the throat is too large for a weld; check the unit")
    return size * sqrt(2) if throat else size


def _thread(raw: object, info: ValidationInfo) -> float:
    if isinstance(raw, str) and raw.strip()[:1].isalpha():
        _choose(raw, {"full": "full"})
        return inf
    length: float = _within("length", 0, 2000).func(raw, info)  # type: ignore[call-arg]
    return length


# The limits are wide enough for any real joint, and catch most numbers in the wrong units.
_Thickness = Annotated[float, _within("length", 1, 300)]
_Size = Annotated[float, _within("length", 10, 3000)]
_Detail = Annotated[float, _within("length", 0, 300)]
_Weld = Annotated[float, PlainValidator(_weld_leg)]
_Penetration = Annotated[Penetration, _one_of("none", "full")]
_Bow = Annotated[float, _within("length", 0, 20)]
_Force = Annotated[float, _within("force", -1e8, 1e8)]
_Position = Annotated[float, _within("length", -1000, 4000)]
_Member = Annotated[float, _within("length", 10, 100_000)]
_Strength = Annotated[float, _within("stress", 100, 5000)]
_CurvePoint = tuple[
    Annotated[float, _within("number", 0, 1)], Annotated[float, _within("stress", 0, 5000)]
]
_Friction = Annotated[float, _within("number", 0, 1)]
_Text = Annotated[str, PlainValidator(_text)]


class _UnknownKeyError(InputError):
    def __init__(self, key: str, advice: str) -> None:
        super().__init__(f"unknown key; {advice}")
        self.key = _text(key[:60])


class Table(BaseModel):
    # Deferred, so that only the tables of the kind of file being read are compiled.
    model_config = ConfigDict(frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: object) -> dict[str, object]:
        if not isinstance(data, Mapping):
            raise InputError("expected a table of keys and values")
        for key in data:
            if key not in cls.model_fields:
                raise _UnknownKeyError(str(key), suggestion(str(key), cls.model_fields))
        return {key: value for key, value in data.items() if value is not None}


class SteelTable(Table):
    grade: _Text | None = None
    fy: _Strength | None = None
    fu: _Strength | None = None
    E: Annotated[float, _within("stress", 1e5, 1e6)] | None = None
    curve: Annotated[list[_CurvePoint], Field(min_length=2, max_length=500)] | None = None


class SectionTable(SteelTable):
    section: _Text | None = None
    shape: Annotated[Literal["I", "RHS"], _one_of("I", "RHS", SHS="RHS", HSS="RHS")] | None = None
    depth: _Size | None = None
    width: _Size | None = None
    flange_thickness: _Thickness | None = None
    web_thickness: _Thickness | None = None
    root_radius: _Detail | None = None
    weld: _Weld | None = None
    web_weld: _Weld | None = None


class AccessHoleTable(Table):
    length: _Thickness
    height: _Thickness


class BeamTable(SectionTable):
    wall_thickness: _Thickness | None = None
    corner_radius: _Detail | None = None
    access_hole: AccessHoleTable | None = None
    compression_weld: _Weld | None = None
    penetration: _Penetration | None = None


class PlateTable(SteelTable):
    thickness: _Thickness
    width: _Size
    tension_extension: Annotated[float, _within("length", -300, 1000)] = 0.0
    compression_extension: Annotated[float, _within("length", -300, 1000)] = 0.0
    bow: _Bow = 0.0


class BoltsTable(SteelTable):
    size: Annotated[str, _as_written(bolts.size_name)]
    grade: Annotated[str, _as_written(bolts.grade_name)] | None = None
    gauge: _Size
    rows: Annotated[list[_Position], Field(min_length=1, max_length=16)]
    per_row: Annotated[int, _count(2, 8)] = 2
    pretension: Annotated[Any, PlainValidator(_pretension)] = None
    tightening: Annotated[Literal["full", "snug"], _one_of("full", "snug")] | None = None
    stress_area: Annotated[float, _within("area", 10, 2000)] | None = None
    hole: _Thickness | None = None
    head_diameter: _Thickness | None = None
    head_height: _Thickness | None = None
    nut_height: _Thickness | None = None
    washer_diameter: _Thickness | None = None
    washer_thickness: _Detail | None = None
    thread_in_grip: Annotated[float, PlainValidator(_thread)] | None = None


class StiffenerTable(SteelTable):
    kind: Annotated[Literal["web", "rib"], _one_of("web", "rib")]
    thickness: _Thickness
    position: _Position | None = None
    side: Annotated[Literal["tension", "compression"], _one_of("tension", "compression")] | None = (
        None
    )
    length: _Size | None = None
    weld: _Weld | None = None


class SupportTable(SectionTable):
    kind: Annotated[Literal["splice", "rigid", "column"], _one_of("splice", "rigid", "column")] = (
        "splice"
    )
    friction: _Friction | None = None
    thickness: Annotated[float, _within("length", 0, 1000)] | None = None
    stiffener_thickness: _Detail = 0.0
    stiffener_weld: _Weld | None = None
    stiffener_positions: Annotated[list[_Position], Field(min_length=1, max_length=8)] | None = None
    axial: _Force = 0.0
    far_flange: Annotated[Literal["free", "held"], _one_of("free", "held")] = "free"
    sides: Annotated[Literal[1, 2], _count(1, 2)] = 1
    length: _Member | None = None


_Protocol = Annotated[
    Literal["monotonic", "ATC-24", "AISC-341", "custom"],
    _one_of("monotonic", "ATC-24", "AISC-341", "custom"),
]
_Amplitude = Annotated[float, _within("rotation", 1e-5, 0.2)]


class LoadTable(Table):
    lever_arm: _Member | None = None
    axial: _Force = 0.0
    protocol: _Protocol | None = None
    cycles: Annotated[int, _count(1, 200)] | None = None
    rotations: Annotated[list[_Amplitude], Field(min_length=1, max_length=200)] | None = None


class TeeTable(SteelTable):
    flange_thickness: _Thickness
    width: _Size
    length: _Size
    web_thickness: _Thickness
    weld: _Weld | None = None
    penetration: _Penetration | None = None
    bow: _Bow = 0.0
    root_radius: _Detail | None = None
    friction: _Friction | None = None
    web: SteelTable | None = None


class InputFile(Table):
    format: Any = None  # this and `units` are read first, by `validate`
    units: Any
    name: _Text | None = None
    assumptions: Annotated[list[_Text], Field(max_length=100)] = []
    strengths: Annotated[Strengths, _one_of("minimum", "mean")] = "minimum"


class JointFile(InputFile):
    beam: BeamTable
    plate: PlateTable
    bolts: BoltsTable
    stiffeners: Annotated[list[StiffenerTable], Field(max_length=8)] = []
    support: SupportTable | None = None
    load: LoadTable | None = None
    span: _Member | None = None


class TStubFile(InputFile):
    tstub: TeeTable
    bolts: BoltsTable


def validate[File: InputFile](model: type[File], data: Mapping[str, Any]) -> tuple[File, Units]:
    """A file's tables and its units. Raises InputError with a line for each fault."""
    _check_format(data.get("format"))
    units = _units(data)
    try:
        return model.model_validate(data, context=units), units
    except ValidationError as error:
        faults = error.errors()[:_MOST_FAULTS_SHOWN]
        raise InputError("\n".join(map(_describe, faults))) from None


def refuse_newer(what: str, version: float, known: int) -> None:
    if version > known:
        raise InputError(
            f"format: the {what} has format {version:g}, and this version of endplate reads format "
            f"{known}; upgrade endplate"
        )


def _check_format(raw: object) -> None:
    version = FORMAT if raw is None else parse_quantity(raw, "number", "SI", "format")
    refuse_newer("file", version, FORMAT)
    if version != FORMAT:
        raise InputError(f"format: must be {FORMAT}, not {version:g}")


def _units(data: Mapping[str, Any]) -> Units:
    raw = data.get("units")
    if isinstance(raw, str) and raw.strip().upper() in ("SI", "US"):
        return "SI" if raw.strip().upper() == "SI" else "US"
    raise InputError(
        f"units: {'missing' if raw is None else f'unknown value {raw!r:.40}'}; before the first "
        'table, write units = "SI" (mm, MPa, kN) or units = "US" (in, ksi, kip)'
    )


def _describe(fault: Mapping[str, Any]) -> str:
    """One of pydantic's faults as "key: cause". Entries of a list count from 1."""
    context = fault.get("ctx", {})
    error = context.get("error")
    path = (*fault["loc"], error.key) if isinstance(error, _UnknownKeyError) else fault["loc"]
    key = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in path)
    causes = {
        "missing": "missing; it is required",
        "list_type": "expected a list, in [ ]; a list of tables is headed [[like_this]]",
        "tuple_type": "expected a pair, [strain, stress]",
        "too_short": f"needs {context.get('min_length')} or more entries",
        "too_long": f"has more entries than the limit of {context.get('max_length')}",
    }
    return f"{key.removeprefix('.')}: {error or causes.get(fault['type'], fault['msg'])}"

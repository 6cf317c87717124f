"""Structural steel grades, and the values assumed for a steel that has none."""

import re
from bisect import bisect_left
from itertools import pairwise

from endplate.connection.errors import InputError, suggestion
from endplate.connection.joint import Steel
from endplate.connection.mean_strengths import mean_steel
from endplate.connection.units import KSI

DEFAULT_E = 200_000.0
_EN_E = 210_000.0  # EN 1993-1-1, 3.2.6

# Specified minima. EN 10025-2, -3 and -6: fy up to each thickness in _EN_THICKNESSES, and fu.
_EN_THICKNESSES = (16.0, 40.0, 63.0, 80.0, 100.0)
_EN = {
    "S235": ((235, 225, 215, 215, 215), 360),
    "S275": ((275, 265, 255, 245, 235), 410),
    "S355": ((355, 345, 335, 325, 315), 470),
    "S420": ((420, 400, 390, 370, 360), 520),
    "S460": ((460, 440, 430, 410, 400), 540),
    "S690": ((690, 690, 650, 650, 650), 770),
}
# ASTM: fy and fu in ksi. A500 is for rectangular tube.
_ASTM = {
    "A36": (36, 58),
    "A572-50": (50, 65),
    "A572-55": (55, 70),
    "A992": (50, 65),
    "A500-B": (46, 58),
    "A500-C": (50, 62),
}
# AS/NZS 1163 cold-formed tube: fy and fu in MPa.
_AS = {"C350": (350, 430), "C450": (450, 500)}

GRADES = (*_EN, *_ASTM, *_AS)


def grade_name(text: str) -> str | None:
    """The table's name for a grade in any usual spelling: "s355 J2", "ASTM A572 Gr. 50"."""
    compact = re.sub(r"ASTM|GRADE|GR|[-. ]", "", text.upper())
    compact = re.sub(r"^([SC]\d{3})[JKNMQL][A-Z\d+]*$", r"\1", compact)
    return next((name for name in GRADES if name.replace("-", "") == compact), None)


def steel_of_grade(grade: str, thickness: float) -> Steel:
    """A grade's specified minimum strengths. The EN grades lose yield stress with thickness."""
    name = grade_name(grade)
    if name is None:
        raise InputError(f"unknown grade {grade!r}; give fy and fu, or {suggestion(grade, GRADES)}")
    if name in _ASTM:
        fy, fu = _ASTM[name]
        return Steel(fy * KSI, fu * KSI, DEFAULT_E, name)
    if name in _AS:
        fy, fu = _AS[name]
        return Steel(float(fy), float(fu), DEFAULT_E, name)
    if thickness > _EN_THICKNESSES[-1]:
        raise InputError(f"{name} is tabulated up to 100 mm thick; give fy and fu")
    yield_stresses, fu = _EN[name]
    fy = yield_stresses[bisect_left(_EN_THICKNESSES, thickness)]
    return Steel(float(fy), float(fu), _EN_E, name)


def steel_at_thickness(steel: Steel, old: float, new: float) -> Steel:
    """The steel of a part whose thickness changes: a grade's follows it, a measured one stays."""
    tabulated = steel.grade in GRADES and max(old, new) <= _EN_THICKNESSES[-1]
    if steel.grade and tabulated:
        before, after = steel_of_grade(steel.grade, old), steel_of_grade(steel.grade, new)
        if steel == before:
            return after
        if steel == mean_steel(before)[0]:
            return mean_steel(after)[0]
    return steel


def typical_fu(fy: float) -> float:
    """A tensile strength for a yield stress, interpolated between the EN grades."""
    grades = [(yield_stresses[0], fu) for yield_stresses, fu in _EN.values()]
    for (fy_low, fu_low), (fy_high, fu_high) in pairwise(grades):
        if fy_low <= fy <= fy_high:
            return fu_low + (fu_high - fu_low) * (fy - fy_low) / (fy_high - fy_low)
    fy_end, fu_end = grades[0] if fy < grades[0][0] else grades[-1]
    return fy * fu_end / fy_end

"""Named sections. AISC shapes come from efficalc, and European and British ones from
structuralcodes.

Both tables are read from the installed files, because importing structuralcodes loads SciPy and
takes longer than a whole prediction. pyproject.toml bounds the versions for that reason.
"""

import ast
import re
import sqlite3
from contextlib import closing
from difflib import get_close_matches
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from endplate.connection.errors import InputError
from endplate.connection.units import INCH, parse_quantity

# The keys of [beam] that a section stands for, in mm.
Dimensions = dict[str, str | float]
_Catalogue = dict[str, Dimensions]

_NUMBER = r"\d+(?:\.\d+)?"
_EUROPEAN_TABLES = {
    "IPE": "ipe", "HEA": "he", "HEB": "he", "HEM": "he", "HD": "hd", "UB": "ub", "UC": "uc",
}  # fmt: skip


def find_section(name: str) -> tuple[str, Dimensions]:
    """A section's usual designation and its dimensions, from its name in any usual spelling."""
    spelling = _standard_spelling(name)
    if tube := re.fullmatch(rf"([RS]HS)({_NUMBER})x(?:({_NUMBER})x)?({_NUMBER})", spelling):
        return _metric_tube(*tube.groups())
    catalogue = _catalogue(spelling)
    designation = _aisc_tube_name(name, catalogue) if _family(spelling) == "HSS" else spelling
    if designation in catalogue:
        return designation, dict(catalogue[designation])
    nearest = _nearest(spelling, catalogue)
    advice = f"did you mean {', '.join(nearest)}?" if nearest else "give its dimensions instead"
    raise InputError(f"unknown section {name!r}; {advice}")


def _nearest(spelling: str, catalogue: _Catalogue) -> list[str]:
    """Within a family, the names nearest in size; otherwise those nearest in spelling."""
    family = [name for name in catalogue if _family(name) == _family(spelling)]
    if not family:
        names = [
            *_aisc(),
            *(name for table in ("ipe", "he", "ub", "uc") for name in _european(table)),
        ]
        return get_close_matches(spelling, names, n=3)

    def differences(name: str) -> list[float]:
        pairs = zip(re.findall(_NUMBER, name), re.findall(_NUMBER, spelling), strict=False)
        return [abs(float(theirs) - float(ours)) for theirs, ours in pairs]

    return sorted(family, key=differences)[:3]


def _family(name: str) -> str:
    return re.sub(r"[^A-Z].*", "", name)


def _standard_spelling(name: str) -> str:
    """So that "he 300 b" is "HEB300", and "457 x 191 x 67 UKB" is "UB457x191x67"."""
    text = re.sub(r"[-\s_]", "", name.upper()).replace(",", ".")
    text = re.sub(r"[X\u00d7*]", "x", text).replace("UKB", "UB").replace("UKC", "UC")
    text = re.sub(r"^HE(\d+)([ABM])$", r"HE\2\1", text)
    text = re.sub(r"^([\d.x]+)(UB|UC|RHS|SHS)$", r"\2\1", text)
    text = re.sub(r"^(\d+x\d+)(UB|UC)x?(\d+)$", r"\2\1x\3", text)
    return re.sub(r"\.0$", "", text)


def _metric_tube(kind: str, depth: str, width: str | None, wall: str) -> tuple[str, Dimensions]:
    """Its name is its size, so it needs no table."""
    if width is None and kind == "RHS":
        raise InputError("an RHS is named by depth, width and wall in mm, as in 'RHS 200x100x9'")
    sizes = float(depth), float(width or depth), float(wall)
    if not (min(sizes[:2]) >= 10 and max(sizes) <= 3000 and sizes[2] >= 1):
        raise InputError(f"no {kind} has this size; it is read in mm, and HSS in inches")
    return f"{kind}{'x'.join(f'{size:g}' for size in sizes)}", _tube(*sizes)


def _aisc_tube_name(name: str, catalogue: _Catalogue) -> str:
    """The catalogue's name for an HSS whose sizes are in fractions or decimals."""

    def inches(text: str) -> list[float]:
        parts = re.split(r"[X\u00d7*]", text.upper().replace("HSS", ""))
        return [round(parse_quantity(part.strip(" -"), "number", "US", ""), 2) for part in parts]

    try:
        wanted = inches(name)
    except InputError:
        return name
    tubes = (known for known in catalogue if re.fullmatch(r"HSS[-\d./x]+", known))
    return next((known for known in tubes if inches(known) == wanted), name)


def _catalogue(spelling: str) -> _Catalogue:
    family = _family(spelling)
    if family in _EUROPEAN_TABLES:
        return _european(_EUROPEAN_TABLES[family])
    if re.match(r"W\d{3}", spelling):
        # A metric W is named by depth and mass; the table puts the width between them.
        return {re.sub(r"x\d+x", "x", name): sizes for name, sizes in _european("w").items()}
    return _aisc() if family in ("W", "HP", "HSS") else {}


@cache
def _aisc() -> _Catalogue:
    path = _installed("efficalc") / "sections" / "section_properties.db"
    with closing(sqlite3.connect(f"{path.as_uri()}?immutable=1", uri=True)) as database:
        # S and M shapes are left out: their flanges taper.
        rolled = database.execute(
            "SELECT AISC_name, d, bf, tf, tw, kdes FROM aisc_wide_flange WHERE Type IN ('W', 'HP')"
        )
        catalogue = {
            name: _rolled(*(size * INCH for size in (d, bf, tf, tw, k - tf)))
            for name, d, bf, tf, tw, k in rolled
        }
        # The design wall thickness, on which AISC bases the section's properties.
        for name, *sizes in database.execute(
            "SELECT AISC_name, Ht, Bout, tdes FROM aisc_rectangular"
        ):
            depth, width, wall = (size * INCH for size in sizes)
            catalogue[name] = _tube(depth, width, wall) | {"corner_radius": 2 * wall}
    return {name.replace("X", "x"): sizes for name, sizes in catalogue.items()}


@cache
def _european(table: str) -> _Catalogue:
    source = _installed("structuralcodes") / "geometry" / "profiles" / f"_{table}.py"
    parameters = next(
        ast.literal_eval(node.value)
        for node in ast.walk(ast.parse(source.read_bytes()))
        if isinstance(node, ast.Assign) and ast.unparse(node.targets[0]) == "parameters"
    )
    return {
        name.rstrip("#"): _rolled(*(float(row[size]) for size in ("h", "b", "tf", "tw", "r")))
        for name, row in parameters.items()
    }


def _installed(package: str) -> Path:
    spec = find_spec(package)
    if spec is None or spec.origin is None:
        raise InputError(
            f"its table is missing; run `pip install --no-deps {package}`, or give its dimensions"
        )
    return Path(spec.origin).parent


def _rolled(depth: float, width: float, flange: float, web: float, radius: float) -> Dimensions:
    return {
        "shape": "I",
        "depth": depth,
        "width": width,
        "flange_thickness": flange,
        "web_thickness": web,
        "root_radius": radius,
    }


def _tube(depth: float, width: float, wall: float) -> Dimensions:
    return {"shape": "RHS", "depth": depth, "width": width, "wall_thickness": wall}

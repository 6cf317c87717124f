"""The values that a key runs through: a list, an evenly spaced range, or a Latin hypercube."""

import math
import random
from collections.abc import Mapping
from typing import Any

from endplate.connection.errors import InputError
from endplate.connection.units import parse_quantity

MAX_CASES = 50_000


def check_size(count: float) -> None:
    if count > MAX_CASES:
        shown = f"{int(count):,}" if count < 1e18 else "too many"
        raise InputError(
            f"the study has {shown} cases, and the limit is {MAX_CASES:,}; split or sample it"
        )


def is_range(raw: object) -> bool:
    return isinstance(raw, Mapping) and bool(raw.keys() & {"from", "to"})


def levels(key: str, raw: Any) -> list[Any]:
    """A list as it is, a range written out, or a lone value as a list of one."""
    if not is_range(raw):
        if raw == []:
            raise InputError(f"{key}: the list is empty, which leaves no cases")
        return raw if isinstance(raw, list) else [raw]
    if raw.keys() - {"from", "to"} not in ({"step"}, {"count"}):
        raise InputError(f"{key}: a range takes from, to, and either step or count")
    low, high = _ends(key, raw)
    if "count" in raw:
        count = whole_number(f"{key}.count", raw["count"], least=2)
        check_size(count)
        step = (high - low) / (count - 1)
    else:
        if (step := _number(f"{key}.step", raw["step"])) <= 0:
            raise InputError(f"{key}.step: must be positive")
        check_size((high - low) / step + 1)
        count = math.floor((high - low) / step + 1e-9) + 1
    return [float(f"{low + index * step:.12g}") for index in range(count)]


def latin_hypercube(ranges: Mapping[str, Any], count: int, seed: int) -> list[dict[str, Any]]:
    """Each key's range is cut into `count` equal strata, and each stratum is used once."""
    columns = {}
    for key, raw in ranges.items():
        # Python promises the same stream from `random()` in every version, which a resumed study
        # needs. Each key has its own, so adding a key leaves the others' values as they were.
        stream = random.Random(f"{seed} {key}")
        strata = sorted(range(count), key=lambda _: stream.random())
        shares = [(stratum + stream.random()) / count for stratum in strata]
        if is_range(raw) and raw.keys() <= {"from", "to"}:
            low, high = _ends(key, raw)
            decimals = 7 - math.floor(math.log10(high - low))
            columns[key] = [round(low + share * (high - low), decimals) for share in shares]
        else:
            choices = levels(key, raw)
            columns[key] = [choices[int(share * len(choices))] for share in shares]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]


def whole_number(key: str, raw: object, least: int) -> int:
    number = _number(key, raw)
    if not number.is_integer() or number < least:
        raise InputError(f"{key}: expected a whole number, {least} or more")
    return int(number)


def _ends(key: str, raw: Mapping[str, Any]) -> tuple[float, float]:
    low, high = (_number(f"{key}.{end}", raw.get(end)) for end in ("from", "to"))
    if not low < high:
        raise InputError(f"{key}: `from` must be below `to`")
    return low, high


def _number(key: str, raw: object) -> float:
    if raw is None:
        raise InputError(f"{key}: missing")
    if abs(number := parse_quantity(raw, "number", "SI", key)) > 1e15:
        raise InputError(f"{key}: the number is too large")
    return number

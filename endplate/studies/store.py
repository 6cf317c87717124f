"""Solved cases on disk: one file each, named by everything that decides its numbers."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np

from endplate.connection import atomic
from endplate.connection.errors import InputError
from endplate.connection.joint import Joint, TStub
from endplate.connection.reader import to_mapping
from endplate.fe_models.solution import SOLVER_VERSION, Cycling, MeshLevel, Solution

FORMAT = 1
FOLDER = "cases"
_NOT_SOLVED_FOR = ("name", "units", "assumptions", "span")


def key_of(joint: Joint | TStub, mesh: MeshLevel) -> str:
    inputs = {name: value for name, value in asdict(joint).items() if name not in _NOT_SOLVED_FOR}
    text = json.dumps([inputs, mesh, SOLVER_VERSION], sort_keys=True)
    return hashlib.sha256(text.encode()).hexdigest()[:24]


def save(
    out: Path, key: str, joint: Joint | TStub, solution: Solution, cost: Mapping[str, float]
) -> None:
    """The curves are kept, not just the moments, so that a new column needs no new solve."""
    document = {
        "format": FORMAT,
        "key": key,
        "solver_version": SOLVER_VERSION,
        "cost": dict(cost),
        "joint": to_mapping(joint),
        "solution_N_mm": _plain(solution),
    }
    atomic.write_text(_path(out, key), json.dumps(document, allow_nan=False) + "\n")


def load(out: Path, key: str) -> Solution | None:
    """None if the case is missing or damaged, and so has to be solved."""
    try:
        document = json.loads(_path(out, key).read_bytes())
        version = int(document["format"])
        if version == FORMAT and document["key"] == key:
            return _solution(document["solution_N_mm"])
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return None
    if version > FORMAT:
        raise InputError(
            f"{_path(out, key)} has format {version}, and this version of endplate reads format "
            f"{FORMAT}; upgrade endplate, or choose another --out"
        )
    return None


def _path(out: Path, key: str) -> Path:
    return out / FOLDER / f"{key}.json"


def _plain(value: Any) -> Any:
    if isinstance(value, np.ndarray):
        return {"array": np.where(np.isfinite(value), value, np.array(None)).tolist()}
    if isinstance(value, Solution | Cycling):
        return {name: _plain(item) for name, item in vars(value).items() if name != "fields"}
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    return value.item() if isinstance(value, np.generic) else value


def _solution(saved: dict[str, Any]) -> Solution:
    parts = _restored(saved)
    if cycling := parts.get("cycling"):
        monotonic = Solution(**cycling["monotonic"])
        cycle = cycling["cycle"].astype(np.int64)
        parts["cycling"] = Cycling(**cycling | {"monotonic": monotonic, "cycle": cycle})
    return Solution(**parts)


def _restored(value: Any) -> Any:
    if isinstance(value, dict):
        if "array" in value:
            return np.array(value["array"], dtype=np.float64)
        return {name: _restored(item) for name, item in value.items()}
    return tuple(value) if isinstance(value, list) else value

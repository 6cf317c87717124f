"""Finished solves on disk, so that an interrupted run resumes where it stopped."""

import json
from dataclasses import fields, replace
from functools import cache
from hashlib import sha256
from pathlib import Path

import numpy as np

from endplate import fe_models
from endplate.connection import atomic
from endplate.connection.joint import Joint, TStub
from endplate.fe_models.solution import SOLVER_VERSION, MeshLevel, Solution


class Store:
    """With no folder it lasts for one run, in which twin specimens still share a solve."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self._solver = solver_fingerprint()
        self._texts: dict[str, str] = {}

    def get(self, subject: Joint | TStub, mesh: MeshLevel) -> Solution | None:
        name = self._name(subject, mesh)
        try:
            if name not in self._texts and self._folder:
                self._texts[name] = (self._folder / name).read_text(encoding="utf-8")
            return _decoded(self._texts[name])
        except (OSError, ValueError, KeyError, TypeError):  # absent or damaged: solve it again
            return None

    def put(self, subject: Joint | TStub, mesh: MeshLevel, solution: Solution) -> None:
        name = self._name(subject, mesh)
        values = {field.name: getattr(solution, field.name) for field in fields(solution)}
        values |= {"fields": None, "deformation_parts": dict(solution.deformation_parts)}
        self._texts[name] = json.dumps(values, default=lambda array: {"array": array.tolist()})
        if self._folder:
            atomic.write_text(self._folder / name, self._texts[name])

    def _name(self, subject: Joint | TStub, mesh: MeshLevel) -> str:
        physical = replace(subject, name="", units="SI", assumptions=())
        return sha256(repr((physical, mesh, self._solver)).encode()).hexdigest()[:32] + ".json"


@cache
def solver_fingerprint() -> str:
    """Changes with any edit to the solver, whether or not its version was raised."""
    root, digest = Path(fe_models.__file__).parent, sha256()
    for path in sorted(path for path in root.rglob("*") if path.suffix in (".py", ".c", ".h")):
        digest.update(path.relative_to(root).as_posix().encode() + path.read_bytes())
    return f"{SOLVER_VERSION}-{digest.hexdigest()[:12]}"


def _decoded(text: str) -> Solution:
    values = json.loads(text, object_hook=lambda it: np.array(it["array"]) if "array" in it else it)
    return Solution(**values | {"assumptions": tuple(values["assumptions"])})

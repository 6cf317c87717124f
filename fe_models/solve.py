"""The solver's front door: a joint in, a `Solution` out."""

import numpy as np

from connection.joint import Joint, TStub
from fe_models import element
from fe_models.assumptions import assumptions_of
from fe_models.model import Model
from fe_models.monotonic import load_to_limit
from fe_models.path import Path, Stalled
from fe_models.readings import ROTATION_PARTS
from fe_models.solution import FailureMode, Fields, MeshLevel, Progress, Solution

_PACE: dict[MeshLevel, float] = {"coarse": 1.8, "normal": 1.0, "fine": 1.0}


def solve(
    joint: Joint | TStub, mesh: MeshLevel = "normal", progress: Progress | None = None
) -> Solution:
    """Load the joint to its limit. A failed or interrupted solve keeps its converged steps."""
    report = progress or (lambda stage, done: None)
    report("Meshing", 0.0)
    return solve_model(Path(Model(joint, mesh)), mesh, report)


def solve_model(path: Path, mesh: MeshLevel, progress: Progress) -> Solution:
    mode = None
    try:
        progress("Tightening", 0.0)
        path.tighten()
        reason, mode = load_to_limit(path, progress, _PACE[mesh])
    except Stalled as stall:
        reason = str(stall)
    except KeyboardInterrupt:
        reason = "the solve was interrupted"
    return solution_of(path, mesh, reason, mode)


def solution_of(path: Path, mesh: MeshLevel, reason: str, mode: FailureMode | None) -> Solution:
    model, readings = path.model, path.readings
    rows, nodes = len(model.outline.bolts.rows), len(model.points)

    def series(name: str, *shape: int) -> np.ndarray:
        return np.array([getattr(r, name) for r in readings], float).reshape(-1, *shape)

    def field(index: int, *shape: int) -> np.ndarray:
        steps = [snapshot[index] for snapshot in path.snapshots[: len(readings)]]
        return np.array(steps, np.float32).reshape(-1, nodes, *shape)

    parts = series("rotation_parts", len(ROTATION_PARTS))
    parts -= parts[:1]
    moment = series("moment")
    moment[:1] = 0
    shown = ROTATION_PARTS if model.outline.support.column else ROTATION_PARTS[:3]
    return Solution(
        status="complete" if mode else "unfinished",
        reason=reason,
        failure_mode=mode,
        rotation=parts.sum(axis=1),
        moment=moment,
        bolt_force=series("bolt_force", rows),
        bolt_moment=series("bolt_moment", rows),
        prying_force=series("prying_force"),
        prying_position=series("prying_position", 2),
        plate_strain=series("plate_strain"),
        bolt_strain=series("bolt_strain"),
        equilibrium_error=series("equilibrium_error"),
        mesh=mesh,
        unknowns=int((~model.held).sum()),
        factorisations=model.factorisations,
        assumptions=assumptions_of(model.outline),
        fields=Fields(
            model.points,
            model.cells[:, element.VTK_ORDER],
            model.mesh.parts,
            field(0, 3),
            *(field(index) for index in (1, 2, 3)),
        ),
        rotation_parts=dict(zip(shown, parts.T, strict=False)),
    )

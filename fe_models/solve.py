"""The solver's front door: a joint in, a `Solution` out."""

import pathlib
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from connection.joint import Joint, Load, TStub
from fe_models import element, materials, protocols
from fe_models.assumptions import assumptions_of
from fe_models.checkpoint import Checkpoint
from fe_models.cyclic import Cycler
from fe_models.model import Model
from fe_models.monotonic import load_to_limit
from fe_models.path import Path, Stalled
from fe_models.readings import ROTATION_PARTS
from fe_models.solution import Cycling, FailureMode, Fields, MeshLevel, Progress, Solution

_PACE: dict[MeshLevel, float] = {"coarse": 1.8, "normal": 1.0, "fine": 1.0}
_LOOSENESS: dict[MeshLevel, float] = {"coarse": 30.0, "normal": 1.0, "fine": 1.0}


def solve(
    joint: Joint | TStub,
    mesh: MeshLevel = "normal",
    progress: Progress | None = None,
    checkpoint: pathlib.Path | None = None,
) -> Solution:
    """Load the joint to its limit. A failed or interrupted solve keeps its converged steps.

    A cyclic run is saved in `checkpoint` after each cycle, and resumes from it.
    """
    report = progress or (lambda stage, done: None)
    report("Meshing", 0.0)
    if isinstance(joint, Joint) and joint.load.protocol != "monotonic":
        return _solve_cycles(joint, mesh, report, checkpoint)
    return solve_model(Path(Model(joint, mesh)), mesh, report)


def solve_model(path: Path, mesh: MeshLevel, progress: Progress) -> Solution:
    path.newton.looseness = _LOOSENESS[mesh]

    def run() -> tuple[str, FailureMode]:
        progress("Tightening", 0.0)
        path.tighten()
        return load_to_limit(path, progress, _PACE[mesh])

    return solution_of(path, mesh, *_outcome(run))


def _solve_cycles(
    joint: Joint, mesh: MeshLevel, progress: Progress, file: pathlib.Path | None
) -> Solution:
    path = Path(Model(joint, mesh, materials.cyclic))
    one_way = replace(joint, load=Load(joint.load.lever_arm, joint.load.axial))
    monotonic = solve(one_way, mesh, lambda stage, done: progress(f"{stage} one way", 0.0))
    if monotonic.status != "complete" or monotonic.drift is None:
        return replace(monotonic, reason=f"before any cycle, {monotonic.reason}")
    yield_drift = protocols.yield_drift(monotonic.drift, monotonic.moment)
    cycler = Cycler(path, protocols.amplitudes(joint.load, yield_drift), yield_drift)
    checkpoint = Checkpoint(file, joint, mesh) if file else None
    solution = solution_of(path, mesh, *_outcome(lambda: cycler.run(progress, checkpoint)))
    # An interrupt may fall between a step and the note of its cycle.
    cycle = [*cycler.cycle, cycler.completed + 1][: len(path.readings)]
    energies = np.array(
        [(r.work, r.stored, r.dissipated.sum() + r.in_contact) for r in path.readings]
    )
    work, stored, dissipated = (energies - energies[:1]).reshape(-1, 3).T
    cycling = Cycling(
        protocol=joint.load.protocol,
        amplitudes=cycler.amplitudes,
        completed=cycler.completed,
        resumed=cycler.resumed,
        yield_drift=yield_drift,
        monotonic=replace(monotonic, fields=None),
        cycle=np.array(cycle, np.int64),
        work=work,
        stored=stored,
        dissipated=dissipated,
        accumulated_strain=np.array([r.accumulated for r in path.readings]).reshape(-1, 2),
    )
    return replace(solution, cycling=cycling)


def _outcome(run: Callable[[], tuple[str, FailureMode]]) -> tuple[str, FailureMode | None]:
    try:
        return run()
    except Stalled as stall:
        return str(stall), None
    except KeyboardInterrupt:
        return "the solve was interrupted", None
    except MemoryError:
        return "the machine ran out of memory; try a coarser mesh", None


def solution_of(path: Path, mesh: MeshLevel, reason: str, mode: FailureMode | None) -> Solution:
    model, readings = path.model, path.readings
    rows, nodes = len(model.outline.bolts.rows), len(model.points)
    kept = [step for step in path.snapshots if step < len(readings)]

    def series(name: str, *shape: int) -> np.ndarray:
        return np.array([getattr(r, name) for r in readings], float).reshape(-1, *shape)

    def field(index: int, *shape: int) -> np.ndarray:
        return np.array([path.snapshots[step][index] for step in kept], np.float32).reshape(
            -1, nodes, *shape
        )

    parts = series("rotation_parts", len(ROTATION_PARTS))
    parts -= parts[:1]
    moment = series("moment")
    moment[:1] = 0
    flange, drift = series("flange_strain"), series("drift")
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
            field(1),
            field(2),
            field(3),
            np.array(kept, np.int64) if model.outline.reversing else None,
        ),
        rotation_parts=dict(zip(shown, parts.T, strict=False)),
        flange_strain=None if np.isnan(flange).any() else flange,
        drift=drift - drift[:1] if model.jack.load else None,
    )

"""Mesh error and time on the three meshes.

python -m benchmarks.meshes                  the six benchmark splices, and the column
python -m benchmarks.meshes FIRST [COUNT]    the soak's joints from this seed on, but for columns
"""

import sys
import tempfile
import time
from dataclasses import asdict
from itertools import count, islice
from pathlib import Path
from typing import Any

from benchmarks import timing
from benchmarks.joints import COLUMN, SPLICES
from benchmarks.random_joints import random_joint
from endplate.connection.reader import joint_from_mapping
from endplate.fe_models.solution import MeshLevel
from endplate.fe_models.solve import solve
from endplate.postprocess.quantities.moments import named_moments

_OTHERS = ("knee", "plastic_strain", "bolt_yield")
_ERRORS = "Ultimate: coarse, normal | Knee, 5% strain, bolt yield: normal"
_REPEATS = 3  # the least of these times is taken


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        solve(joint_from_mapping(SPLICES["thick flush"]), "coarse")  # loads the libraries
        print(
            f"| Joint | {_ERRORS} | Solve, s: coarse, normal, fine | Process, s: coarse, normal "
            "| Normal over coarse: solve, process |\n" + "|---" * 6 + "|"
        )
        for name, joint in SPLICES.items():
            errors, solves = _compare(joint)
            whole = _least_times(folder, (joint, "coarse"), (joint, "normal"))
            ratios = solves[1] / solves[0], whole[1] / whole[0]
            cells = (", ".join(f"{it:.1f}" for it in group) for group in (solves, whole, ratios))
            print(f"| {name} | {errors} | {' | '.join(cells)} |", flush=True)
        splice = {key: value for key, value in COLUMN.items() if key != "support"}
        times = _least_times(folder, (COLUMN, "normal"), (splice, "normal"))
        print(f"The column takes {times[0]:.1f} s: {times[0] / times[1]:.1f} times its splice.")


def random_splices(first: int, wanted: int = 30) -> None:
    print(f"| Joint | tp / db | {_ERRORS} |\n" + "|---" * 4 + "|")
    joints = (it for it in map(random_joint, count(first)) if it["support"]["kind"] != "column")
    for joint in islice(joints, wanted):
        built = joint_from_mapping(joint)
        thinness = built.plate.thickness / built.bolts.diameter
        print(f"| {built.name} | {thinness:.2f} | {_compare(joint)[0]} |", flush=True)


def _least_times(folder: Path, *runs: tuple[dict[str, Any], str]) -> list[float]:
    rounds = [
        [timing.verify(joint, folder, mesh).processor for joint, mesh in runs]
        for _ in range(_REPEATS)
    ]
    return [min(times) for times in zip(*rounds, strict=True)]


def _compare(joint: dict[str, Any]) -> tuple[str, list[float]]:
    """The table's cells for the differences from the fine mesh, and each solve's time."""
    built, times, moments = joint_from_mapping(joint), [], []
    levels: tuple[MeshLevel, ...] = ("coarse", "normal", "fine")
    for mesh in levels:
        start = time.process_time()
        solution = solve(built, mesh)
        times.append(time.process_time() - start)
        moments.append(asdict(named_moments(solution, built.bolts.yield_load)))
    coarse, normal, fine = moments

    def error(found: dict[str, float | None], key: str) -> str:
        value, reference = found[key], fine[key]
        if value is None or reference is None:
            return "-" if value == reference else "one mesh only"
        return f"{value / reference - 1:+.1%}"

    others = ", ".join(error(normal, key) for key in _OTHERS)
    return f"{error(coarse, 'ultimate')}, {error(normal, 'ultimate')} | {others}", times


if __name__ == "__main__":
    if len(sys.argv) > 1:
        random_splices(*map(int, sys.argv[1:]))
    else:
        main()

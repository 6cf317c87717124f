"""Measures `sweep` as a user runs it, start-up included. Use an idle machine.

python -m benchmarks.study_speed workers      two workers against one, about two minutes
python -m benchmarks.study_speed equations    10,000 cases with --no-fe
python -m benchmarks.study_speed memory DIR   memory over a finished one-worker study
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import linear_regression, median
from typing import Any

_BASE = Path(__file__).parents[1] / "examples" / "extended_four_bolt.toml"
_BATCH = 20  # cases to a row of the memory table


def workers(cases: int) -> None:
    print(f"Load average before: {os.getloadavg()[0]:.1f}")
    # The first solve on a machine compiles the kernels, which neither run should pay for.
    _sweep({"plate.thickness": [0.75]}, "--mesh", "coarse", "--no-report")
    vary = {"plate.thickness": {"from": 0.75, "to": 1.25, "count": cases}}
    seconds = {}
    for count in (1, 2):
        seconds[count] = _sweep(vary, "--workers", str(count), "--no-report")
        rate = 60 * cases / seconds[count]
        print(f"--workers {count}: {cases} cases in {seconds[count]:.1f} s, {rate:.1f} a minute")
    print(f"Two workers give {seconds[1] / seconds[2]:.2f} times the throughput of one.")


def equations() -> None:
    vary = {
        "plate.thickness": {"from": 0.4, "to": 1.5, "count": 100},
        "bolts.gauge": {"from": 3.5, "to": 5, "count": 25},
        "bolts.size": ["5/8", "3/4", "7/8", "1"],
    }
    seconds = _sweep(vary, "--no-fe")
    used = resource.getrusage(resource.RUSAGE_CHILDREN)
    print(
        f"10,000 cases with their report: {seconds:.1f} s "
        f"({used.ru_utime + used.ru_stime:.1f} s of processor time), {used.ru_maxrss / 1e3:.0f} MB"
    )


def memory(folder: Path) -> None:
    """Each stored case records what its worker and solver process held after the solve."""
    files = sorted(folder.glob("cases/[!.]*.json"), key=lambda path: path.stat().st_mtime)
    costs = [json.loads(path.read_bytes())["cost"] for path in files]
    if len(costs) < 2:
        sys.exit(f"{folder} holds fewer than two stored cases")
    print(f"{len(costs)} cases; solver processes used: {len({it['process'] for it in costs})}")
    print(f"Median solve: {median(it['seconds'] for it in costs):.1f} s")
    print("Cases        Solver, median and most (MB)   Worker, most (MB)")
    for start in range(0, len(costs), _BATCH):
        batch = costs[start : start + _BATCH]
        solver, worker = [it["solver_MB"] for it in batch], [it["worker_MB"] for it in batch]
        span = f"{start + 1} to {start + len(batch)}"
        print(f"{span:12} {median(solver):14.0f} {max(solver):8.0f} {max(worker):18.0f}")
    total = [it["solver_MB"] + it["worker_MB"] for it in costs]
    slope = linear_regression(range(len(total)), total).slope
    print(f"Trend of both together: {100 * slope:+.1f} MB in 100 cases")


def _sweep(vary: dict[str, Any], *options: str) -> float:
    with tempfile.TemporaryDirectory() as folder:
        study = Path(folder, "study.json")
        study.write_text(json.dumps({"base": str(_BASE), "vary": vary}))
        command = [sys.executable, "-m", "endplate", "sweep", str(study), "--out", folder, "--json"]
        start = time.perf_counter()
        done = subprocess.run([*command, *options], capture_output=True, text=True, check=False)
        seconds = time.perf_counter() - start
    if done.returncode or json.loads(done.stdout)["counts"].keys() != {"complete"}:
        sys.exit(f"Not every case was completed, so there is no figure.\n{done.stderr[-1000:]}")
    return seconds


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    jobs = parser.add_subparsers(dest="job", required=True)
    jobs.add_parser("workers").add_argument("--cases", type=int, default=24)
    jobs.add_parser("equations")
    jobs.add_parser("memory").add_argument("folder", type=Path)
    arguments = parser.parse_args()
    if arguments.job == "workers":
        workers(arguments.cases)
    elif arguments.job == "equations":
        equations()
    else:
        memory(arguments.folder)


if __name__ == "__main__":
    main()

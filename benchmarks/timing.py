"""Times a whole process."""

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]


@dataclass(frozen=True)
class Usage:
    wall: float  # seconds
    processor: float  # with its children's
    megabytes: float


# A child's peak memory starts from its parent's, so a small process stands between.
_MEASURE = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, used = os.wait4(child.pid, 0)
print(status, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""

# The command line, with each monotonic solve driven to the rotation in the first argument.
_UNTIL = """
import functools, sys
from endplate import cli
cli.tune_process()
from endplate.fe_models import solve
solve.solve_model = functools.partial(solve.solve_model, until=float(sys.argv.pop(1)))
cli.main()
"""


def run(command: Sequence[str], folder: Path = ROOT, threads: int = 1) -> Usage:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    start = time.perf_counter()
    done = subprocess.run(
        [sys.executable, "-S", "-c", _MEASURE, *command],
        cwd=folder,
        env=environment,
        capture_output=True,
        check=True,
    )
    status, processor, megabytes = map(float, done.stdout.split())
    if status:
        print(f"{' '.join(command)} did not finish", file=sys.stderr)
    return Usage(time.perf_counter() - start, processor, megabytes)


def verify(
    joint: dict[str, Any],
    folder: Path,
    mesh: str = "normal",
    threads: int = 1,
    *,
    tree: Path = ROOT,
    report: bool = False,
    until: float | None = None,
) -> Usage:
    """`verify`, by the code in `tree`. It leaves its result and its fields in `folder`/result."""
    file = folder / "joint.json"
    file.write_text(json.dumps(joint))
    program = ["-m", "endplate"] if until is None else ["-c", _UNTIL, repr(until)]
    options = [
        "--mesh",
        mesh,
        "--out",
        str(folder / "result"),
        *([] if report else ["--no-report"]),
    ]
    return run([sys.executable, *program, "verify", str(file), *options], tree, threads)

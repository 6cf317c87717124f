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


@dataclass(frozen=True)
class Usage:
    wall: float  # seconds
    processor: float
    megabytes: float


# A child's peak memory starts from its parent's, so a small process stands between.
_MEASURE = """
import os, subprocess, sys
child = subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
_, status, used = os.wait4(child.pid, 0)
print(status, used.ru_utime + used.ru_stime, used.ru_maxrss / 1024)
"""


def run(command: Sequence[str], folder: Path | None = None, threads: int = 1) -> Usage:
    environment = os.environ | {"OMP_NUM_THREADS": str(threads), "OPENBLAS_NUM_THREADS": "1"}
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


def verify(joint: dict[str, Any], folder: Path, mesh: str = "normal", threads: int = 1) -> Usage:
    """`verify --no-report`, which leaves its result and its fields in `folder`."""
    file = folder / "joint.json"
    file.write_text(json.dumps(joint))
    options = ["--no-report", "--mesh", mesh, "--out", str(folder / "result")]
    return run([sys.executable, "-m", "endplate", "verify", str(file), *options], threads=threads)

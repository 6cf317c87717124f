import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass, field
from pathlib import Path

import pytest

HERE = Path(__file__).parent
_PATIENCE = 300  # seconds; reached only if a test is about to fail


@pytest.fixture
def samples() -> Path:
    return HERE / "samples"


@pytest.fixture
def base(samples) -> str:
    return str(samples / "joint.toml")


@dataclass
class Bench:
    """A folder, a study in it, and the controls of the solver in stand_in/sitecustomize.py."""

    home: Path
    base: str
    processes: list[subprocess.Popen] = field(default_factory=list)

    @property
    def out(self) -> Path:
        return self.home / "out"

    def study(self, *thicknesses) -> Path:
        path = self.home / "study.json"
        path.write_text(json.dumps({"base": self.base, "vary": {"plate.thickness": thicknesses}}))
        return path

    def stage(self, *faults: str) -> None:
        """Replace the staged faults, such as "crash-12"."""
        for path in self.home.glob("*-[0-9]*"):
            path.unlink()
        for fault in faults:
            (self.home / fault).touch()

    def log(self, name: str) -> list[str]:
        path = self.home / name
        return path.read_text().split("\n")[:-1] if path.exists() else []

    def started(self, thickness=None) -> list[tuple[int, ...]]:
        """The thickness, solver process and worker process of every solve that was begun."""
        solves = [tuple(map(int, line.split())) for line in self.log("started")]
        return [solve for solve in solves if thickness in (None, solve[0])]

    def stored(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.out.glob("cases/[!.]*.json")}

    def start(self, module: str, *arguments: object, cwd: Path | None = None) -> subprocess.Popen:
        process = subprocess.Popen(
            [sys.executable, "-m", module, *map(str, arguments)],
            cwd=cwd or self.home,
            stdout=subprocess.PIPE,
            text=True,
        )
        self.processes.append(process)
        return process

    def sweep(self, study: Path, *options: object) -> subprocess.Popen:
        return self.start("endplate", "sweep", study, "--out", self.out, "--json", *options)

    @staticmethod
    def finish(process: subprocess.Popen) -> tuple[int, dict]:
        output = process.communicate(timeout=_PATIENCE)[0]
        return process.returncode, json.loads(output)

    @staticmethod
    def until(condition):
        deadline = time.monotonic() + _PATIENCE
        while not (result := condition()):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        return result


@pytest.fixture
def bench(tmp_path, base, monkeypatch):
    monkeypatch.setenv("STAND_IN", str(tmp_path))
    monkeypatch.setenv("PYTHONPATH", f"{HERE / 'stand_in'}{os.pathsep}{HERE.parents[1]}")
    bench = Bench(tmp_path, base)
    yield bench
    for process in bench.processes:
        process.kill()
        process.wait()
        process.stdout.close()
    assert set(bench.log("addresses")) <= {"127.0.0.1"}

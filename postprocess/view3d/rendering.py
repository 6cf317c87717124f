"""Off-screen pictures, drawn in a child process because VTK without OpenGL kills its process."""

import base64
import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from endplate.connection import atomic
from endplate.postprocess.files.scales import Field, Scale

_TIME_LIMIT = 300  # seconds
_ADVICE = "Pictures need PyVista with EGL or OSMesa (Debian: apt-get install libegl1 libosmesa6)."


class RenderingFailed(RuntimeError):
    pass


@dataclass(frozen=True)
class Picture:
    png: bytes
    scale: Scale
    warp: float

    @property
    def uri(self) -> str:
        return f"data:image/png;base64,{base64.b64encode(self.png).decode()}"


@contextmanager
def report_pictures(result: Path) -> Iterator[Callable[[], dict[str, Picture]]]:
    """Start drawing a saved result. Yield a function that waits for the pictures."""
    with tempfile.TemporaryDirectory() as name, _child(result, Path(name), None) as wait:

        def collect() -> dict[str, Picture]:
            wait()
            legends = json.loads(Path(name, "legends.json").read_bytes())
            return {
                key: Picture(
                    Path(name, f"{key}.png").read_bytes(), Scale(**it["scale"]), it["warp"]
                )
                for key, it in legends.items()
            }

        yield collect


def screenshot(result: Path, file: Path, field: Field, step: int, warp: float | None) -> None:
    view = {"field": field, "step": step, "warp": warp}
    with atomic.replacing(file) as draft, _child(result, draft, view) as wait:
        wait()


@contextmanager
def _child(result: Path, out: Path, view: object) -> Iterator[Callable[[], None]]:
    job = json.dumps({"result": str(result), "out": str(out), "view": view})
    # -P keeps a user's own files, in the working folder, from shadowing a package.
    command = [sys.executable, "-P", "-m", "endplate.postprocess.view3d.render_child", job]
    paths = [os.environ.get("PYTHONPATH", ""), str(Path(__file__).parents[3])]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths))}
    with tempfile.TemporaryFile() as log:
        child = subprocess.Popen(
            command, env=environment, stdin=subprocess.DEVNULL, stdout=log, stderr=log
        )

        def wait() -> None:
            try:
                status = child.wait(_TIME_LIMIT)
            except subprocess.TimeoutExpired:
                raise RenderingFailed(f"rendering took more than {_TIME_LIMIT} s") from None
            if status:
                log.seek(0)
                lines = log.read().decode(errors="replace").strip().splitlines()
                cause = lines[-1][:300] if lines and status > 0 else f"signal {abs(status)}"
                raise RenderingFailed(f"rendering failed ({cause}). {_ADVICE}")

        try:
            yield wait
        finally:
            child.kill()
            child.wait()

"""Gmsh has one state for a whole process, which the user's threads and models share with us."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any

from endplate.fe_models.meshing.signal_handlers import handlers_kept, interrupts_deferred

_lock = threading.Lock()
_CHILD = (
    "import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); "
    f"from {__name__} import _serve; _serve()"
)


def with_gmsh[Mesh](job: Callable[..., Mesh], *arguments: object) -> Mesh:
    """Call `job(gmsh, *arguments)` in a fresh session. The job and its result must pickle."""
    gmsh = _load()
    with _lock:
        if not gmsh.isInitialized():
            return _in_session(gmsh, job, arguments)
    # The open session is the user's. Its options would change our mesh, and Gmsh can neither list
    # them nor give back a size callback, so it cannot be borrowed and put back as it was.
    return _in_child(job, arguments)


def generate_with_sizes(gmsh: Any, size_at: Callable[[float, float], float]) -> None:
    """Mesh the surfaces. What `size_at(x, y)` raises is raised here, since it cannot cross C."""
    raised: list[BaseException] = []

    def size(dim: int, tag: int, x: float, y: float, z: float, default: float) -> float:
        try:
            return default if raised else size_at(x, y)
        except BaseException as error:
            raised.append(error)
            return default

    gmsh.model.mesh.setSizeCallback(size)
    try:
        gmsh.model.mesh.generate(2)
    finally:
        if raised:
            raise raised[0]


def _load() -> Any:
    try:
        import gmsh
    except OSError as error:
        raise ImportError(f"Gmsh could not load: {error}", name="gmsh") from error
    return gmsh


def _in_session[Mesh](gmsh: Any, job: Callable[..., Mesh], arguments: tuple[object, ...]) -> Mesh:
    with handlers_kept(), interrupts_deferred():
        with handlers_kept():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        try:
            gmsh.option.setNumber("General.Terminal", 0)
            gmsh.option.setNumber("Geometry.AutoCoherence", 0)
            gmsh.option.setNumber("Mesh.RecombineAll", 1)
            gmsh.option.setNumber("Mesh.Smoothing", 0)
            return job(gmsh, *arguments)
        finally:
            gmsh.finalize()


def _in_child[Mesh](job: Callable[..., Mesh], arguments: tuple[object, ...]) -> Mesh:
    request = pickle.dumps(sys.path) + pickle.dumps((job, arguments))
    done = subprocess.run([sys.executable, "-P", "-c", _CHILD], input=request, capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RuntimeError(f"Gmsh's process failed: {cause or f'exit status {done.returncode}'}")
    return pickle.loads(done.stdout)


def _serve() -> None:
    # Moved at the descriptor, because C libraries print to standard output.
    with os.fdopen(os.dup(1), "wb") as answer:
        os.dup2(2, 1)
        pickle.dump(_in_session(_load(), *pickle.load(sys.stdin.buffer)), answer)

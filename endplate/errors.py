"""Failures that are the machine's fault, not the input's."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

_FE_LIBRARIES = {"basix", "dolfinx", "dolfinx_solver", "gmsh", "mpi4py", "petsc4py", "ufl"}
_KERNELS = "endplate.fe_models.mechanics.compiled"  # its errors carry their own advice


class Unavailable(RuntimeError):
    """A library or a display that the job needs is missing. The message says what to do."""


class _MissingPackage(Unavailable, ImportError):
    """Also an ImportError, since `from endplate import verify` can raise it."""


class NotSaved(OSError):
    """The work is done, and is in `result`, but its folder could not take it."""

    result: Any

    def __str__(self) -> str:
        return f"the results could not be saved in {self.filename}: {self.strerror}"


@contextmanager
def saving(result: object, folder: Path) -> Iterator[None]:
    """Keep the numbers within reach if the disk is full, or the folder has gone."""
    try:
        yield
    except OSError as error:
        failure = NotSaved(error.errno, error.strerror or str(error), str(folder))
        failure.result = result
        raise failure from error


@contextmanager
def needing_packages() -> Iterator[None]:
    """Turn a package that the install left out, as the one for `predict` does, into advice."""
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "endplate").partition(".")[0]
        if package == "endplate":
            raise
        raise _MissingPackage(
            f"This needs the Python package {package}, which is not installed. Install endplate "
            "with all its dependencies: `pip install .` in its checkout, with no --no-deps."
        ) from error


@contextmanager
def needing_fe_libraries() -> Iterator[None]:
    """Turn a failed import of the solver's libraries into advice."""
    with needing_packages():
        try:
            yield
        except (ImportError, OSError) as error:
            name = getattr(error, "name", None) or ""
            if isinstance(error, Unavailable):
                raise
            if name == _KERNELS:
                raise Unavailable(str(error)) from error
            # ctypes, through which Gmsh loads, reports a missing shared library as an OSError.
            if isinstance(error, OSError) and "shared object" not in str(error):
                raise
            package = name.partition(".")[0]
            if isinstance(error, ModuleNotFoundError) and package not in {"", *_FE_LIBRARIES}:
                raise
            raise Unavailable(
                f"The finite-element libraries could not be loaded ({error}). {_remedy(error)} "
                "`predict` works without them."
            ) from error


def _remedy(error: Exception) -> str:
    if "shared object" in str(error):
        return (
            "Gmsh needs system libraries; on Debian or Ubuntu: sudo apt-get install "
            "libglu1-mesa libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1."
        )
    return (
        "In a checkout, ./run installs them. Elsewhere install DOLFINx 0.11 and Gmsh "
        "(conda install -c conda-forge fenics-dolfinx python-gmsh)."
    )

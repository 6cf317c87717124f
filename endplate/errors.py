"""Failures that are the machine's fault, not the input's."""

from collections.abc import Iterator
from contextlib import contextmanager


class Unavailable(RuntimeError):
    """A library or a display that the job needs is missing. The message says what to do."""


@contextmanager
def needing_fe_libraries() -> Iterator[None]:
    """Turn a failed import of the solver's libraries into advice."""
    try:
        yield
    except (ImportError, OSError) as error:
        # ctypes, through which Gmsh loads, reports a missing shared library as an OSError.
        if isinstance(error, OSError) and "shared object" not in str(error):
            raise
        if "shared object" in str(error):
            remedy = (
                "Gmsh needs system libraries; on Debian or Ubuntu: sudo apt-get install "
                "libglu1-mesa libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1."
            )
        else:
            remedy = (
                "In a checkout, ./run installs them. Elsewhere install DOLFINx 0.11 and Gmsh "
                "(conda install -c conda-forge fenics-dolfinx python-gmsh)."
            )
        raise Unavailable(
            f"The finite-element libraries could not be loaded ({error}). {remedy} "
            "`predict` works without them."
        ) from error

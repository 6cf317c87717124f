"""Finite-element verification of bolted steel moment end-plate connections.

Each command is also a function here. Attributes of results are in N, mm, MPa and radians;
`result.to_json()` gives the document that `--json` prints, with units named in its keys.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from endplate.api.design import DesignResult as DesignResult
    from endplate.api.design import design as design
    from endplate.api.export import ExportResult as ExportResult
    from endplate.api.export import export as export
    from endplate.api.mechanism import mechanism as mechanism
    from endplate.api.predict import predict as predict
    from endplate.api.sweep import sweep as sweep
    from endplate.api.validate import ValidateResult as ValidateResult
    from endplate.api.validate import validate as validate
    from endplate.api.verify import verify as verify
    from endplate.api.view import ViewResult as ViewResult
    from endplate.api.view import view as view
    from endplate.connection.errors import InputError as InputError
    from endplate.errors import Unavailable as Unavailable
    from endplate.postprocess.files.read_result import load_result as load_result
    from endplate.postprocess.results.mechanism import MechanismResult as MechanismResult
    from endplate.postprocess.results.results import PredictResult as PredictResult
    from endplate.postprocess.results.results import VerifyResult as VerifyResult
    from endplate.studies.results.results import SweepResult as SweepResult

__version__ = "0.1.0"

# Imported on first use, so that `predict` does not wait for the solver or the plotting libraries.
_HOMES = {
    "predict": "endplate.api.predict",
    "verify": "endplate.api.verify",
    "view": "endplate.api.view",
    "export": "endplate.api.export",
    "design": "endplate.api.design",
    "sweep": "endplate.api.sweep",
    "validate": "endplate.api.validate",
    "ValidateResult": "endplate.api.validate",
    "mechanism": "endplate.api.mechanism",
    "load_result": "endplate.postprocess.files.read_result",
    "PredictResult": "endplate.postprocess.results.results",
    "VerifyResult": "endplate.postprocess.results.results",
    "ViewResult": "endplate.api.view",
    "ExportResult": "endplate.api.export",
    "DesignResult": "endplate.api.design",
    "SweepResult": "endplate.studies.results.results",
    "MechanismResult": "endplate.postprocess.results.mechanism",
    "InputError": "endplate.connection.errors",
    "Unavailable": "endplate.errors",
}
__all__ = list(_HOMES)


def __dir__() -> list[str]:
    return sorted(_HOMES)


if not TYPE_CHECKING:  # so that a type checker still catches a misspelt name

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'endplate' has no attribute {name!r}")
        return getattr(import_module(_HOMES[name]), name)

"""The JSON of a study, in SI units that the keys name."""

import json
from dataclasses import asdict
from typing import Any

from endplate.postprocess.results.display import Display
from endplate.studies.results.results import Case, SweepResult
from endplate.studies.results.statistics import accuracy_by_mode
from endplate.studies.results.table import column, prediction_row

FORMAT = 1


def sweep_document(result: SweepResult) -> dict[str, Any]:
    si = Display("SI", result.display.is_tstub)
    return {
        "format": FORMAT,
        "name": result.name,
        "dry_run": result.dry_run,
        "mesh": result.mesh,
        "count": len(result.cases),
        "counts": result.counts,
        "solved": result.solved,
        "reused": result.reused,
        "stopped": result.stopped or None,
        "table": result.table and str(result.table),
        "report": result.report and str(result.report),
        "assumptions": list(result.assumptions),
        "warnings": list(result.warnings),
        "predicted_over_fe": {
            method: {mode: asdict(it) for mode, it in by_mode.items()}
            for method in result.methods
            if (by_mode := accuracy_by_mode(result.finished, method))
        },
        "input_units": result.display.units,  # of each case's `values` and `derived`
        "cases": [_case(case, si) for case in result.cases],
    }


def _case(case: Case, si: Display) -> dict[str, Any]:
    fe = dict(column(name, *measure, si) for name, measure in case.measures.items())
    return {
        "case": case.number,
        # TOML has dates and NaN, and JSON has neither; such a case is invalid, but still listed.
        "values": json.loads(json.dumps(dict(case.values), default=str), parse_constant=str),
        "derived": dict(case.derived),
        "status": case.status,
        "reason": case.reason or None,
        "fe": fe or None,
        "predictions": {method: prediction_row(case, method, si) for method in case.predictions},
    }

"""The files that a validation leaves in its folder."""

import json
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from endplate.connection import atomic
from endplate.postprocess.results.results import with_report
from endplate.validation.outcome import Outcome
from endplate.validation.report import tables
from endplate.validation.result import ValidateResult
from endplate.validation.summary import by_programme

DOCUMENT, REPORT = "validation.json", "validation.html"
RATIOS, STATISTICS, SOLVES = "ratios.csv", "statistics.csv", "solves"
NAMES = (DOCUMENT, REPORT, RATIOS, STATISTICS)


def check(folder: Path) -> None:
    """Refuse, before any time is spent solving, a folder that `save` would fail on."""
    atomic.check_folder(folder / SOLVES)
    for name in NAMES:
        atomic.check_file(folder / name)


def save(result: ValidateResult, folder: Path, report: bool) -> ValidateResult:
    (folder / REPORT).unlink(missing_ok=True)  # an earlier one would contradict the new numbers
    atomic.write_text(folder / RATIOS, tables.ratios_csv(result))
    atomic.write_text(folder / STATISTICS, tables.statistics_csv(result))
    atomic.write_text(folder / DOCUMENT, json.dumps(result.to_json(), allow_nan=False, indent=1))
    result = replace(result, folder=folder)
    return with_report(result, _write_report, folder / REPORT) if report else result


def _write_report(result: ValidateResult, path: Path) -> ValidateResult:
    from endplate.postprocess.report.pages import render

    programmes = by_programme(result.outcomes)
    html = render(
        "validation.html",
        result=result,
        programmes=programmes,
        groups=list(dict.fromkeys([*programmes, *(row.group for row in result.statistics)])),
        charts={name: _charts(members) for name, members in programmes.items()},
        tables=tables,
    )
    atomic.write_text(path, html)
    return replace(result, report=path)


def _charts(outcomes: Sequence[Outcome]) -> dict[str, str]:
    from endplate.postprocess.figures.plotting import chart_style, svg_uri
    from endplate.validation.report import charts

    labels = list(dict.fromkeys(r.measurement.label for o in outcomes for r in o.ratios))
    measured = [outcome for outcome in outcomes if outcome.specimen.curve]
    with chart_style():
        return {
            "parity": svg_uri(charts.parity(outcomes, labels)) if labels else "",
            "curves": svg_uri(charts.curves(measured)) if measured else "",
        }

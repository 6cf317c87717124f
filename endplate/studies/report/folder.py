"""A study's folder. Its table, report and figures belong to one run; other files are left alone."""

from dataclasses import replace
from pathlib import Path

from endplate.connection import atomic
from endplate.connection.errors import InputError
from endplate.studies.results.results import SweepResult
from endplate.studies.results.table import results_csv

TABLE, FIT, REPORT, FIGURES = "results.csv", "fit.csv", "report.html", "figures"
FIGURE_PREFIX, SOLVES = "study-", "cases"

# How each of our files starts, or what it holds near its start.
_MARKS = {TABLE: b"case,", FIT: b"scope,", REPORT: b'<meta name="generator" content="endplate'}


def check(folder: Path) -> None:
    """Refuse, before any time is spent solving, a folder that `save` would fail on or harm."""
    atomic.check_folder(folder)
    for inner in (FIGURES, SOLVES):
        atomic.check_folder(folder / inner)
    for name in _MARKS:
        atomic.check_file(folder / name)
        if (folder / name).exists() and not _is_ours(folder / name):
            raise InputError(f"--out: {folder / name} is not from a study, and would be replaced")


def clear(folder: Path) -> None:
    for path in [
        *(folder / name for name in _MARKS),
        *folder.glob(f"{FIGURES}/{FIGURE_PREFIX}*.png"),
    ]:
        path.unlink(missing_ok=True)


def save(result: SweepResult, folder: Path) -> SweepResult:
    table = results_csv(result)
    clear(folder)
    atomic.write_text(folder / TABLE, table)
    return replace(result, table=folder / TABLE)


def _is_ours(path: Path) -> bool:
    with path.open("rb") as file:
        start = file.read(400)
    return not start or _MARKS[path.name] in start

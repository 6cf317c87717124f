"""Rewrites the tables and pictures of docs/validation.md.

    python -m benchmarks.validation_page [FOLDER]

FOLDER holds the public end_plates.csv and tstubs.csv. Only ratios are taken from them. Without it,
their tables stay as they are.
"""

import argparse
import re
import sys
from collections.abc import Callable, Mapping
from pathlib import Path

from benchmarks import hendrick_study
from benchmarks import validation_tables as page_tables
from endplate.connection import atomic
from endplate.fe_models.solution import MeshLevel
from endplate.postprocess.figures.plotting import chart_style
from endplate.validation.reading.specimen import Table
from endplate.validation.reading.table import published_tests, read_table
from endplate.validation.report import charts
from endplate.validation.report.tables import TextTable
from endplate.validation.result import ValidateResult
from endplate.validation.run import run

_Runner = Callable[[Table, MeshLevel], ValidateResult]


def main() -> None:
    from endplate.fe_models.solve import solve

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path)
    parser.add_argument("--docs", type=Path, default=Path("docs"))
    parser.add_argument("--solves", type=Path, default=Path("results/validation/solves"))
    for option in ("--mesh", "--public-mesh"):
        parser.add_argument(option, choices=("coarse", "normal", "fine"), default="normal")
    options = parser.parse_args()
    page, images = options.docs / "validation.md", options.docs / "images"

    def progress(stage: str, done: float) -> None:
        if stage.endswith("Meshing"):
            print(stage, file=sys.stderr)

    def solved(table: Table, mesh: MeshLevel) -> ValidateResult:
        result = run(table, solve, mesh, options.solves, {}, progress)
        if result.interrupted:
            sys.exit("Interrupted; the same command resumes.")
        return result

    blocks = _built_in(solved, options.mesh, images)
    if options.folder:
        blocks |= _public(solved, options.public_mesh, options.folder, images)
    atomic.write_text(page, with_blocks(page.read_text(encoding="utf-8"), blocks))


def with_blocks(page: str, blocks: Mapping[str, TextTable]) -> str:
    """Each table goes between its `<!-- table: name -->` and the next `<!-- end -->`."""
    for name, table in blocks.items():
        slot = re.search(rf"(?s)<!-- table: {name} -->\n(.*?)<!-- end -->", page)
        if slot is None:
            raise ValueError(f"the page has no place for the table {name}")
        page = page[: slot.start(1)] + _markdown(table) + page[slot.end(1) :]
    return page


def _built_in(solved: _Runner, mesh: MeshLevel, images: Path) -> dict[str, TextTable]:
    tests = published_tests()
    result = solved(tests, mesh)
    study = solved(Table("", tuple(hendrick_study.varied(tests.specimens))), "coarse")
    labels = [page_tables.ULTIMATE, page_tables.KNEE, page_tables.PLATEAU]
    with chart_style(), atomic.replacing(images / "validation-parity.png") as draft:
        charts.parity(result.outcomes, labels).savefig(draft, dpi=110)
    return page_tables.built_in(result, study)


def _public(solved: _Runner, mesh: MeshLevel, folder: Path, images: Path) -> dict[str, TextTable]:
    plates, tees = (solved(read_table(folder / f"{n}.csv"), mesh) for n in ("end_plates", "tstubs"))
    labels = [page_tables.AT_20, page_tables.ULTIMATE]
    with chart_style(), atomic.replacing(images / "validation-public.png") as draft:
        charts.ratio_strips(plates.outcomes, labels).savefig(draft, dpi=110)
    return page_tables.public(plates, tees)


def _markdown(table: TextTable) -> str:
    def line(cells: list[str]) -> str:
        return "| " + " | ".join(re.sub(r"([|*<])", r"\\\1", cell) for cell in cells) + " |\n"

    rule = "|" + "".join("--:|" if h.startswith(">") else "---|" for h in table.headings) + "\n"
    headings = [heading.removeprefix(">") for heading in table.headings]
    return "\n" + line(headings) + rule + "".join(map(line, table.rows)) + "\n"


if __name__ == "__main__":
    main()

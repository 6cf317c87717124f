"""The tables of docs/validation.md, by the names of their places there."""

from collections.abc import Iterable, Sequence
from statistics import median

from benchmarks import hendrick_study
from endplate.postprocess.results.display import MISSING, percent, ratio
from endplate.validation.outcome import Outcome
from endplate.validation.ratios import FE
from endplate.validation.report.tables import (
    TextTable,
    agreement_text,
    flagged,
    overview_table,
    ratio_text,
    statistics_table,
)
from endplate.validation.result import ValidateResult
from endplate.validation.summary import FE_OR_PEAK, ON_A_SUPPORT, Statistic, by_programme, statistic

ULTIMATE, HIGHEST = "Ultimate moment, bolt fracture", "Highest moment, other endings"
KNEE, PLATEAU = "Yield moment (knee)", "Plateau moment (FE: 5% strain)"
AT_20, AT_PEAK = "Moment at 20 mrad", "Moment where the test peaked"
PROOF, STIFFNESS = "Moment at proof load", "Initial stiffness"
SECANT = "Secant stiffness at 2/3 of the peak"
_WHEELER, _HENDRICK = "Wheeler 1997", "Hendrick 1985"


def built_in(result: ValidateResult, study: ValidateResult) -> dict[str, TextTable]:
    programmes = by_programme(result.outcomes)
    hendrick = programmes[_HENDRICK]
    targets = [
        _target(
            "Wheeler: ultimate moment, bolt fracture", _fe(result, _WHEELER, ULTIMATE), 0.05, 0.06
        ),
        _beside_paper(result),
    ]
    return {
        "built-in-targets": _targets(result, targets),
        "wheeler": statistics_table(s for s in result.statistics if s.group == _WHEELER),
        "wheeler-specimens": overview_table(programmes[_WHEELER], [ULTIMATE, HIGHEST, KNEE]),
        "hendrick": statistics_table(s for s in result.statistics if s.group == _HENDRICK),
        "hendrick-specimens": _hendrick_specimens(hendrick),
        "hendrick-readings": _hendrick_readings(hendrick),
        "hendrick-changes": _hendrick_changes(study.outcomes),
        "built-in-modes": _modes(result),
        "built-in-left-out": _left_out([result]),
    }


def public(plates: ValidateResult, tees: ValidateResult) -> dict[str, TextTable]:
    targets = [
        _target(
            f"Column or rigid base: {label.lower()}", _fe(plates, ON_A_SUPPORT, label), 0.08, 0.10
        )
        for label in (AT_20, ULTIMATE)
    ] + [
        _target(f"Bursi's T-stub T1: {label.lower()}", _fe(tees, "Bursi1997", label), 0.07, None)
        for label in ("Force at 4 mm", "Force at 10 mm")
    ]
    with_curves = [outcome for outcome in plates.outcomes if outcome.specimen.curve]
    specimens = overview_table(with_curves, [AT_20, AT_PEAK, ULTIMATE, SECANT])
    for row, outcome in zip(specimens.rows, with_curves, strict=True):
        row[0] = f"{outcome.specimen.programme} {row[0]}"
        failed, part = outcome.specimen.failed_parts, outcome.failure_modes.get(FE)
        row[-2] = MISSING if not (failed and part) else "yes" if part in failed else "no"
    specimens.headings[-2] = "Mode agrees"
    shown = (AT_20, AT_PEAK, ULTIMATE, STIFFNESS, SECANT)
    own = [s for s in (*plates.statistics, *tees.statistics) if s.measure in shown]
    own.sort(key=lambda s: shown.index(s.measure))
    pooled = [s for s in plates.statistics if s.group == ON_A_SUPPORT]
    return {
        "public-targets": _targets(plates, targets),
        "public-programmes": _by_group(s for s in own if s.predictor in (FE, FE_OR_PEAK)),
        "public-methods": statistics_table(s for s in pooled if s.measure in (ULTIMATE, AT_20)),
        "public-specimens": specimens,
        "public-modes": _modes(plates),
        "srouji": _by_group(s for s in own if (s.group, s.measure) == ("Srouji1983", AT_PEAK)),
        "bursi": overview_table(
            by_programme(tees.outcomes)["Bursi1997"], [f"Force at {x} mm" for x in (1, 2, 4, 10)]
        ),
        "public-left-out": _left_out([plates, tees]),
    }


def _fe(result: ValidateResult, group: str, measure: str) -> Statistic:
    """With every specimen in it, those that failed before the measured point too."""
    try:
        return result.statistic(group, measure, FE_OR_PEAK)
    except KeyError:
        return result.statistic(group, measure, FE)


def _targets(result: ValidateResult, rows: list[list[str]]) -> TextTable:
    headings = [f"FE / test, {result.mesh} mesh", ">Tests", ">Mean", ">CoV", "Target", "Result"]
    return TextTable(headings, rows)


def _target(name: str, found: Statistic, bias: float, cov: float | None) -> list[str]:
    misses = []
    if found.count < found.tests:
        misses.append("unfinished solves")
    if found.mean is None or abs(found.mean - 1) > bias:
        misses.append("mean")
    if cov is not None and (found.cov is None or found.cov > cov):
        misses.append("CoV")
    target = f"{1 - bias:.2f} to {1 + bias:.2f}" + (f", CoV {cov:.0%}" if cov else "")
    verdict = f"MISSED: {', '.join(misses)}" if misses else "met"
    return [*_figures(name, found), target, verdict]


def _figures(name: str, found: Statistic) -> list[str]:
    mean = MISSING if found.mean is None else f"{found.mean:.3f}"
    count = str(found.count) if found.count == found.tests else f"{found.count} of {found.tests}"
    return [name, count, mean, percent(found.cov)]


def _beside_paper(result: ValidateResult) -> list[str]:
    fe, paper = _fe(result, _HENDRICK, PLATEAU), result.statistic(_HENDRICK, PLATEAU, "hendrick")
    target = f"the paper's method: {ratio(paper.mean)}, CoV {percent(paper.cov)}"
    verdict = "MISSED" if (fe.cov or 1) > (paper.cov or 0) else "met"
    return [*_figures("Hendrick: moment at 5% strain / failure moment", fe), target, verdict]


def _by_group(statistics: Iterable[Statistic]) -> TextTable:
    rows, previous = [], ""
    for s in statistics:
        group = s.group + " (or its peak)" * (s.predictor == FE_OR_PEAK)
        rows.append(
            [s.measure * (s.measure != previous), group, *statistics_table([s]).rows[0][2:]]
        )
        previous = s.measure
    return TextTable(["FE / test", "Programme", *statistics_table([]).headings[2:]], rows)


def _modes(result: ValidateResult) -> TextTable:
    rows = [
        [group, agreement_text(row for row in result.agreements if row.group == group)]
        for group in dict.fromkeys(row.group for row in result.agreements)
    ]
    return TextTable(["Programme", "The failure mode agrees"], rows)


def _left_out(results: Sequence[ValidateResult]) -> TextTable:
    rows = [[row.id, row.reason] for result in results for row in result.left_out]
    rows += [[o.specimen.id, o.fe_fault] for r in results for o in r.outcomes if o.fe_fault]
    return TextTable(["Left out or unfinished", "Reason"], rows or [["none", ""]])


def _milliradians(rotation: float | None) -> str:
    return MISSING if rotation is None else f"{1e3 * rotation:.1f}"


def _hendrick_specimens(outcomes: Sequence[Outcome]) -> TextTable:
    rows, rotations = [], []
    for outcome in outcomes:
        plateau = outcome.ratio(PLATEAU)
        moments = (plateau.measurement.value, plateau.predicted) if plateau else (None, None)
        rotations.append([hendrick_study.rotation_at(outcome, moment) for moment in moments])
        ratios = (
            plateau,
            outcome.ratio(PLATEAU, "hendrick"),
            outcome.ratio(PROOF),
            outcome.ratio(PROOF, "hendrick"),
        )
        rows.append(
            [flagged(outcome), *map(ratio_text, ratios), *map(_milliradians, rotations[-1])]
        )
    middles = [median(filter(None, column)) for column in zip(*rotations, strict=True)]
    rows.append(["Median", "", "", "", "", *map(_milliradians, middles)])
    headings = [
        "Specimen", ">Failure moment: FE", ">hendrick", ">At proof load: FE", ">hendrick",
        ">FE mrad at the test's failure moment", ">FE mrad at 5% strain",
    ]  # fmt: skip
    return TextTable(headings, rows)


def _hendrick_readings(outcomes: Sequence[Outcome]) -> TextTable:
    readings = [hendrick_study.readings(outcome) for outcome in outcomes]
    names = dict.fromkeys(name for reading in readings for name in reading)
    found = (statistic("", name, FE, [reading.get(name) for reading in readings]) for name in names)
    headings, rows = statistics_table(found)
    return TextTable(
        ["FE moment / test's failure moment", *headings[2:]], [[r[0], *r[2:]] for r in rows]
    )


def _hendrick_changes(outcomes: Sequence[Outcome]) -> TextTable:
    def cell(outcome: Outcome) -> str:
        knee = hendrick_study.readings(outcome).get("Knee")
        return f"{ratio_text(outcome.ratio(PLATEAU))}, {ratio(knee)}"

    changes = by_programme(outcomes)
    names = [f">{flagged(outcome)}" for outcome in next(iter(changes.values()))]
    rows = [[change, *map(cell, members)] for change, members in changes.items()]
    return TextTable(["5% strain / test, knee / test", *names], rows)

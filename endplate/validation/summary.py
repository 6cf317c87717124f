"""Means, coefficients of variation and failure-mode agreement."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from endplate.connection.joint import TStub
from endplate.postprocess.quantities.statistics import scatter
from endplate.validation.outcome import Outcome
from endplate.validation.ratios import FE, Ratio

ON_A_SUPPORT = "All on a column or rigid base"
# A solve that fails before the measured point has no value there. Leaving it out would drop a
# specimen for its error, so the statistic is given a second time with its peak standing in.
FE_OR_PEAK = "FE, or its peak"


@dataclass(frozen=True)
class Statistic:
    """Of predicted / test. `count` of the `tests` that were compared have a value."""

    group: str
    measure: str
    predictor: str
    count: int
    tests: int
    mean: float | None
    cov: float | None  # the sample standard deviation over the mean
    least: float | None
    greatest: float | None


@dataclass(frozen=True)
class Agreement:
    group: str
    predictor: str
    agree: int
    tests: int


def statistic(
    group: str, measure: str, predictor: str, ratios: Sequence[float | None]
) -> Statistic:
    values = [ratio for ratio in ratios if ratio is not None]
    found = scatter(values) if values else (None, None, None, None)
    return Statistic(group, measure, predictor, len(values), len(ratios), *found)


def statistics(outcomes: Sequence[Outcome]) -> Iterator[Statistic]:
    for group, members, is_pool in _groups(outcomes):
        by_measure: dict[str, dict[str, list[Ratio]]] = {}
        programmes: dict[str, set[str]] = {}
        for outcome in members:
            for ratio in outcome.ratios:
                label = ratio.measurement.label
                by_measure.setdefault(label, {}).setdefault(ratio.predictor, []).append(ratio)
                programmes.setdefault(label, set()).add(outcome.specimen.programme)
        for label, by_predictor in by_measure.items():
            if is_pool and len(programmes[label]) < 2:
                continue
            for predictor, ratios in by_predictor.items():
                yield statistic(group, label, predictor, [ratio.value for ratio in ratios])
                if predictor == FE and any(ratio.peak for ratio in ratios):
                    yield statistic(group, label, FE_OR_PEAK, [r.value_or_peak for r in ratios])


def agreements(outcomes: Sequence[Outcome]) -> Iterator[Agreement]:
    for group, members, _ in _groups(outcomes):
        verdicts: dict[str, list[bool]] = {}
        for outcome in members:
            if failed := outcome.specimen.failed_parts:
                for predictor, part in outcome.failure_modes.items():
                    verdicts.setdefault(predictor, []).append(part in failed)
        for predictor, agreed in verdicts.items():
            yield Agreement(group, predictor, sum(agreed), len(agreed))


def by_programme(outcomes: Sequence[Outcome]) -> dict[str, list[Outcome]]:
    programmes: dict[str, list[Outcome]] = {}
    for outcome in outcomes:
        programmes.setdefault(outcome.specimen.programme, []).append(outcome)
    return programmes


def _groups(outcomes: Sequence[Outcome]) -> Iterator[tuple[str, list[Outcome], bool]]:
    """Each programme, then each kind of specimen that several programmes tested."""
    for programme, members in by_programme(outcomes).items():
        yield programme, members, False
    for kind in dict.fromkeys(map(_kind, outcomes)):
        members = [outcome for outcome in outcomes if _kind(outcome) == kind]
        labels = [
            {r.measurement.label for o in p for r in o.ratios}
            for p in by_programme(members).values()
        ]
        if sum(map(len, labels)) > len(set().union(*labels)):
            yield kind, members, True


def _kind(outcome: Outcome) -> str:
    subject = outcome.specimen.subject
    if isinstance(subject, TStub):
        return "All T-stubs"
    return "All splices" if subject.support.kind == "splice" else ON_A_SUPPORT

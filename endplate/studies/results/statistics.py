"""How a method's predictions stand against the FE results of a study."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from math import exp, log, sqrt
from statistics import fmean, stdev, variance

from endplate.studies.results.results import Case


@dataclass(frozen=True)
class Accuracy:
    """Of predicted / FE, but for `b` and `V_delta`, which are the other way up."""

    count: int
    mean: float
    cov: float | None
    low: float
    high: float
    above: int  # cases in which the method promises more than the FE model gives
    b: float
    V_delta: float | None


def annex_d(r_t: Sequence[float], r_e: Sequence[float]) -> tuple[float, float | None]:
    """The mean correction b and the scatter V_delta of EN 1990 Annex D, for theoretical
    resistances r_t and experimental ones r_e. The FE results stand in for experiments."""
    b = sum(e * t for e, t in zip(r_e, r_t, strict=True)) / sum(t * t for t in r_t)
    Delta = [log(e / (b * t)) for e, t in zip(r_e, r_t, strict=True)]
    return b, sqrt(exp(variance(Delta)) - 1) if len(Delta) > 1 else None


def judged(cases: Iterable[Case], method: str) -> list[tuple[Case, float]]:
    """The cases that have both a prediction and an FE result, with predicted / FE."""
    return [(case, it.ratio) for case in cases if (it := case.judge(method)) and it.ratio > 0]


def accuracy(cases: Iterable[Case], method: str) -> Accuracy | None:
    if not (pairs := judged(cases, method)):
        return None
    ratios = [ratio for _, ratio in pairs]
    predicted = [case.predictions[method].moment or 0.0 for case, _ in pairs]
    b, V_delta = annex_d(predicted, [p / r for p, r in zip(predicted, ratios, strict=True)])
    return Accuracy(
        count=len(ratios),
        mean=fmean(ratios),
        cov=stdev(ratios) / fmean(ratios) if len(ratios) > 1 else None,
        low=min(ratios),
        high=max(ratios),
        above=sum(ratio > 1 for ratio in ratios),
        b=b,
        V_delta=V_delta,
    )


def accuracy_by_mode(cases: Sequence[Case], method: str) -> dict[str, Accuracy]:
    """For "all" the cases, then for each FE failure mode."""
    groups = {"all": cases} | {
        mode: [case for case in cases if case.fe("failure_mode") == mode]
        for mode in ("plate", "bolt", "beam", "column")
    }
    return {mode: it for mode, group in groups.items() if (it := accuracy(group, method))}

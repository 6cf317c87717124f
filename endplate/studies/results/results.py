"""What `sweep` returns, in N, mm, MPa and radians. Importing this loads no NumPy."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from endplate.analytic.core.prediction import NamedMoment, Prediction
from endplate.connection.joint import Joint, TStub
from endplate.postprocess.results.display import Display
from endplate.postprocess.results.results import FrozenMap

if TYPE_CHECKING:
    from endplate.fe_models.solution import MeshLevel

Status = Literal["complete", "invalid", "unfinished", "crashed", "timeout", "pending"]


class Measure(NamedTuple):
    """One FE result. `quantity` sets its unit, and is "text" for a word."""

    value: Any
    quantity: str


class Judgement(NamedTuple):
    ratio: float  # predicted / FE
    compared_with: NamedMoment
    fell_back: bool  # the joint failed before the moment that the method is meant to predict


@dataclass(frozen=True, kw_only=True)
class Case:
    number: int  # from 1
    values: Mapping[str, Any]  # the varied keys, as the study wrote them
    derived: Mapping[str, Any]  # in the joint file's units
    joint: Joint | TStub | None  # None if it cannot be built
    status: Status
    reason: str = ""
    # Without their working and curves; `predict(case.joint)` gives those.
    predictions: Mapping[str, Prediction] = field(default_factory=lambda: FrozenMap({}))
    not_applicable: Mapping[str, str] = field(default_factory=lambda: FrozenMap({}))
    key: str = ""  # names its stored solve, which equal joints share
    measures: Mapping[str, Measure] = field(default_factory=lambda: FrozenMap({}))

    def fe(self, name: str) -> Any:
        """An FE result, such as "ultimate"; None if it was not reached or not solved for."""
        return self.measures[name].value if name in self.measures else None

    def judge(self, method: str) -> Judgement | None:
        """The method's governing moment over the FE moment that it is meant to predict.

        If the joint failed before that moment, the ultimate stands in: leaving such cases out
        would hide the ones where the method is least safe.
        """
        prediction = self.predictions.get(method)
        if prediction is None or prediction.moment is None or not self.fe("ultimate"):
            return None
        paired = (it.fe_moment for it in prediction.pairings if it.moment == prediction.moment)
        name: NamedMoment = next(paired, "ultimate")
        if self.fe(name):
            return Judgement(prediction.moment / self.fe(name), name, False)
        return Judgement(prediction.moment / self.fe("ultimate"), "ultimate", True)


@dataclass(frozen=True, kw_only=True)
class SweepResult:
    name: str
    cases: tuple[Case, ...]
    display: Display
    mesh: MeshLevel | None  # None: the equations alone
    titles: Mapping[str, str]  # every method that was tried
    assumptions: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    dry_run: bool = False
    solved: int = 0  # solves made by this run
    reused: int = 0  # solves found in the folder
    stopped: str = ""  # why the run ended with cases pending
    table: Path | None = None
    report: Path | None = None

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(case.status for case in self.cases))

    @property
    def complete(self) -> bool:
        """Whether every case that can be built has its results."""
        return self.counts.keys() <= {"complete", "invalid"}

    @cached_property
    def varied(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(key for case in self.cases for key in case.values))

    @cached_property
    def methods(self) -> tuple[str, ...]:
        """Those that cover at least one case."""
        covering = {method for case in self.cases for method in case.predictions}
        return tuple(method for method in self.titles if method in covering)

    @cached_property
    def finished(self) -> tuple[Case, ...]:
        """The complete cases, with a joint that occurs twice counted once."""
        distinct: dict[object, Case] = {}
        for case in self.cases:
            if case.status == "complete":
                distinct.setdefault(case.key or case.number, case)
        return tuple(distinct.values())

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` prints: SI units, named in the keys."""
        from endplate.studies.results.document import sweep_document

        return sweep_document(self)

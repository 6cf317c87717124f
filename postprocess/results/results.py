"""What `predict` and `verify` return, in N, mm, MPa and radians. Importing this loads no NumPy."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from endplate.analytic.core.prediction import Prediction
from endplate.connection.joint import Joint, TStub
from endplate.postprocess.quantities.comparison import Comparison, compare

if TYPE_CHECKING:
    from endplate.fe_models.solution import Solution
    from endplate.postprocess.quantities.convergence import Convergence
    from endplate.postprocess.quantities.cycles import CyclicResponse
    from endplate.postprocess.quantities.explanation import Explanation
    from endplate.postprocess.quantities.flange import FlangeStrain
    from endplate.postprocess.quantities.framing import Framing
    from endplate.postprocess.quantities.moments import NamedMoments


class FrozenMap[V](Mapping[str, V]):
    """A read-only mapping that, unlike MappingProxyType, can be pickled to a worker."""

    def __init__(self, items: Mapping[str, V]) -> None:
        self._items = dict(items)

    def __getitem__(self, key: str) -> V:
        return self._items[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._items)

    def __len__(self) -> int:
        return len(self._items)

    def __repr__(self) -> str:
        return repr(self._items)


@dataclass(frozen=True, kw_only=True)
class PredictResult:
    """For a T-stub, every "moment" here is a force and every "rotation" an opening."""

    joint: Joint | TStub
    predictions: Mapping[str, Prediction]
    not_applicable: Mapping[str, str]  # method: the reason
    titles: Mapping[str, str]  # method: its name in tables

    @property
    def assumptions(self) -> tuple[str, ...]:
        return self.joint.assumptions

    def to_json(self) -> dict[str, Any]:
        """The document that `--json` prints: SI units, named in the keys."""
        from endplate.postprocess.results.document import predict_document

        return predict_document(self)


@dataclass(frozen=True, kw_only=True)
class VerifyResult(PredictResult):
    solution: Solution  # under a cyclic protocol, its history
    moments: NamedMoments  # always of `monotonic`
    convergence: Convergence | None = None
    explanation: Explanation | None = None
    folder: Path | None = None  # where it is saved
    report: Path | None = None
    warnings: tuple[str, ...] = ()  # about the report: a picture that could not be made

    @property
    def complete(self) -> bool:
        """Whether every solve that was asked for reached a limit state."""
        studied = self.convergence is None or not self.convergence.reason
        explained = self.explanation is None or self.explanation.complete
        return self.solution.status == "complete" and studied and explained

    @property
    def assumptions(self) -> tuple[str, ...]:
        return (*self.joint.assumptions, *self.solution.assumptions)

    @property
    def comparison(self) -> tuple[Comparison, ...]:
        return compare(self.predictions, self.moments, self.monotonic.failure_mode == "beam")

    @property
    def monotonic(self) -> Solution:
        """The joint loaded one way, which the named moments, framing and spring describe."""
        return self.solution.cycling.monotonic if self.solution.cycling else self.solution

    @cached_property
    def cyclic(self) -> CyclicResponse | None:
        if self.solution.cycling is None:
            return None
        from endplate.postprocess.quantities.cycles import cyclic_response

        return cyclic_response(self.solution, self.predictions, self.joint.bolts.pretension)

    @property
    def flange_strain(self) -> FlangeStrain | None:
        from endplate.postprocess.quantities.flange import flange_strain

        return flange_strain(self.joint, self.monotonic)

    @property
    def framing(self) -> Framing | None:
        """The beam line and the joint's classes, if it has a span."""
        if not isinstance(self.joint, Joint) or self.joint.span is None:
            return None
        from endplate.postprocess.quantities.framing import framing

        return framing(self.joint, self.joint.span, self.monotonic, self.moments)

    def to_json(self) -> dict[str, Any]:
        from endplate.postprocess.results.document import verify_document

        return verify_document(self)


def read_only(solution: Solution) -> Solution:
    """The solution with its arrays locked against writing."""
    if cycling := solution.cycling:
        solution = replace(
            solution, cycling=replace(cycling, monotonic=read_only(cycling.monotonic))
        )
    holders = filter(None, (solution, solution.fields, cycling))
    values = [value for holder in holders for value in vars(holder).values()]
    for value in (*values, *solution.deformation_parts.values()):
        if hasattr(value, "setflags"):
            value.setflags(write=False)
    return replace(solution, deformation_parts=FrozenMap(solution.deformation_parts))

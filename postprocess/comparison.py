"""Each predicted moment beside the FE moment that it is meant to predict."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING

from analytic.prediction import NamedMoment, Pairing, Prediction

if TYPE_CHECKING:
    from postprocess.moments import NamedMoments


@dataclass(frozen=True)
class Comparison:
    """N mm (N for a T-stub). None where the method has no answer or the solve did not get there."""

    method: str
    label: str
    predicted: float | None
    fe_moment: NamedMoment
    fe: float | None
    note: str = ""

    @property
    def ratio(self) -> float | None:
        """Predicted / FE: above 1, the method promises more than the FE model gives."""
        return None if self.predicted is None or not self.fe else self.predicted / self.fe


def compare(predictions: Mapping[str, Prediction], moments: NamedMoments) -> tuple[Comparison, ...]:
    return tuple(
        Comparison(
            method,
            pairing.label,
            pairing.moment,
            pairing.fe_moment,
            getattr(moments, pairing.fe_moment),
            pairing.note,
        )
        for method, prediction in predictions.items()
        for pairing in prediction.pairings or [Pairing("capacity", prediction.moment, "ultimate")]
    )

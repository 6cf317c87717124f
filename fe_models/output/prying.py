"""Tells prying from the clamping of tightened bolts."""

import numpy as np

from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.solution import Floats


class PryingGauge:
    """Prying is the contact force on the tension side, less what is left of the clamping.

    What is left is judged by the pressure beneath the heads, which goes when the plate lifts.
    It is never more than a rigid plate would keep: the pretension less the tension.
    """

    def __init__(self, model: Model) -> None:
        self._model, self._support = model, model.interfaces["support"]
        self._places = self._support.places(model.points)[..., :2]
        self._bolts = np.array([(box.x, box.y) for box in model.mesh.boxes])
        gaps = np.linalg.norm(self._places[..., None, :] - self._bolts, axis=-1).min(axis=-1)
        self._under_heads = gaps < 0.55 * model.geometry.bolts.head_diameter
        self._middle = model.geometry.depth / 2 if model.actuator.load else np.inf
        self.tightened: Floats | None = None  # the contact forces at the first reading

    def read(self, bolt_forces: Floats, moment: float) -> tuple[float, Floats]:
        """The force on the whole joint, and the centroid of one half of it."""
        contact = self._support.contact_points["pressure"] * self._support.contact_points["area"]
        if self.tightened is None:
            self.tightened = contact.copy()
        side = -1 if moment < 0 and self._model.geometry.reversing else 1
        zone = side * self._places[..., 1] < side * self._middle
        now, then = contact * zone, self.tightened * zone
        share = 0.0
        if then[self._under_heads].sum() > 0:
            tension = bolt_forces[side * self._bolts[:, 1] < side * self._middle].sum() - now.sum()
            beneath = now[self._under_heads].sum() / then[self._under_heads].sum()
            share = max(0.0, min(beneath, 1 - tension / then.sum()))
        prying = max(0.0, float(now.sum() - share * then.sum()))
        if prying < 1e-3 * self._model.geometry.bolts.ultimate_load:
            return 0.0, np.full(2, np.nan)
        extra = np.maximum(now - share * then, 0)
        return 2 * prying, (np.tensordot(extra, self._places, 2) / extra.sum()).round(9)

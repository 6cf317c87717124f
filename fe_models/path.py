"""Takes a model from one converged state to the next, and keeps the record."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fe_models import element
from fe_models.assembly import CellState
from fe_models.model import Model
from fe_models.newton import Newton
from fe_models.readings import Gauges, Reading
from fe_models.solution import Floats

Snapshot = tuple[NDArray[np.float32], ...]  # the step's entries of `Fields`


class Stalled(Exception):
    """No equilibrium was found. The message says where."""


class Path:
    def __init__(self, model: Model) -> None:
        self.model, self.gauges = model, Gauges(model)
        self.readings: list[Reading] = []
        self.snapshots: dict[int, Snapshot] = {}  # by step
        self.travels: list[float] = []
        self.overlaps = np.zeros(len(model.mesh.boxes))
        self.last_move, self.newton = model.settled, Newton(model)
        self._cells_at_node = np.bincount(model.cells.ravel())

    def tighten(self) -> None:
        """Sink each head into its plate, as turning the nut does, until the force is right."""
        model, bolts = self.model, self.model.outline.bolts
        heads, bolt = model.interfaces["heads"], model.head_bolts
        seats = 2 if model.outline.support.column else 1
        wanted = (
            seats * bolts.pretension * np.array([1 - (b.x < 1e-9) / 2 for b in model.mesh.boxes])
        )
        grip = model.outline.thickness + bolts.diameter / 2
        stretch = grip / (bolts.steel.E * bolts.stress_area)
        overlap = np.full(len(wanted), 1.5 * bolts.pretension * stretch)
        axial = abs(model.jack.load.axial) if model.jack.load else 0.0
        work = max(bolts.pretension, axial / len(wanted), 1.0) ** 2 * stretch * len(wanted)
        u = model.settled
        applied, model.jack.axial = model.jack.axial, 0 * model.jack.axial
        before = 0 * overlap, 0 * overlap
        heads.limit_friction(bolts.steel.fy)
        for attempt in range(30 if bolts.pretension else 0):
            heads.spots["overlap"] = overlap[bolt, None]
            found = self.newton.equilibrate(u, work if attempt else 300 * work)
            if found is None:
                raise Stalled("no equilibrium was found while the bolts were tightened")
            force = np.bincount(bolt, np.abs(heads.spots["force"][..., 2].sum(axis=1)))
            u = found
            if attempt and np.abs(force / wanted - 1).max() < 1e-3:
                break
            with np.errstate(all="ignore"):
                secant = np.nan_to_num((overlap - before[0]) / (force - before[1]))
            flexibility = np.clip(secant, overlap / force, 30 * overlap / force)
            before, overlap = (overlap, force), overlap + flexibility * (wanted - force)
            if attempt == 0:
                u = u * (overlap / before[0]).mean()
        else:
            if bolts.pretension:
                raise Stalled("the bolts could not be brought to their pretension")
        self.overlaps = overlap
        model.residual(u)
        state = model.accept(u)
        self.gauges.read(state)
        model.jack.axial = applied
        if axial:
            state = self._apply_axial(work)
        self._record(state)
        model.jack.engaged = True

    def _apply_axial(self, work: float) -> CellState:
        """In four steps, with the beam's end free to turn."""
        model, whole = self.model, self.model.jack.axial
        for share in (0.25, 0.5, 0.75, 1.0):
            model.jack.axial = share * whole
            found = self.newton.equilibrate(model.settled, work)
            if found is None:
                raise Stalled("no equilibrium was found under the axial force alone")
            state = model.accept(found)
            if share < 1:
                self.gauges.read(state)
        return state

    def step(self, travel: float) -> bool:
        """Move the jack. On failure nothing has changed."""
        model, jack = self.model, self.model.jack
        jack.travel = travel
        saved = [interface.spots.copy() for interface in model.interfaces.values()]
        if self.travels:
            model.limit_friction()
        else:  # nothing may be clamped yet, so assume that no face slips
            model.limit_friction(
                0 if model.outline.bolts.pretension else 0.01 * model.outline.steel.fy
            )
        if not self.travels or travel * self.travels[-1] < 0:
            self.newton.forget()
        driven = abs(jack.settled_force * travel) or 0.1 * jack.rigidity / jack.reach * travel**2
        found = self.newton.equilibrate(
            self._predict(travel), self.readings[-1].stored / 2 + driven
        )
        if found is None:
            for interface, spots in zip(model.interfaces.values(), saved, strict=True):
                interface.spots[:] = spots
            return False
        self.last_move = found - model.settled
        self.travels.append(travel)
        self._record(model.accept(found))
        return True

    def _predict(self, travel: float) -> Floats:
        u = self.model.settled
        if not self.travels or travel * self.travels[-1] < 0:
            return u
        return np.asarray(u + travel / self.travels[-1] * self.last_move)

    def cut_back(self, share: float) -> None:
        """Keep only this share of the last step, so that the record ends on a limit."""

        def between(before: Any, after: Any) -> Any:
            return before + share * (after - before)

        before, after = self.readings[-2:]
        values = {
            f.name: between(getattr(before, f.name), getattr(after, f.name)) for f in fields(after)
        }
        exact = {name: getattr(after, name) for name in ("prying_position", "equilibrium_error")}
        self.readings[-1] = replace(after, **values | exact)
        last = len(self.readings) - 1
        self.snapshots[last] = tuple(map(between, self.snapshots[last - 1], self.snapshots[last]))
        self.travels[-1] *= share

    def _record(self, state: CellState) -> None:
        model = self.model

        def at_nodes(values: Floats) -> Floats:
            sums = np.bincount(model.cells.ravel(), (values @ element.gauss_to_nodes().T).ravel())
            return np.maximum(sums / self._cells_at_node, 0)

        pressure = model.interfaces["support"].nodal_pressure(len(model.points))
        values = model.settled, at_nodes(state.plastic_strain), at_nodes(state.von_mises), pressure
        reading = self.gauges.read(state)
        self.snapshots[len(self.readings)] = tuple(value.astype(np.float32) for value in values)
        self.readings.append(reading)

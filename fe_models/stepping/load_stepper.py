"""Takes a model from one converged state to the next, and keeps the record."""

from dataclasses import fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from endplate.fe_models.mechanics import element
from endplate.fe_models.mechanics.assembly import CellState
from endplate.fe_models.mechanics.model import Model
from endplate.fe_models.output.readings import Gauges, Reading
from endplate.fe_models.solution import Floats
from endplate.fe_models.stepping.newton import Newton

Snapshot = tuple[NDArray[np.float32], ...]  # the step's entries of `Fields`


class NoEquilibrium(Exception):
    """No equilibrium was found. The message says where."""


class LoadStepper:
    def __init__(self, model: Model) -> None:
        self.model, self.gauges = model, Gauges(model)
        self.readings: list[Reading] = []
        self.snapshots: dict[int, Snapshot] = {}  # by step
        self.increments: list[float] = []
        self.overlaps = np.zeros(len(model.mesh.boxes))
        self.last_increment, self.newton = model.converged_displacement, Newton(model)
        self._cells_at_node = np.bincount(model.cells.ravel())

    def tighten(self) -> None:
        """Sink each head into its plate, as turning the nut does, until the force is right."""
        model, bolts = self.model, self.model.geometry.bolts
        heads, bolt = model.interfaces["heads"], model.head_bolts
        seats = 2 if model.geometry.support.column else 1
        wanted = (
            seats * bolts.pretension * np.array([1 - (b.x < 1e-9) / 2 for b in model.mesh.boxes])
        )
        grip = model.geometry.thickness + bolts.diameter / 2
        stretch = grip / (bolts.steel.E * bolts.stress_area)
        overlap = np.full(len(wanted), 1.5 * bolts.pretension * stretch)
        axial = abs(model.actuator.load.axial) if model.actuator.load else 0.0
        work = max(bolts.pretension, axial / len(wanted), 1.0) ** 2 * stretch * len(wanted)
        u = model.converged_displacement
        applied, model.actuator.axial = model.actuator.axial, 0 * model.actuator.axial
        before = 0 * overlap, 0 * overlap
        heads.limit_friction(bolts.steel.fy)
        settled = False  # until then, a rough equilibrium will do
        for attempt in range(30 if bolts.pretension else 0):
            heads.contact_points["overlap"] = overlap[bolt, None]
            found = self.newton.equilibrate(
                u, work * (100 if attempt == 0 else 1 if settled else 10)
            )
            if found is None:
                raise NoEquilibrium("no equilibrium was found while the bolts were tightened")
            force = np.bincount(bolt, np.abs(heads.contact_points["force"][..., 2].sum(axis=1)))
            u, error = found, np.abs(force / wanted - 1).max()
            if settled and error < 1e-3:
                break
            settled = error < 0.1
            with np.errstate(all="ignore"):
                secant = np.nan_to_num((overlap - before[0]) / (force - before[1]))
            flexibility = np.clip(secant, overlap / force, 30 * overlap / force)
            before, overlap = (overlap, force), overlap + flexibility * (wanted - force)
            if attempt == 0:
                u = u * (overlap / before[0]).mean()
        else:
            if bolts.pretension:
                raise NoEquilibrium("the bolts could not be brought to their pretension")
        self.overlaps = overlap
        model.residual(u)
        state = model.commit(u)
        self.gauges.read(state)
        model.actuator.axial = applied
        if axial:
            state = self._apply_axial(work)
        self._record(state)
        model.actuator.controls_displacement = True

    def _apply_axial(self, work: float) -> CellState:
        """In four steps, with the beam's end free to turn."""
        model, whole = self.model, self.model.actuator.axial
        for share in (0.25, 0.5, 0.75, 1.0):
            model.actuator.axial = share * whole
            found = self.newton.equilibrate(model.converged_displacement, work / 30)
            if found is None:
                raise NoEquilibrium("no equilibrium was found under the axial force alone")
            state = model.commit(found)
            if share < 1:
                self.gauges.read(state)
        return state

    def step(self, increment: float) -> bool:
        """Move the actuator. On failure nothing has changed."""
        model, actuator = self.model, self.model.actuator
        actuator.increment = increment
        saved = [interface.contact_points.copy() for interface in model.interfaces.values()]
        if self.increments:
            model.limit_friction()
        else:  # nothing may be clamped yet, so assume that no face slips
            model.limit_friction(
                0 if model.geometry.bolts.pretension else 0.01 * model.geometry.steel.fy
            )
        if not self.increments or increment * self.increments[-1] < 0:
            self.newton.discard_factor()
        driven = (
            abs(actuator.converged_force * increment)
            or 0.1 * actuator.rigidity / actuator.reach * increment**2
        )
        found = self.newton.equilibrate(
            self._predict(increment), self.readings[-1].stored / 2 + driven
        )
        if found is None:
            for interface, contact_points in zip(model.interfaces.values(), saved, strict=True):
                interface.contact_points[:] = contact_points
            return False
        self.last_increment = found - model.converged_displacement
        self.increments.append(increment)
        self._record(model.commit(found))
        return True

    def _predict(self, increment: float) -> Floats:
        u = self.model.converged_displacement
        if not self.increments or increment * self.increments[-1] < 0:
            return u
        return np.asarray(u + increment / self.increments[-1] * self.last_increment)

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
        self.increments[-1] *= share

    def _record(self, state: CellState) -> None:
        model = self.model

        def at_nodes(values: Floats) -> Floats:
            sums = np.bincount(model.cells.ravel(), (values @ element.gauss_to_nodes().T).ravel())
            return np.maximum(sums / self._cells_at_node, 0)

        pressure = model.interfaces["support"].nodal_pressure(len(model.points))
        values = (
            model.converged_displacement,
            at_nodes(state.plastic_strain),
            at_nodes(state.von_mises),
            pressure,
        )
        reading = self.gauges.read(state)
        self.snapshots[len(self.readings)] = tuple(value.astype(np.float32) for value in values)
        self.readings.append(reading)
